package dev.evenfeed.cli;

import static dev.evenfeed.cli.Run.LEAF;
import static dev.evenfeed.cli.Run.SLOT;
import static dev.evenfeed.cli.Run.SPIRAL;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;

/** The client commands against {@code evenfeed serve} in a process of its own, on loopback. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class RemoteServerTest {
    private static Process server;
    private static String address;

    @BeforeAll
    @Timeout(value = 3, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    static void serve() throws IOException {
        server = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "serve",
                        "--port=0",
                        "--http-port=0",
                        "--set=evenfeed.limits.max-control-points=60")
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        BufferedReader errors = server.errorReader();
        address = errors.lines()
                .map(Pattern.compile("Serving gRPC on (127\\.0\\.0\\.1:\\d+) ")::matcher)
                .filter(Matcher::find)
                .findFirst()
                .orElseThrow()
                .group(1);
    }

    @AfterAll
    static void stop() {
        server.destroyForcibly();
    }

    @Test
    void fitGivesTheSameBlocksWithAndWithoutAServer() {
        Run remote = Run.of("fit", "--json", LEAF, SPIRAL, SLOT, "--server", address);

        assertThat(remote.err()).isEmpty();
        assertThat(remote.blocks())
                .hasSize(3)
                .isEqualTo(Run.of("fit", "--json", LEAF, SPIRAL, SLOT).blocks());
    }

    @Test
    void pointsAreTheSameWithAndWithoutAServer() {
        Run remote = Run.of("points", SPIRAL, "--feed", "100mm/s", "--server", address);

        assertThat(remote.status()).isZero();
        assertThat(remote).isEqualTo(Run.of("points", SPIRAL, "--feed", "100mm/s"));
    }

    @Test
    void refusalsAreTheSameWithAndWithoutAServer() {
        Run remote = Run.of("points", SLOT, "--server", address);

        assertThat(remote.status()).isEqualTo(2);
        assertThat(remote).isEqualTo(Run.of("points", SLOT));
    }

    @Test
    void aSettingOfServeApplies() {
        String block = "{\"curve\": " + Run.LINE + "},";

        Run run = Run.withInput("{\"blocks\": [" + block.repeat(31) + "]}", "fit", "-", "--server", address);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("the limit of 60 control points");
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void aStoppedServerIsNotBadInput() throws InterruptedException {
        server.destroy();
        assertThat(server.waitFor(1, TimeUnit.MINUTES)).isTrue();

        Run run = Run.of("fit", SLOT, "--server", address);

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).startsWith("evenfeed: no connection to the server at " + address);
    }
}
