package dev.evenfeed.cli;

import static dev.evenfeed.cli.Run.LINE;
import static dev.evenfeed.cli.Run.SLOT;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
    @ParameterizedTest
    @ValueSource(strings = {"--help", "fit --help", "points -h", "serve --help"})
    void helpGoesToStandardOutput(String arguments) {
        Run run = Run.of(arguments.split(" "));

        assertThat(run.status()).isZero();
        assertThat(run.out()).contains("Usage: evenfeed", "Example").doesNotContain("%%");
        assertThat(run.err()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            fitt -                                     | Did you mean: evenfeed fit
            fit                                        | Missing required parameter: 'FILE'
            fit .                                      | .: this is a directory
            fit - --tolerance 0.05                     | "0.05" has no unit
            fit - --tolerance 6%                       | evenfeed: --tolerance:
            fit - --max-gap -1mm                       | evenfeed: --max-gap:
            fit - --server localhost                   | is not HOST:PORT
            points -                                   | the file has no feeds; give one, such as --feed
            points - --feed 25                         | "25" has no unit
            points - --feed 0mm/s                      | evenfeed: --feed:
            points - --feed 1mm/s --profile a.csv      | give only one of
            points - --feed 1mm/s --period 2s          | evenfeed: --period:
            points - --feed 1mm/s --from-tick 99999999 | evenfeed: --from-tick:
            points ../examples/slot.json               | evenfeed: --rapid-feed: block 0
            serve --port 70000                         | evenfeed: --port: 70000
            """)
    void badInputExitsWithTwoAndNamesTheCause(String arguments, String message) {
        Run run = Run.withInput(LINE, arguments.split(" "));

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains(message).doesNotContain("Exception", "\tat ");
    }

    @Test
    void noCommandShowsTheCommands() {
        Run run = Run.of();

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("fit", "points", "serve");
    }

    @ParameterizedTest
    @ValueSource(strings = {"fit -", "fit - --json", "points - --feed 1mm/s"})
    void aFailedWriteIsAnError(String arguments) {
        OutputStream full = new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                throw new IOException("No space left on device");
            }
        };

        Run run = Run.into(full, LINE, arguments.split(" "));

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err().lines())
                .containsExactly("evenfeed: cannot write to standard output: No space left on device");
    }

    @Test
    void aClosedPipeEndsQuietly() throws IOException {
        Pipe pipe = Pipe.open();
        pipe.source().close();
        try (OutputStream out = Channels.newOutputStream(pipe.sink())) {
            Run run = Run.into(out, "", "points", SLOT, "--feed", "1mm/s");

            assertThat(run.status()).isZero();
            assertThat(run.err()).isEmpty();
        }
    }
}
