package dev.evenfeed.core.fit;

import static dev.evenfeed.core.Shapes.UNWEIGHTED;
import static dev.evenfeed.core.Shapes.fitted;
import static dev.evenfeed.core.Shapes.path;
import static dev.evenfeed.core.fit.MapAssertions.assertContract;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.core.Reference;
import dev.evenfeed.core.Shapes;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.curve.Toolpath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ForkJoinPool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ToolpathFitterTest {
    @ParameterizedTest
    @EnumSource
    void lengthsMatchClosedFormsAtEveryTolerance(FitMethod method) {
        for (double tolerance : new double[] {0.05, 5e-3, 5e-4, 1e-5, 1e-6}) {
            FitOptions options = FitOptions.defaults().withMethod(method).withTolerance(tolerance);
            assertLength(Shapes.circle(10), options, 20 * Math.PI);
            assertLength(Shapes.ellipse(8, 3), options, 36.366862783);
            assertLength(Shapes.ellipse(10, 1), options, 40.639741801);
            assertLength(Shapes.cusp(), options, Shapes.cuspLength(-1) + Shapes.cuspLength(2));
        }
    }

    @Test
    void aLineIsOneSpanHoweverShort() {
        for (double length : new double[] {1e-9, 1e-3, 1, 1e6}) {
            FittedBlock line = fitted(Shapes.line(0, 0, 0.6 * length, 0.8 * length))
                    .blocks()
                    .get(0);
            assertThat(line.lengthMm()).isCloseTo(length, within(1e-14 * length));
            assertThat(line.map().coefficients()).containsExactly(new double[] {0, 1 / 3.0, 2 / 3.0, 1}, within(1e-14));
            assertThat(line.stalls()).isEmpty();
        }
    }

    @Test
    void aCuspGetsOneStallZoneAroundIt() {
        List<StallZone> stalls = fitted(Shapes.cusp()).blocks().get(0).stalls();
        double tip = Shapes.cuspLength(-1);
        assertThat(stalls).hasSize(1);
        assertThat(tip - stalls.get(0).fromMm()).isBetween(1e-7, 1.001e-6);
        assertThat(stalls.get(0).toMm() - tip).isBetween(1e-7, 1.001e-6);
    }

    @Test
    void aStretchThatStandsStillIsAJump() {
        FittedBlock block =
                fitted(Shapes.polyline(0, 0, 3, 0, 3, 0, 3, 4, 3, 4)).blocks().get(0);
        assertThat(block.map().knots())
                .containsExactly(new double[] {0, 0, 0, 0, 3, 3, 3, 3, 7, 7, 7, 7}, within(1e-14));
        assertThat(block.map().parameterAt(2.4)).isCloseTo(0.2, within(1e-14));
        assertThat(block.map().parameterAt(5)).isCloseTo(0.625, within(1e-14));
        assertThat(block.stalls()).isEmpty();
    }

    @Test
    void pointsThatDifferOnlyByRoundingAreFitted() {
        for (double apart : new double[] {1e-13, 1e-11, 1e-9, 1e-7, 1e-5}) {
            for (int degree = 1; degree <= 3; degree++) {
                NurbsCurve curve = Shapes.spline(
                        degree, 0, 0, 40, 9, 90, 0, 90, apart, 90 + apart, apart, 90, 2 * apart, 120, 30, 150, 0);
                assertContract(fitted(curve).blocks().get(0), 5e-4);
            }
        }
    }

    @Test
    void theFeedAndItsSlopeAreExactAtTheEndsSoThatBlocksJoinWithoutAStep() {
        NurbsCurve curve = Shapes.ellipse(8, 3).splitAt(0.7).get(0);
        ParameterMap map = fitted(curve).blocks().get(0).map();
        for (double s : new double[] {0, map.lengthMm()}) {
            double[][] d = curve.derivatives(map.parameterAt(s), 2);
            double speed = Math.hypot(d[1][0], d[1][1]);
            double along = d[1][0] * d[2][0] + d[1][1] * d[2][1];
            assertThat(Reference.cubic(map.knots, map.coefficients, s, 1)).isCloseTo(1 / speed, within(1e-12));
            assertThat(Reference.cubic(map.knots, map.coefficients, s, 2))
                    .isCloseTo(-along / Math.pow(speed, 4), within(1e-11));
        }
    }

    @Test
    void aSpeedWithNoiseNearTheToleranceNeedsFewerCoefficientsThanControlPoints() {
        Random random = new Random(5);
        double[] xy = new double[2 * 300];
        Arrays.setAll(xy, i -> i % 2 == 0 ? i / 2.0 + 4e-4 * random.nextGaussian() : 0);
        double[] knots = new double[304];
        Arrays.setAll(knots, i -> i);
        FittedBlock block =
                fitted(NurbsCurve.of(3, knots, 2, xy, UNWEIGHTED)).blocks().get(0);
        assertContract(block, 5e-4);
        assertThat(block.map().coefficientCount()).isLessThan(150);
    }

    @Test
    void aPurelyRotaryBlockIsMeasuredInDegrees() {
        NurbsCurve turn =
                NurbsCurve.of(1, Shapes.evenKnots(1, 2), 5, new double[] {1, 2, 3, 0, 0, 1, 2, 3, 30, 40}, UNWEIGHTED);
        assertThat(fitted(turn).lengthMm()).isCloseTo(50, within(1e-12));
    }

    @Test
    void threadsDoNotChangeTheBitsAndALongCurveStaysSmooth() {
        NurbsCurve curve = wave(900);
        List<NurbsCurve> blocks = new ArrayList<>(curve.splitAt(0.9));
        for (double cut : new double[] {0.93, 0.96}) {
            blocks.addAll(blocks.remove(blocks.size() - 1).splitAt(cut));
        }
        Toolpath path = path(blocks.toArray(NurbsCurve[]::new));
        List<Double> progress = new ArrayList<>();
        Work work = Work.on(ForkJoinPool.commonPool(), 3).reportingTo(progress::add);
        FittedToolpath parallel = ToolpathFitter.fit(path, FitOptions.defaults(), work);
        assertThat(parallel.blocks().stream().map(FittedBlock::map))
                .isEqualTo(fitted(path).blocks().stream().map(FittedBlock::map).toList());
        assertContract(parallel.blocks().get(0), 5e-4);
        assertThat(progress).isSorted().hasSizeGreaterThan(3).endsWith(1.0);
    }

    @Test
    void knotsTooCloseForDoublesFailWithThePlace() {
        double[] knots = {0, 0, 0, 0, 0.5, 0.5 + 1e-15, 0.5 + 2e-15, 1, 1, 1, 1};
        NurbsCurve curve =
                NurbsCurve.of(3, knots, 2, new double[] {0, 0, 1, 0, 2, 0, 3, 0, 9, 0, 15, 0, 21, 0}, UNWEIGHTED);
        assertThatThrownBy(() -> fitted(curve))
                .isInstanceOf(FitFailedException.class)
                .hasMessageStartingWith("block 0: the tolerance of 0.05 % cannot be met at s = 3 mm (u = 0.")
                .hasMessageContaining("nearly equal knots");
    }

    @Test
    void stopsAtTheCapAndOnCancellation() {
        Toolpath path = path(wave(60));
        assertThatThrownBy(() ->
                        ToolpathFitter.fit(path, FitOptions.defaults().withMaxCoefficientCount(50), Work.serial()))
                .isInstanceOf(LimitExceededException.class)
                .hasMessageContaining("limit of 50 map coefficients");
        assertThatThrownBy(() -> ToolpathFitter.fit(
                        path, FitOptions.defaults(), Work.serial().cancelledWhen(() -> true)))
                .isInstanceOf(CancellationException.class);
    }

    private static NurbsCurve wave(int count) {
        Random random = new Random(count);
        double[] xy = new double[2 * count];
        Arrays.setAll(xy, i -> (i % 2 == 0 ? i : 0) + random.nextGaussian());
        return Shapes.spline(3, xy);
    }

    private static void assertLength(NurbsCurve curve, FitOptions options, double lengthMm) {
        FittedBlock block =
                ToolpathFitter.fit(path(curve), options, Work.serial()).blocks().get(0);
        assertThat(block.lengthMm()).isCloseTo(lengthMm, within(1e-9));
        double sampled = assertContract(block, options.tolerance());
        assertThat(block.fluctuationBound()).as("the bound is tight").isLessThan(sampled + 0.1 * options.tolerance());
    }
}
