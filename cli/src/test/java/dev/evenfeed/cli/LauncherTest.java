package dev.evenfeed.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The launcher in a small checkout, with scripts in place of Maven and Java. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
    private static final String MAVEN = """
            #!/bin/sh
            echo built | tee -a builds.log
            [ ! -e core/src/main/Broken.java ] || exit 1
            sleep 0.2
            mkdir -p cli/target
            touch cli/target/evenfeed-cli.jar library.jar
            printf %s "$PWD/library.jar" > cli/target/classpath.txt
            """;
    private static final String JAVA = """
            #!/bin/sh
            for last; do :; done
            echo "$$ $last"
            """;

    @TempDir
    Path folder;

    private Path checkout;

    @BeforeEach
    void makeCheckout() throws IOException {
        checkout = folder.resolve("a checkout");
        for (String source :
                List.of("pom.xml", ".mvn/jvm.config", "proto/a.proto", "core/pom.xml", "core/src/main/A")) {
            write(checkout.resolve(source), "");
        }
        for (String script : List.of("evenfeed", "distribution/src/main/bin/evenfeed")) {
            write(checkout.resolve(script), Files.readString(Path.of("..", script)));
        }
        write(folder.resolve("bin/mvn"), MAVEN);
        write(folder.resolve("bin/java"), JAVA);
        Files.createSymbolicLink(folder.resolve("bin/link"), Path.of("../a checkout/evenfeed"));
    }

    @Test
    void twoStartsShareOneBuildAndEachBecomesTheJvm() throws Exception {
        for (Process process : List.of(launch(), launch())) {
            assertThat(output(process)).isEqualTo(process.pid() + " two words\n");
            assertThat(process.waitFor()).isZero();
        }

        assertThat(buildCount()).isEqualTo(1);
    }

    @Test
    void buildsAgainOnlyWhenSourcesChange() throws Exception {
        launch().waitFor();
        launch().waitFor();
        assertThat(buildCount()).isEqualTo(1);

        write(checkout.resolve("core/src/main/A"), "edited");
        launch().waitFor();
        assertThat(buildCount()).isEqualTo(2);

        Files.delete(checkout.resolve("core/src/main/A"));
        launch().waitFor();
        assertThat(buildCount()).isEqualTo(3);
    }

    @Test
    void aFailedBuildDoesNotRunTheOldProgram() throws Exception {
        launch().waitFor();
        write(checkout.resolve("core/src/main/Broken.java"), "");

        Process process = launch();

        assertThat(output(process)).isEmpty();
        assertThat(process.waitFor()).isEqualTo(1);
    }

    private Process launch() throws IOException {
        ProcessBuilder builder = new ProcessBuilder(folder.resolve("bin/link").toString(), "two words")
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD);
        builder.environment().put("JAVA_HOME", folder.toString());
        builder.environment().put("PATH", folder.resolve("bin") + ":" + System.getenv("PATH"));
        return builder.start();
    }

    private int buildCount() throws IOException {
        return Files.readAllLines(checkout.resolve("builds.log")).size();
    }

    private static String output(Process process) throws IOException {
        return new String(process.getInputStream().readAllBytes(), UTF_8);
    }

    private static void write(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        Files.writeString(file, text);
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
    }
}
