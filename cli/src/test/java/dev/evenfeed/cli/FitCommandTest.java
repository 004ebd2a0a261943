package dev.evenfeed.cli;

import static dev.evenfeed.cli.Run.LEAF;
import static dev.evenfeed.cli.Run.LINE;
import static dev.evenfeed.cli.Run.SLOT;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class FitCommandTest {
    @Test
    void printsATableRowForEachFile() {
        Run run = Run.withInput(LINE, "fit", SLOT, "-");

        assertThat(run.status()).isZero();
        assertThat(run.err()).isEmpty();
        assertThat(run.lines()).hasSize(3);
        // 30 mm along Z, two sides of 40 mm, and a circle of radius 10 mm.
        assertThat(run.lines().get(1)).startsWith(SLOT).contains(" 7 ", "172.831853 mm");
        assertThat(run.lines().get(2)).contains("50.000000 mm");
    }

    @Test
    void aBadFileDoesNotStopTheOthers() {
        Run run = Run.withInput("{\"degre\": 1}", "fit", "--json", "absent.json", "-", SLOT);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.lines()).hasSize(3);
        assertThat(run.lines().get(0))
                .isEqualTo("{\"source\":\"absent.json\",\"error\":\"absent.json: no such file\"}");
        assertThat(run.lines().get(1)).contains("\"error\":\"-: line 1: degre: unknown key");
        assertThat(run.lines().get(2)).contains("\"length_mm\":172.831853", "\"feed_mm_per_s\":15.0", "\"rapid\":true");
        assertThat(run.err().lines()).hasSize(2);
    }

    @Test
    void jsonOutputReadsBackToTheSameBlocks() {
        for (String file : new String[] {LEAF, SLOT}) {
            Run first = Run.of("fit", "--json", file);

            assertThat(Run.withInput(first.out(), "fit", "--json", "-").blocks())
                    .hasSize(1)
                    .isEqualTo(first.blocks());
        }
    }

    @Test
    void methodAndToleranceReachTheFitter() {
        int size = Run.of("fit", "--json", LEAF).out().length();

        assertThat(Run.of("fit", "--json", LEAF, "--tolerance", "0.005%").out()).hasSizeGreaterThan(size * 5 / 4);
        assertThat(Run.of("fit", "--json", LEAF, "--method", "ofb").blocks())
                .isNotEqualTo(Run.of("fit", "--json", LEAF).blocks());
    }

    @Test
    void aGapIsRefusedAtItsLineUnlessAllowed() {
        String toolpath = toolpath(LINE, LINE.replace("[0, 0], [30, 40]", "[30, 40.01], [0, 0]"));

        Run refused = Run.withInput(toolpath, "fit", "-");

        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).startsWith("evenfeed: -: line 2: block 1: ").contains("gap of 0.01");
        assertThat(Run.withInput(toolpath, "fit", "-", "--max-gap", "20um").status())
                .isZero();
    }

    @Test
    void anEmptyBlockIsDroppedWithAWarning() {
        Run run = Run.withInput(toolpath(LINE.replace("30, 40", "0, 0"), LINE), "fit", "--json", "-");

        assertThat(run.err()).startsWith("evenfeed: warning: -: block 0 has zero length");
        assertThat(run.out()).contains("\"warnings\":[\"block 0 has zero length");
        assertThat(run.blocks())
                .isEqualTo(Run.withInput(LINE, "fit", "--json", "-").blocks());
    }

    private static String toolpath(String first, String second) {
        return "{\"blocks\": [{\"curve\": " + first + "},\n{\"curve\": " + second + "}]}";
    }
}
