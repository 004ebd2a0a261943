package dev.evenfeed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class MachineFlagTest {
    private static final String MACHINE = "../examples/machine.json";
    private static final String PLANAR = """
            {"period_s": 0.004, "chord_error_mm": 0.001,
             "axes": {"x": {"max_velocity": 50, "max_acceleration": 500, "max_jerk": 5000},
                      "y": {"max_velocity": 50, "max_acceleration": 500, "max_jerk": 5000}}}
            """;
    private static final int FEED = 4;

    @Test
    void theMachineGivesThePeriodUnlessTheFlagDoes() {
        Run own = Run.withInput(PLANAR, "points", Run.LEAF, "--feed", "40mm/s", "--machine", "-");
        Run flagged =
                Run.withInput(PLANAR, "points", Run.LEAF, "--feed", "40mm/s", "--machine", "-", "--period", "2ms");

        assertThat(own.rows().get(1)[0]).isEqualTo(0.004);
        assertThat(flagged.rows().get(1)[0]).isEqualTo(0.002);
        assertThat(own.rows().get(0)[FEED]).isZero();
        assertThat(own.err()).contains("cycle time", "peak use", "y jerk").doesNotContain("binding limit");
    }

    @Test
    void rapidsRunAtTheAxisLimitsOrBelowTheRapidFeed() {
        assertThat(fastest(Run.of("points", Run.SLOT, "--machine", MACHINE))).isGreaterThan(80);
        assertThat(fastest(Run.of("points", Run.SLOT, "--machine", MACHINE, "--rapid-feed", "40mm/s")))
                .isBetween(39.0, 40.04);
    }

    @Test
    void theReportAloneListsTheBindingsUnderATable() {
        Run run = Run.of(
                "points",
                Run.SPIRAL,
                "--machine",
                MACHINE,
                "--profile",
                "../examples/feed-over-time.csv",
                "--report-only",
                "--bindings");

        assertThat(run.status()).isZero();
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).containsPattern("(?s)binding limit.*\nfeed ");
    }

    @Test
    void aMissingAxisIsNamedInTheMachineFile() {
        Run run = Run.withInput(PLANAR, "points", Run.SPIRAL, "--feed", "40mm/s", "--machine", "-");

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("-: line 2: axes.z: ");
    }

    @Test
    void flagsAtFaultAreNamed() {
        assertThat(Run.of("points", Run.LEAF, "--feed", "1e9mm/s", "--machine", MACHINE)
                        .err())
                .contains("--feed: ");
        assertThat(Run.of("points", Run.LEAF, "--feed", "9mm/s", "--bindings").err())
                .contains("--bindings needs --machine");
    }

    @Test
    void compareTakesAMachine() {
        Run run = Run.withInput(Run.LINE, "compare", "-", "--feed", "100mm/s", "--machine", MACHINE);

        assertThat(run.status()).isZero();
        assertThat(run.out()).contains("taylor2");
        assertThat(run.err()).contains("cycle time 0.5");
    }

    private static double fastest(Run run) {
        return run.rows().stream().mapToDouble(row -> row[FEED]).max().orElseThrow();
    }
}
