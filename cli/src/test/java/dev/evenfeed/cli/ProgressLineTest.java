package dev.evenfeed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ProgressLineTest {
    @Test
    @Timeout(60)
    void showsLongWorkOnATerminalOnlyAndErasesIt() throws InterruptedException {
        StringWriter file = new StringWriter();
        StringWriter terminal = new StringWriter();

        try (ProgressLine redirected = progress(file, false);
                ProgressLine shown = progress(terminal, true)) {
            redirected.begin("Fitting");
            shown.begin("Fitting");
            shown.update(0.42);
            while (!terminal.toString().contains("Fitting: 42 %")) {
                Thread.sleep(20);
            }
        }

        assertThat(terminal.toString()).endsWith("\r\u001B[K");
        assertThat(file.toString()).isEmpty();
    }

    @Test
    void theTimeLeftFollowsThePaceSoFar() {
        assertThat(ProgressLine.timeLeft(0.25, 0.5, Duration.ofSeconds(10))).isEqualTo(", about 20 s left");
        assertThat(ProgressLine.timeLeft(0, 0.1, Duration.ofMinutes(1))).isEqualTo(", about 9 min left");
        assertThat(ProgressLine.timeLeft(0.5, 0.501, Duration.ofMinutes(1))).isEmpty();
    }

    private static ProgressLine progress(StringWriter err, boolean terminal) {
        return new ProgressLine(new Console(
                InputStream.nullInputStream(), OutputStream.nullOutputStream(), new PrintWriter(err), false, terminal));
    }
}
