package dev.evenfeed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportCommandTest {
    @TempDir
    Path folder;

    @Test
    void writesThePage() {
        Path page = folder.resolve("line.html");

        Run run = Run.withInput(Run.LINE, "report", "-", "--feed", "25mm/s", "-o", page.toString());

        assertThat(run.status()).as(run.err()).isZero();
        assertThat(page).content().contains("<strong>0:00:02.00</strong>", "<strong>50 mm</strong>");
    }

    @Test
    void comparesTolerancesAsPlanningWithEachWould() {
        String corners = "G21 G0 X0 Y0\nG1 X5 F3000\nX10 Y1\nX15 Y0\n";
        String machine = "--machine=../examples/machine.json";

        Run run = Run.withInput(
                corners, "report", "-", machine, "--smooth=0.01mm", "--compare-smooth=0.1mm,off,0.01mm", "-o", "-");

        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.out().substring(0, run.out().indexOf("<script")))
                .containsSubsequence("machine.json: XYZAC", "No smoothing", "0.01 mm", "this page", "0.1 mm");
        long ticks = Run.withInput(corners, "points", "-", machine, "--smooth=0.1mm")
                        .out()
                        .lines()
                        .count()
                - 1;
        assertThat(run.err())
                .contains(String.format(Locale.ROOT, "cycle time within 0.1 mm: %.3f s", (ticks - 1) / 1000.0));
    }

    @ParameterizedTest
    @CsvSource({
        "--feed=25mm/s, 0.01mm, needs a machine",
        "--machine=../examples/machine.json, 2mm, 2",
        "--machine=../examples/machine.json, 'off,off,off,off,off,off,off,off,off', at most 8"
    })
    void refusesAComparisonThatMeansNothing(String flag, String tolerances, String reason) {
        Run run = Run.withInput(Run.LINE, "report", "-", flag, "--compare-smooth", tolerances, "-o", "-");

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("--compare-smooth", reason);
    }

    @Test
    void writesNothingForAFileWithoutFeeds() {
        Run run = Run.of("report", Run.LEAF, "-o", folder.resolve("leaf.html").toString());

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("--feed");
        assertThat(folder).isEmptyDirectory();
    }
}
