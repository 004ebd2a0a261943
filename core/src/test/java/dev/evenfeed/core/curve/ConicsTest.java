package dev.evenfeed.core.curve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.evenfeed.core.Reference;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConicsTest {
    @ParameterizedTest
    @ValueSource(doubles = {1e-4, 1, -2, Math.PI, -5, 2 * Math.PI})
    void anArcHasTheLengthAndTheEndOfItsSweep(double sweep) {
        NurbsCurve arc = Conics.arc(new double[] {1, 2, 3}, new double[] {5, 0, 0}, new double[] {0, 3, 4}, 0.5, sweep);
        double sine = Math.sin(0.5 + sweep);
        assertThat(new Reference(arc).length(0, arc.endParameter())).isCloseTo(5 * Math.abs(sweep), within(1e-9));
        assertThat(arc.point(arc.endParameter()))
                .containsExactly(
                        new double[] {1 + 5 * Math.cos(0.5 + sweep), 2 + 3 * sine, 3 + 4 * sine}, within(1e-13));
    }
}
