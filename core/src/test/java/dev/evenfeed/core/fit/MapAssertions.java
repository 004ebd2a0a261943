package dev.evenfeed.core.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.evenfeed.core.Reference;
import dev.evenfeed.core.curve.NurbsCurve;

/** Holds a fitted block to the numerical contract, by independent evaluation. */
final class MapAssertions {
    private static final int SAMPLES_PER_SPAN = 13;

    private MapAssertions() {}

    /** Returns the largest fluctuation found on samples. */
    static double assertContract(FittedBlock block, double tolerance) {
        NurbsCurve curve = block.block().curve();
        Reference reference = new Reference(curve);
        double[] knots = block.map().knots();
        double[] coefficients = block.map().coefficients();
        double length = reference.length(curve.startParameter(), curve.endParameter());
        assertThat(block.lengthMm()).isCloseTo(length, within(1e-9 * length));
        assertThat(knots).isSorted().startsWith(0, 0, 0, 0);
        assertThat(coefficients).isSorted();
        assertThat(reference.point(coefficients[0]))
                .containsExactly(reference.point(curve.startParameter()), within(1e-11));
        assertThat(reference.point(coefficients[coefficients.length - 1]))
                .containsExactly(reference.point(curve.endParameter()), within(1e-11));
        for (StallZone stall : block.stalls()) {
            assertThat(stall.toMm() - stall.fromMm()).isBetween(0.0, 2.0001e-6);
        }

        double worst = 0;
        for (int span = 3; span < coefficients.length; span++) {
            double start = knots[span];
            if (start == knots[span + 1]
                    || block.stalls().stream().anyMatch(zone -> zone.fromMm() <= start && start < zone.toMm())) {
                continue;
            }
            for (int sample = 0; sample < SAMPLES_PER_SPAN; sample++) {
                double s = start + (knots[span + 1] - start) * (sample + 0.01) / (SAMPLES_PER_SPAN - 0.98);
                double u = Reference.cubic(knots, coefficients, s, 0);
                worst = Math.max(worst, Math.abs(reference.speed(u) * Reference.cubic(knots, coefficients, s, 1) - 1));
            }
            if (span > 3
                    && start == knots[span - 1]
                    && block.stalls().stream().noneMatch(zone -> zone.toMm() == start)) {
                double u = Reference.cubic(knots, coefficients, start, 0);
                boolean jumps = knots[span - 3] == start;
                assertThat(jumps || nearRoughKnot(curve, u))
                        .as("a multiple knot at s = %s", start)
                        .isTrue();
            }
        }
        assertThat(worst).isLessThanOrEqualTo(block.fluctuationBound() + 1e-14);
        assertThat(block.fluctuationBound()).isLessThanOrEqualTo(tolerance);
        return worst;
    }

    private static boolean nearRoughKnot(NurbsCurve curve, double u) {
        double near = 1e-9 * (curve.endParameter() - curve.startParameter());
        for (double knot : curve.knots()) {
            if (Math.abs(knot - u) <= near && curve.continuityAt(knot) < 2) {
                return true;
            }
        }
        return false;
    }
}
