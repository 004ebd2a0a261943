package dev.evenfeed.core.curve;

import static dev.evenfeed.core.Shapes.UNWEIGHTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.RandomCurves;
import dev.evenfeed.core.Reference;
import dev.evenfeed.core.Shapes;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class NurbsCurveTest {
    private static final double[] KNOTS = {0, 0, 0, 1, 1, 1};
    private static final double[] POINTS = {1, 0, 1, 1, 0, 1};

    @Test
    void derivativesOfARationalQuarterCircleMatchTheirClosedForms() {
        // ((1 - u^2) / (1 + u^2), 2u / (1 + u^2))
        NurbsCurve arc = NurbsCurve.of(2, KNOTS, 2, POINTS, new double[] {1, 1, 2});
        double u = 0.3;
        double q = 1 + u * u;
        double[][] d = arc.derivatives(u, 3);
        assertThat(d[0]).containsExactly(new double[] {(1 - u * u) / q, 2 * u / q, 0}, within(1e-15));
        assertThat(d[1]).containsExactly(new double[] {-4 * u / (q * q), 2 * (1 - u * u) / (q * q), 0}, within(1e-14));
        assertThat(d[2][0]).isCloseTo((12 * u * u - 4) / Math.pow(q, 3), within(1e-13));
        assertThat(d[3][0]).isCloseTo(48 * u * (1 - u * u) / Math.pow(q, 4), within(1e-12));
    }

    @ParameterizedTest
    @EnumSource
    void evaluationInsertionAndSplittingAgreeWithTheDefinition(RandomCurves kind) {
        for (int seed = 0; seed < 20; seed++) {
            NurbsCurve curve = kind.curve(seed);
            Reference reference = new Reference(curve);
            double range = curve.endParameter() - curve.startParameter();
            double cut = curve.startParameter() + 0.4142 * range;
            NurbsCurve refined = curve.insertKnot(cut);
            List<NurbsCurve> parts = curve.splitAt(cut);
            CurveCursor cursor = new CurveCursor(CurvePatches.linear(curve));
            for (int step = 0; step <= 37; step++) {
                double u = Math.min(curve.endParameter(), curve.startParameter() + range * step / 37);
                cursor.moveTo(u);
                cursor.evaluate(u);
                double[] fast = {cursor.x(), cursor.y(), cursor.z()};
                for (double[] point : List.of(
                        fast,
                        curve.point(u),
                        refined.point(u),
                        parts.get(u < cut ? 0 : 1).point(u))) {
                    assertThat(point).as("seed %d, u %s", seed, u).containsExactly(reference.point(u), within(1e-10));
                }
                assertThat(cursor.speed(u))
                        .isCloseTo(reference.speed(u), within(1e-10 * (reference.speed(u) + 1 / range)));
            }
        }
    }

    @Test
    void splitsAtAnExistingKnotAndAtABreak() {
        List<NurbsCurve> halves = Shapes.circle(2).splitAt(0.5);
        assertThat(halves.get(0).knots()).containsExactly(0, 0, 0, 0.25, 0.5, 0.5, 0.5);
        assertThat(halves.get(1).point(0.5)).containsExactly(-2, 0, 0);

        NurbsCurve broken =
                NurbsCurve.of(1, new double[] {0, 0, 1, 1, 2, 2}, 2, new double[] {0, 0, 1, 0, 5, 0, 6, 0}, UNWEIGHTED);
        assertThat(broken.splitAt(1)).extracting(part -> part.point(1)[0]).containsExactly(1.0, 5.0);
        assertThat(broken.continuityAt(1)).isEqualTo(-1);
    }

    @Test
    void continuityIsTheDegreeLessTheMultiplicity() {
        NurbsCurve circle = Shapes.circle(1);
        assertThat(circle.continuityAt(0.25)).isEqualTo(1);
        assertThat(circle.continuityAt(0.5)).isZero();
        assertThat(circle.continuityAt(0.3)).isEqualTo(Integer.MAX_VALUE);
    }

    @Test
    void readsHomogeneousPointsAndShortKnotVectors() {
        double[] weights = {1, 4, 2};
        NurbsCurve plain = NurbsCurve.of(2, KNOTS, 2, POINTS, weights);
        assertThat(NurbsCurve.ofHomogeneous(2, KNOTS, 2, new double[] {1, 0, 4, 4, 0, 2}, weights))
                .isEqualTo(plain);
        assertThat(NurbsCurve.of(2, new double[] {0, 0, 1, 1}, 2, POINTS, weights))
                .isEqualTo(plain);
    }

    @Test
    void refusalsNameThePlaceTheValueAndTheRule() {
        assertRefused(
                2,
                new double[] {0, 0, 0.5, 0.4, 1, 1},
                POINTS,
                UNWEIGHTED,
                "knots[3]: 0.4 is below knots[2] = 0.5; knots must not decrease");
        assertRefused(
                2, new double[] {0, 0, 0, 1, 1}, POINTS, UNWEIGHTED, "knots: 5 knots do not match 3 control points");
        assertRefused(2, new double[] {0, 0, 0, Double.NaN, 1, 1}, POINTS, UNWEIGHTED, "knots[3]: NaN is not allowed");
        assertRefused(
                2,
                new double[] {0, 0, 1, 1, 2, 2},
                POINTS,
                UNWEIGHTED,
                "knots: the curve runs from knots[2] to knots[3]");
        assertRefused(
                2, KNOTS, POINTS, new double[] {1, 0, 1}, "weights[1]: 0 is not allowed; weights must be positive");
        assertRefused(2, KNOTS, POINTS, new double[] {1, 1}, "weights: 2 weights do not match 3 control points");
        assertRefused(2, KNOTS, POINTS, new double[] {1, 1e-13, 1}, "weights[1]: 1E-13 is too small beside 1");
        assertRefused(16, KNOTS, POINTS, UNWEIGHTED, "degree: 16 (order 17) is out of range");
        assertRefused(3, KNOTS, POINTS, UNWEIGHTED, "control_points: 3 points are too few");
        assertRefused(
                2,
                KNOTS,
                new double[] {0, 0, 1, Double.POSITIVE_INFINITY, 2, 0},
                UNWEIGHTED,
                "control_points: y = Infinity of point 1");
    }

    private static void assertRefused(int degree, double[] knots, double[] points, double[] weights, String start) {
        assertThatThrownBy(() -> NurbsCurve.of(degree, knots, 2, points, weights))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageStartingWith(start);
    }
}
