package dev.evenfeed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportCommandTest {
    @TempDir
    Path folder;

    @Test
    void writesThePage() {
        Path page = folder.resolve("line.html");

        Run run = Run.withInput(Run.LINE, "report", "-", "--feed", "25mm/s", "-o", page.toString());

        assertThat(run.status()).as(run.err()).isZero();
        assertThat(page).content().contains("<strong>2 s</strong>", "<strong>50 mm</strong>");
    }

    @Test
    void writesNothingForAFileWithoutFeeds() {
        Run run = Run.of("report", Run.LEAF, "-o", folder.resolve("leaf.html").toString());

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("--feed");
        assertThat(folder).isEmptyDirectory();
    }
}
