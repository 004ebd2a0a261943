package dev.evenfeed.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@DisabledOnOs(OS.WINDOWS)
class CompletionCommandTest {
    private static final String PRESS_TAB = """
            source "$0"
            COMP_LINE="evenfeed $1"
            COMP_WORDS=($COMP_LINE)
            COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
            _complete_evenfeed
            echo "${COMPREPLY[*]}"
            """;

    @ParameterizedTest
    @CsvSource({
        "poi, points",
        "ev, events",
        "points --ove, --override",
        "--vers, --version",
        "fit --tol, --tolerance",
        "plan cr, create"
    })
    void bashCompletes(String typed, String completed, @TempDir Path folder) throws Exception {
        Path script = Files.writeString(
                folder.resolve("completion"), Run.of("completion").out());

        Process bash = new ProcessBuilder("bash", "-c", PRESS_TAB, script.toString(), typed).start();

        assertThat(new String(bash.getInputStream().readAllBytes(), UTF_8)).isEqualTo(completed + "\n");
    }
}
