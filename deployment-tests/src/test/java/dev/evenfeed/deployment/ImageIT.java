package dev.evenfeed.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.InsecureChannelCredentials;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.images.builder.ImageFromDockerfile;
import org.testcontainers.images.builder.Transferable;

/** Runs only under the docker profile. */
class ImageIT {
    private static final Path DOCKER = Path.of("../docker").toAbsolutePath().normalize();

    @Test
    void theImageFitsACurve() throws Exception {
        Process stage = new ProcessBuilder(DOCKER.resolve("stage").toString(), "--no-build")
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        assertThat(stage.waitFor()).as("docker/stage's exit status").isZero();
        ImageFromDockerfile image = new ImageFromDockerfile()
                .withFileFromPath("Dockerfile", DOCKER.resolve("Dockerfile"))
                .withFileFromPath("target", DOCKER.resolve("target"))
                .withBuildArg("BASE_IMAGE", System.getProperty("test.base.image", "eclipse-temurin:17-jre"));
        String token = UUID.randomUUID().toString();

        try (GenericContainer<?> server = new GenericContainer<>(image)) {
            server.withCopyToContainer(Transferable.of("writer " + token + "\n"), "/etc/evenfeed-tokens")
                    .withEnv("EVENFEED_TOKENS_FILE", "/etc/evenfeed-tokens")
                    .withTmpFs(Map.of("/tmp", "exec,mode=1777"))
                    .withExposedPorts(9090, 8080)
                    .waitingFor(Wait.forHttp("/actuator/health/readiness").forPort(8080))
                    .withStartupTimeout(Duration.ofMinutes(3))
                    .start();

            new Caller(server.getHost(), server.getMappedPort(9090), InsecureChannelCredentials.create(), token)
                    .assertFitsAQuarterCircle();
            assertThat(server.getContainerInfo().getConfig().getUser()).isEqualTo("10001:10001");
        }
    }
}
