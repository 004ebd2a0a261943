package dev.evenfeed.deployment;

import com.marcnuri.helm.Helm;
import com.marcnuri.helm.TemplateCommand;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/** The chart as Helm renders it, in Kubernetes' types. */
record Chart(List<HasMetadata> manifests) {
    static final Path FOLDER = Path.of("../helm/evenfeed").toAbsolutePath().normalize();
    static final KubernetesSerialization YAML = new KubernetesSerialization();

    /** @param variant a file in src/test/resources/values */
    static Chart render(String variant) {
        return render(variant, helm -> helm);
    }

    /** Unlike Helm's own template command, the library's asks a cluster when the chart looks something up. */
    static Chart render(String variant, UnaryOperator<TemplateCommand> options, Secret... installed) {
        try (MockCluster unused = new MockCluster(installed)) {
            TemplateCommand template = new Helm(FOLDER)
                    .template()
                    .withName("shop")
                    .withNamespace("cnc")
                    .withKubeVersion("1.33.0")
                    .withValuesFile(Path.of("src/test/resources/values", variant + ".yaml")
                            .toAbsolutePath());
            return parse(options.apply(template).call());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Chart parse(String rendered) {
        return new Chart(Arrays.stream(rendered.split("(?m)^---$", -1))
                .filter(document -> !document.isBlank())
                .map(document -> YAML.<HasMetadata>unmarshal(document))
                .toList());
    }

    List<String> kinds() {
        return manifests.stream().map(HasMetadata::getKind).toList();
    }

    <T> List<T> all(Class<T> type) {
        return manifests.stream().filter(type::isInstance).map(type::cast).toList();
    }

    <T> T first(Class<T> type) {
        return all(type).get(0);
    }

    GenericKubernetesResource custom(String kind) {
        return (GenericKubernetesResource) manifests.get(kinds().indexOf(kind));
    }

    PodSpec pod() {
        return first(Deployment.class).getSpec().getTemplate().getSpec();
    }

    Container container() {
        return pod().getContainers().get(0);
    }
}
