package dev.evenfeed.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Compiles a program of src/test/c with warnings as errors. Without a compiler only CI fails. */
final class CCompiler {
    private static final String COMMAND =
            "cc -std=c99 -O2 -ffp-contract=off -pedantic -Wall -Wextra -Wconversion -Wshadow -Werror -Ic";

    private CCompiler() {}

    static void compile(String source, Path program) throws InterruptedException {
        List<String> command = new ArrayList<>(List.of(COMMAND.split(" ", -1)));
        command.addAll(List.of("src/test/c/" + source, "-o", program.toString()));
        try {
            Process process =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
                    .isEmpty();
            assertThat(process.waitFor()).isZero();
        } catch (IOException noCompiler) {
            assertThat(System.getenv("CI")).as("CI needs a C compiler").isNull();
            abort("there is no cc");
        }
    }
}
