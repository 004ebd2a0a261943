package dev.evenfeed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CompareCommandTest {
    /** x = 10 u^2, which stalls at its start. */
    private static final String STALLED =
            "{\"degree\": 2, \"knots\": [0, 0, 0, 1, 1, 1], \"control_points\": [[0, 0], [0, 0], [10, 0]]}";

    @Test
    void printsARowForEachMethodAndSaysWhereAFormulaBrokeDown() {
        Run run = Run.withInput(STALLED, "compare", "-", "--feed", "25mm/s");
        assertThat(run.status()).isZero();
        assertThat(run.lines().get(0)).containsSubsequence("method", "path max", "chord RMS", "stored", "fit time");
        // Uniform steps: the first is 10 / 400^2 mm long in place of 0.025 mm, and the drift peaks at u = 1/2.
        assertThat(run.lines().get(1)).containsSubsequence("uniform", "99.8 %", "2.500000 mm");
        assertThat(run.lines().get(8)).startsWith("adaptive");
        assertThat(run.lines().get(9))
                .isEqualTo("taylor1: its formula broke down at 1 of 401 ticks, where a search took the step");
    }

    @Test
    void printsOneLineOfJson() {
        Run run = Run.withInput(Run.LINE, "compare", "-", "--feed", "25mm/s", "--period", "2ms", "--json");
        assertThat(run.lines()).hasSize(1);
        assertThat(run.out())
                .containsSubsequence(
                        "\"period_seconds\":0.002,\"tick_count\":1001",
                        "{\"method\":\"hermite3\",\"path_fluctuation\":{\"max\":",
                        "\"measured_step_count\":999",
                        "\"stored_number_count\":6,");
    }

    @Test
    void badInputPrintsNoResult() {
        Run noFeed = Run.of("compare", Run.LEAF);
        assertThat(noFeed.status()).isEqualTo(2);
        assertThat(noFeed.err()).contains("the file has no feeds");

        Run tooLong = Run.of("compare", Run.LEAF, "--feed", "1mm/s", "--period", "1us");
        assertThat(tooLong.status()).isEqualTo(2);
        assertThat(tooLong.err()).contains("evenfeed.limits.max-compared-ticks");
        assertThat(tooLong.out()).isEmpty();
    }
}
