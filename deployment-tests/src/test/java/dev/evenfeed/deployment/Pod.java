package dev.evenfeed.deployment;

import static java.util.Objects.requireNonNull;
import static org.awaitility.Awaitility.await;

import dev.evenfeed.cli.Main;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.KeyToPath;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.api.model.VolumeMount;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The real server in a process of its own, with the arguments, environment and volumes that the chart renders. Only
 * the address, the ports and the root of the paths differ.
 */
final class Pod implements AutoCloseable {
    private static final Pattern SERVING =
            Pattern.compile("Serving gRPC on 127\\.0\\.0\\.1:(\\d+) .*? on 127\\.0\\.0\\.1:(\\d+)");

    private final Process process;
    private final Path log;

    /** @param secrets the contents of the cluster's Secrets, by name and key */
    Pod(Chart chart, Map<String, Map<String, String>> secrets, Path root) throws IOException {
        for (VolumeMount mount : chart.container().getVolumeMounts()) {
            Volume volume = chart.pod().getVolumes().stream()
                    .filter(candidate -> candidate.getName().equals(mount.getName()))
                    .findFirst()
                    .orElseThrow();
            Path folder = Files.createDirectories(Path.of(root + mount.getMountPath()));
            if (volume.getSecret() != null) {
                mountSecret(
                        secrets.get(volume.getSecret().getSecretName()),
                        volume.getSecret().getItems(),
                        folder);
            }
        }
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Djava.io.tmpdir=" + root.resolve("tmp"),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        command.addAll(chart.container().getArgs());
        command.addAll(List.of("--address=127.0.0.1", "--port=0", "--http-port=0"));
        log = root.resolve("log");
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("EVENFEED_"));
        for (EnvVar variable : chart.container().getEnv()) {
            String value = valueOf(variable, secrets);
            builder.environment().put(variable.getName(), value.startsWith("/") ? root + value : value);
        }
        builder.environment().put("EVENFEED_ADDRESS", "127.0.0.1");
        process = builder.start();
    }

    int grpcPort() throws IOException {
        return Integer.parseInt(awaitServing().group(1));
    }

    int httpPort() throws IOException {
        return Integer.parseInt(awaitServing().group(2));
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    private Matcher awaitServing() throws IOException {
        await().atMost(Duration.ofMinutes(3))
                .until(() -> !process.isAlive()
                        || SERVING.matcher(Files.readString(log)).find());
        Matcher serving = SERVING.matcher(Files.readString(log));
        if (!serving.find()) {
            throw new IllegalStateException("the server did not start: " + Files.readString(log));
        }
        return serving;
    }

    private static void mountSecret(Map<String, String> secret, List<KeyToPath> items, Path folder) throws IOException {
        if (items.isEmpty()) {
            for (var entry : secret.entrySet()) {
                Files.writeString(folder.resolve(entry.getKey()), entry.getValue());
            }
        }
        for (KeyToPath item : items) {
            Files.writeString(folder.resolve(item.getPath()), requireNonNull(secret.get(item.getKey()), item.getKey()));
        }
    }

    private static String valueOf(EnvVar variable, Map<String, Map<String, String>> secrets) {
        if (variable.getValueFrom() == null) {
            return variable.getValue();
        }
        var reference = variable.getValueFrom().getSecretKeyRef();
        return secrets.get(reference.getName()).get(reference.getKey());
    }
}
