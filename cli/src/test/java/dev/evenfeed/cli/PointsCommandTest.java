package dev.evenfeed.cli;

import static dev.evenfeed.cli.Run.LEAF;
import static dev.evenfeed.cli.Run.LINE;
import static dev.evenfeed.cli.Run.SLOT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PointsCommandTest {
    @TempDir
    Path folder;

    @Test
    void stepsEvenlyAlongALine() {
        Run run = Run.withInput(LINE, "points", "-", "--feed", "1500mm/min", "--period", "250ms");

        assertThat(run.lines().get(0)).isEqualTo("t,block,s,u,feed,x,y,z");
        assertThat(run.rows()).hasSize(9);
        for (int tick = 0; tick < 8; tick++) {
            double u = tick / 8.0;
            assertThat(run.rows().get(tick))
                    .containsExactly(new double[] {2 * u, 0, 50 * u, u, 25, 30 * u, 40 * u, 0}, within(1e-9));
        }
        assertThat(run.rows().get(8)).endsWith(new double[] {30, 40, 0}, within(1e-12));
        assertThat(run.err()).startsWith("9 points").contains("path fluctuation", "chord fluctuation");
    }

    @Test
    void addsColumnsForRotaryAxes() {
        String tilting = LINE.replace("[0, 0], [30, 40]", "[0, 0, 0, 0, 0, 0], [30, 40, 0, 10, 20, 90]");

        Run run = Run.withInput(tilting, "points", "-", "--feed", "25mm/s", "--period", "1s");

        assertThat(run.lines().get(0)).isEqualTo("t,block,s,u,feed,x,y,z,a,b,c");
        assertThat(run.rows().get(1))
                .containsExactly(new double[] {1, 0, 25, 0.5, 25, 15, 20, 0, 5, 10, 45}, within(1e-9));
    }

    @Test
    void followsProgrammedFeeds() {
        List<double[]> rows = Run.of("points", SLOT, "--rapid-feed", "100mm/s").rows();

        double seconds = 25 / 100.0 + 5 / 5.0 + 80 / 25.0 + 20 * Math.PI / 15;
        assertThat(rows).hasSize((int) Math.ceil(seconds * 1000) + 1);
        assertThat(rows.get(600)).containsExactly(new double[] {0.6, 1, 12.5, 0.5, 5, 0, 0, -0.5}, within(1e-9));
    }

    @Test
    void resumesWithTheSameRows() {
        List<String> all = Run.of("points", LEAF, "--feed", "100mm/s").lines();

        List<String> rest = Run.of("points", LEAF, "--feed", "100mm/s", "--from-tick", "3000")
                .lines();

        assertThat(rest.subList(1, rest.size())).isNotEmpty().isEqualTo(all.subList(3001, all.size()));
    }

    /** Both tables accelerate from rest at 25 mm/s^2. */
    @ParameterizedTest
    @ValueSource(strings = {"distance_mm,feed_mm_per_min~0,0~50,3000", "time (s), feed (mm/s)~0, 0~4, 100"})
    void followsATable(String table) throws IOException {
        Run run = Run.withInput(LINE, "points", "-", "--profile", write(table), "--period", "500ms");

        assertThat(run.rows().get(2)).containsExactly(new double[] {1, 0, 12.5, 0.25, 25, 7.5, 10, 0}, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"../examples/feed-over-distance.csv", "../examples/feed-over-time.csv"})
    void theExampleTablesCoverTheLeaf(String table) {
        List<double[]> rows =
                Run.of("points", LEAF, "--profile", table, "--period", "10ms").rows();

        assertThat(rows.get(rows.size() - 1)).endsWith(new double[] {59.5, 5, 0}, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Title~distance_mm,feed_mm_per_s~0,5~~60,5~55,5 | line 6 | rows must rise
            distance_mm,feed_mm_per_s~0,5~60,-5            | line 3 | -5
            time_s,feed_mm_per_s~0,5~1,5                   | line 3 | must cover the path
            time_s,feed~0,5~10,5                           | line 1 | no known unit
            """)
    void aTableErrorGivesItsLine(String table, String line, String cause) throws IOException {
        String path = write(table);

        Run run = Run.withInput(LINE, "points", "-", "--profile", path);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).startsWith("evenfeed: " + path + ": " + line).contains(cause);
    }

    private String write(String table) throws IOException {
        return Files.writeString(folder.resolve("table.csv"), table.replace('~', '\n'))
                .toString();
    }
}
