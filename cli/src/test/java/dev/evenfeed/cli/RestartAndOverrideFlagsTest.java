package dev.evenfeed.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RestartAndOverrideFlagsTest {
    private static final String MACHINE = " --machine=../examples/machine.json";
    private static final String SPLINE = "G21 G1 X1 F600|G06.2 P3 K0 X1 Y0|K0 X5 Y5|(remark)|K0 X9 Y0|K1|K1|K1|G1 X12";
    private static final int X = 5;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "G21 G1 X1 F600|X2 Y0.01|X3 Y0|X4 Y0.01, --from-line=3 --smooth=0.05mm, X2 Y0.01 Z0",
        "G21 G0 Z5|G99 G81 X1 Z-1 R2 F600|X7|G80, --from-line=3, X1 Y0 Z2",
        "G21 G41.1 D2|G1 X10 F600|X20|X30, --from-line=4, X20 Y1 Z0",
        "G21 G0 Z5|G1 Z-1 F600|G91 G28 Z0|G90 G0 X3, --from-line=3, X0 Y0 Z-1",
        SPLINE + ", --from-line=2, X1 Y0 Z0",
        SPLINE + ", --from-line=9, X9 Y0 Z0"
    })
    void aRestartBeginsAtRestOnTheProgrammedPoint(String program, String flags, String start) {
        Run run = run(program, "points - " + flags + MACHINE);
        assertThat(run.err()).contains("start point: " + start + ", for line");
        double[] expected = Arrays.stream(start.split(" ", -1))
                .mapToDouble(word -> Double.parseDouble(word.substring(1)))
                .toArray();
        double[] first = run.rows().get(0);
        assertThat(Arrays.copyOfRange(first, X, X + 3)).containsExactly(expected, within(1e-9));
        assertThat(first[X - 1]).isZero();
    }

    @Test
    void aRotaryAxisThatOnlyTheLinesLeftOutMoveKeepsItsPlace() {
        String program = "{\"blocks\": ["
                + "{\"source_line\": 1, \"curve\": {\"degree\": 1, \"knots\": [0,0,1,1], \"control_points\": [[0,0,0,9], [1,0,0,0]]}},"
                + "{\"source_line\": 2, \"curve\": {\"degree\": 1, \"knots\": [0,0,1,1], \"control_points\": [[1,0], [2,0]]}}]}";
        Run run = run(program, "points - --from-line=2 --feed=10mm/s --smooth=0.01mm" + MACHINE);
        assertThat(run.err()).contains("start point: X1 Y0 Z0 A0 B0 C0");
        assertThat(run.lines().get(0)).endsWith("z,a,b,c");
    }

    @ParameterizedTest
    @CsvSource({
        SPLINE + ", --from-line=4, --from-line: line 4 is inside the curve that starts on line 2",
        SPLINE + ", --from-line=8, --from-line: line 8 is inside",
        SPLINE + ", --from-line=10, the last move is on line 9",
        SPLINE + ", --from-line=0, --from-line: 0 is not positive",
        "G21 G1 X1 F600|X2|G0 X3, --from-line=2, line 3)",
        SPLINE + ", --max-override=120%, --max-override needs --machine",
        SPLINE + ", --max-override=90%" + MACHINE + ", --max-override: 0.9 is out of range"
    })
    void whatWouldBeAGuessIsRefused(String program, String flags, String message) {
        Run run = run(program, "points - " + flags);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message);
    }

    @Test
    void aRestartTakesNoFeedTable() throws IOException {
        Path table = Files.writeString(folder.resolve("feeds.csv"), "distance_mm,feed_mm_per_s\n0,10\n100,10\n");
        Run run = Run.withInput("G21 G1 X1\nX2\n", "points", "-", "--from-line=2", "--profile=" + table);
        assertThat(run.err()).contains("--from-line: a feed table could count from");
    }

    @Test
    void aPlanWithRoomReachesTheLimitsAtItsHighestOverride() throws IOException {
        Path machine = Files.writeString(folder.resolve("machine.json"), """
                {"axes": {"x": {"max_velocity": 100, "max_acceleration": 1000, "max_jerk": 20000}},
                 "chord_error_mm": 0.001, "override_allowance": "5%"}""");
        Run run = Run.withInput(
                "G21 G0 X50\nG1 X100 F3000\n", "points", "-", "--max-override=125%", "--machine=" + machine);
        assertThat(run.err()).contains("at an override of 125 %");
        List<double[]> rows = run.rows();
        assertThat(rows.get(rows.size() * 3 / 4)[X - 1]).isCloseTo(50, within(0.05));
        double[] values = rows.stream().mapToDouble(row -> row[X]).toArray();
        for (double limit : new double[] {100, 1000, 20_000}) {
            double[] lower = values;
            values = new double[lower.length - 1];
            Arrays.setAll(values, i -> (lower[i + 1] - lower[i]) * 1.25 / 0.001);
            assertThat(Arrays.stream(values).map(Math::abs).max().orElseThrow() / limit)
                    .isBetween(0.95, 1.002);
        }
    }

    private static Run run(String program, String command) {
        return Run.withInput(program.replace('|', '\n'), command.split(" ", -1));
    }
}
