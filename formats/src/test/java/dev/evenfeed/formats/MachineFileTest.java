package dev.evenfeed.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evenfeed.core.planning.Axis;
import dev.evenfeed.core.planning.AxisLimits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MachineFileTest {
    private static final String FILE = """
            {
              "period_s": 0.002,
              "chord_error_mm": 0.003,
              "axes": {
                "x": {"max_velocity": 1, "max_acceleration": 2, "max_jerk": 3},
                "B": {"max_velocity": 4, "max_acceleration": 5,
                      "max_jerk": 6}
              },
              "max_tangential_acceleration": 7,
              "max_tangential_jerk": 8,
              "max_chord_fluctuation": 0.09
            }
            """;

    @Test
    void readsEveryLimit() {
        MachineFile file = MachineFile.read(FILE.getBytes(UTF_8));

        assertThat(file.periodS()).hasValue(0.002);
        assertThat(file.machine().chordErrorMm()).isEqualTo(0.003);
        assertThat(file.machine().limits(Axis.X)).contains(new AxisLimits(1, 2, 3));
        assertThat(file.machine().limits(Axis.B)).contains(new AxisLimits(4, 5, 6));
        assertThat(file.machine().limits(Axis.Y)).isEmpty();
        assertThat(file.machine().maxTangentialAcceleration()).hasValue(7);
        assertThat(file.machine().maxTangentialJerk()).hasValue(8);
        assertThat(file.machine().maxChordFluctuation()).hasValue(0.09);
        assertThat(file.line("axes.y")).isEqualTo(4);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            , "max_jerk": 3 | '' | line 5: axes.x.max_jerk: is missing
            "chord_error_mm": 0.003, | '' | line 1: chord_error_mm: is missing
            "max_jerk": 6 | "max_jerk": 0 | line 7: axes.b.max_jerk: 0
            "max_jerk": 6 | "max_jerk": "6" | line 7: axes.B.max_jerk: expected a number
            "max_jerk": 6 | "max_jerks": 6 | line 7: axes.B.max_jerks: unknown key
            max_tangential_jerk | max_tangent_jerk | line 10: max_tangent_jerk: unknown key
            "B" | "w" | line 6: axes.w: unknown axis
            "B" | "X" | line 6: axes.X: this axis is given twice
            0.09 | 9 | line 11: max_chord_fluctuation: 9
            0.002 | 2 | line 2: period_s: 2
            """)
    void aFaultIsNamedWithItsLine(String right, String wrong, String message) {
        assertThatThrownBy(() -> MachineFile.read(FILE.replace(right, wrong).getBytes(UTF_8)))
                .isInstanceOf(FormatException.class)
                .hasMessageStartingWith(message);
    }
}
