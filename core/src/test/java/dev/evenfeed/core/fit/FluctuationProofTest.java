package dev.evenfeed.core.fit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.evenfeed.core.RandomCurves;
import dev.evenfeed.core.Reference;
import dev.evenfeed.core.Shapes;
import dev.evenfeed.core.curve.NurbsCurve;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FluctuationProofTest {
    private static final double LENGTH = 100;
    private static final double SPIKE_AT = 0.370_05;
    private static final double SPIKE_STEP = 1e-7;
    private static final double SPIKE_HEIGHT = 2e-3;

    private static final ParameterMap EVEN_MAP = new ParameterMap(
            new double[] {0, 0, 0, 0, LENGTH, LENGTH, LENGTH, LENGTH}, new double[] {0, 1 / 3.0, 2 / 3.0, 1});

    @Test
    void catchesASpikeInTheCurveThatTenThousandSamplesMiss() {
        NurbsCurve curve = spikedLine();
        Reference reference = new Reference(curve);
        assertThat(IntStream.range(0, 10_000)
                        .mapToDouble(i -> Math.abs(reference.speed(i / 1e4) / LENGTH - 1))
                        .max()
                        .orElseThrow())
                .isLessThan(1e-9);

        assertThat(new FluctuationProof(curve, 5e-4).bound(EVEN_MAP, 3)).isInfinite();
        assertThat(new FluctuationProof(curve, 5e-3).bound(EVEN_MAP, 3)).isBetween(SPIKE_HEIGHT, 1.02 * SPIKE_HEIGHT);
    }

    @Test
    void theFitFollowsThatSpike() {
        FittedBlock block = Shapes.fitted(spikedLine()).blocks().get(0);
        MapAssertions.assertContract(block, 5e-4);
        assertThat(Arrays.stream(block.map().knots()).filter(s -> Math.abs(s / LENGTH - SPIKE_AT) < 5 * SPIKE_STEP))
                .hasSizeGreaterThan(2);
    }

    @Test
    void catchesASpikeInTheMap() {
        double[] knots = Arrays.stream(spikeKnots()).map(u -> u * LENGTH).toArray();
        ParameterMap map = new ParameterMap(knots, spikedIdentity());
        FluctuationProof proof = new FluctuationProof(Shapes.line(0, 0, LENGTH, 0), 5e-3);
        assertThat(IntStream.range(3, map.coefficientCount())
                        .mapToDouble(span -> proof.bound(map, span))
                        .max()
                        .orElseThrow())
                .isBetween(SPIKE_HEIGHT, 1.02 * SPIKE_HEIGHT);
    }

    @Test
    void refusesAMapThatRunsBackwardsAtTheRightSpeed() {
        ParameterMap backwards = new ParameterMap(EVEN_MAP.knots, new double[] {1, 2 / 3.0, 1 / 3.0, 0});
        assertThat(new FluctuationProof(Shapes.line(0, 0, LENGTH, 0), 0.05).bound(backwards, 3))
                .isInfinite();
    }

    @ParameterizedTest
    @EnumSource(names = {"PLAIN", "ANY_ORDER", "WILD_WEIGHTS", "MULTIPLE_KNOTS", "FAR_OFF"})
    void boundsEverySpanOfADamagedMapFromAboveAndClosely(RandomCurves kind) {
        int proven = 0;
        for (int seed = 0; seed < 6; seed++) {
            NurbsCurve curve = kind.curve(seed);
            Reference reference = new Reference(curve);
            ParameterMap map = Shapes.fitted(curve).blocks().get(0).map();
            double[] c = map.coefficients();
            Random random = new Random(seed);
            for (int i = 1; i < c.length - 1; i++) {
                c[i] += 2e-3 * random.nextGaussian() * Math.min(c[i] - c[i - 1], c[i + 1] - c[i]);
            }
            ParameterMap damaged = new ParameterMap(map.knots, c);
            FluctuationProof proof = new FluctuationProof(curve, 0.01);
            for (int span = 3; span < c.length; span++) {
                double bound = damaged.hasSpan(span) ? proof.bound(damaged, span) : Double.POSITIVE_INFINITY;
                if (Double.isFinite(bound)) {
                    double worst = 0;
                    for (double x = 0.001; x < 1; x += 0.998 / 40) {
                        double s = map.knots[span] + x * (map.knots[span + 1] - map.knots[span]);
                        double speed = reference.speed(Reference.cubic(map.knots, c, s, 0));
                        worst = Math.max(worst, Math.abs(speed * Reference.cubic(map.knots, c, s, 1) - 1));
                    }
                    assertThat(bound).as("seed %d, span %d", seed, span).isBetween(worst, 1.05 * worst + 2e-4);
                    proven++;
                }
            }
        }
        assertThat(proven).isGreaterThan(100);
    }

    private static NurbsCurve spikedLine() {
        double[] identity = spikedIdentity();
        double[] xy = new double[2 * identity.length];
        Arrays.setAll(xy, i -> i % 2 == 0 ? LENGTH * identity[i / 2] : 0);
        return NurbsCurve.of(3, spikeKnots(), 2, xy, Shapes.UNWEIGHTED);
    }

    private static double[] spikeKnots() {
        double[] knots = new double[13];
        Arrays.setAll(knots, i -> i < 4 ? 0 : i > 8 ? 1 : SPIKE_AT + (i - 4) * SPIKE_STEP);
        return knots;
    }

    /** The identity plus one uniform cubic B-spline, whose steepest slope is 2 / (3 h). */
    private static double[] spikedIdentity() {
        double[] knots = spikeKnots();
        double[] coefficients = new double[9];
        Arrays.setAll(coefficients, i -> (knots[i + 1] + knots[i + 2] + knots[i + 3]) / 3);
        coefficients[4] += SPIKE_HEIGHT * 1.5 * SPIKE_STEP;
        return coefficients;
    }
}
