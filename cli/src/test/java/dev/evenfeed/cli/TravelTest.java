package dev.evenfeed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TravelTest {
    private static final String MACHINE = """
            {"chord_error_mm": 0.001, "axes": {
              "x": {"max_velocity": 200, "max_acceleration": 2000, "max_jerk": 50000},
              "y": {"max_velocity": 200, "max_acceleration": 2000, "max_jerk": 50000, %s}}}
            """;

    /** The arc has the radius 5 about (3, 0), so it rises from 4 to 5; its control point is at 6.25. */
    private static final String ARC = "G21 G90 G17\nG1 Y4 F3000\nG2 X6 Y4 I3 J-4\nG1 Y0\nM2\n";

    @TempDir
    Path folder;

    @Test
    void anArcMayTouchALimitButNotBulgePastIt() throws IOException {
        assertThat(plan(ARC, "\"min_position\": 0, \"max_position\": 5").status())
                .isZero();

        Run run = plan(ARC, "\"max_position\": 4.999");

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err())
                .contains("line 3: axes.y.max_position", "axis Y to 5 mm", "limit of 4.999 mm", "(-: line 3)");
    }

    @Test
    void aSmoothedBlockIsNamedByItsSourceLine() throws IOException {
        String valley = "G21 G90\nG1 X10 Y-1 F3000\nX20 Y-2.5\nX30 Y-2.6\nX40 Y-1\nX50 Y0\nM2\n";

        Run run = plan(valley, "\"min_position\": -2", "--smooth=0.05mm");

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err())
                .contains("as smoothed", "below its travel limit of -2 mm")
                .containsPattern("\\(-: line [345]\\)");
    }

    @Test
    void anIniFileWithoutASetupSaysThatItsTravelIsNotChecked() throws IOException {
        String axis = "MAX_VELOCITY = 100\nMAX_ACCELERATION = 900\nMAX_LIMIT = 1\n";
        Path ini = Files.writeString(
                folder.resolve("mill"), "[TRAJ]\nLINEAR_UNITS = mm\n[AXIS_X]\n" + axis + "[AXIS_Y]\n" + axis);
        Path setup = Files.writeString(folder.resolve("setup"), "{\"home\": {}, \"work_offsets\": {\"G54\": {}}}");

        Run without = Run.withInput(ARC, "points", "-", "--start=0,0", "--report-only", "--machine=" + ini);
        Run with = Run.withInput(ARC, "points", "-", "--start=0,0", "--machine=" + ini, "--setup=" + setup);

        assertThat(without.status()).isZero();
        assertThat(without.err()).contains("travel limits are not checked");
        assertThat(with.status()).isEqualTo(2);
        assertThat(with.err()).contains("line 10: axes.y.max_position", "(-: line 2)");
    }

    @Test
    void rotaryOnlyTravelIsNotCountedAsMillimetres() {
        String program = "G21 G90\nG1 X30 Y40 F3000\nA90\nM2\n";
        String start = "--start=0,0,0,0";

        assertThat(Run.withInput(program, "fit", "-", start).out()).contains(" 50.000000 mm", "90.000000 deg");
        assertThat(Run.withInput(program, "points", "-", start).err())
                .contains("is 50.000000 mm long (plus 90.000000 deg");
        assertThat(Run.withInput(program, "report", "-", start, "-o", "-").out())
                .contains(">50 mm<", "Rotary-only travel", ">90°, not in the length");
        assertThat(Run.withInput(program, "fit", "-", start, "--json").out())
                .containsPattern("\"length_mm\":(140|139\\.9999)");
    }

    private Run plan(String program, String travel, String... options) throws IOException {
        Path machine = Files.writeString(folder.resolve("machine.json"), MACHINE.formatted(travel));
        Stream<String> arguments = Stream.of("points", "-", "--start=0,0", "--report-only", "--machine=" + machine);
        return Run.withInput(
                program, Stream.concat(arguments, Stream.of(options)).toArray(String[]::new));
    }
}
