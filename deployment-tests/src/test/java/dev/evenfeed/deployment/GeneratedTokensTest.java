package dev.evenfeed.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.Secret;
import java.util.Base64;
import org.junit.jupiter.api.Test;

class GeneratedTokensTest {
    private final Secret installed = Chart.render("default").first(Secret.class);

    @Test
    void eachInstallationGetsItsOwn() {
        String tokens = installed.getData().get("tokens");

        assertThat(new String(Base64.getDecoder().decode(tokens), UTF_8)).matches("writer \\w{40}\nreader \\w{40}\n");
        assertThat(Chart.render("default").first(Secret.class).getData()).doesNotContainValue(tokens);
    }

    @Test
    void theInstalledOnesSurviveNewValues() {
        Chart upgraded = Chart.render("replicated", helm -> helm, installed);

        assertThat(upgraded.first(Secret.class).getData()).isEqualTo(installed.getData());
    }
}
