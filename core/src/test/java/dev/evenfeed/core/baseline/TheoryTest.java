package dev.evenfeed.core.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.evenfeed.core.Shapes;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.CurvePatches;
import dev.evenfeed.core.curve.NurbsCurve;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each method's error against its closed form. */
class TheoryTest {
    /** x = 10 u + 20 u^2, so the speed is 10 + 40 u and every error is largest at the start. */
    private static final NurbsCurve RAMP = Shapes.spline(2, 0, 0, 5, 0, 30, 0);

    @Test
    void uniformStepsFollowTheParametricSpeed() {
        Accuracy uniform = Race.of(25, RAMP).measure(Method.UNIFORM);
        assertThat(uniform.path().max()).isCloseTo(2.0 / 3, withinPercentage(0.2));
        assertThat(uniform.path().rms()).isCloseTo(2.0 / 3 / Math.sqrt(3), withinPercentage(0.2));
        assertThat(uniform.maxDriftMm()).isCloseTo(5, within(1e-5));
    }

    @ParameterizedTest
    @ValueSource(doubles = {5, 25, 100})
    void taylorErrorsAreTheFirstTermsLeftOut(double feed) {
        double step = feed / 1000;
        Race race = Race.of(feed, RAMP);
        // With k = h sigma' / (2 sigma^2), the errors are k and 2 k^2 - k^3.
        double k = 0.2 * step;
        assertThat(race.measure(Method.TAYLOR1).path().max()).isCloseTo(k, withinPercentage(1e-4));
        assertThat(race.measure(Method.TAYLOR2).path().max()).isCloseTo(2 * k * k - k * k * k, withinPercentage(1e-3));
    }

    @Test
    void theCorrectorHoldsTheChordAndSoOverrunsTheArc() {
        Accuracy corrected = Race.of(100, Shapes.circle(1)).within(1e-6).measure(Method.PREDICTOR_CORRECTOR);
        assertThat(corrected.chord().max()).isLessThanOrEqualTo(1e-6);
        assertThat(corrected.path().rms()).isCloseTo(2 * Math.asin(0.05) / 0.1 - 1, within(1e-6));
        assertThat(corrected.rescuedTickCount()).isZero();
        assertThat(corrected.iterationsPerTick()).isBetween(1.0, 5.0);
    }

    @Test
    void aMapHoldsTheArcAndSoShortensTheChord() {
        Accuracy mapped = Race.of(100, Shapes.circle(1)).within(1e-6).measure(Method.ADAPTIVE);
        assertThat(mapped.chord().rms()).isCloseTo(1 - 2 * Math.sin(0.05) / 0.1, within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(ints = {TrialPiece.CUBIC, TrialPiece.SEVENTH})
    void aPiecesFluctuationFallsAsItsWidthToTheDegree(int degree) {
        TrialPiece piece = new TrialPiece(new Ruler(CurvePatches.linear(RAMP), Work.serial()), degree);
        piece.fit(0.45, 0.55);
        double wide = piece.fluctuation();
        piece.fit(0.475, 0.525);
        assertThat(Math.log(wide / piece.fluctuation()) / Math.log(2)).isCloseTo(degree, within(0.3));
    }

    @ParameterizedTest
    @EnumSource(names = {"HERMITE3", "POLYNOMIAL7", "OFB", "ADAPTIVE"})
    void tablesMeetTheToleranceInTheAngleOnACircle(Method method) {
        for (double tolerance : new double[] {1e-2, 5e-4, 1e-6}) {
            Interpolator table =
                    Race.of(25, Shapes.circle(10)).within(tolerance).start(method);
            table.nextPoint();
            for (long tick = 1; tick < table.tickCount() - 1; tick++) {
                double x = table.xMm();
                double y = table.yMm();
                table.nextPoint();
                double angle = Math.atan2(x * table.yMm() - y * table.xMm(), x * table.xMm() + y * table.yMm());
                assertThat(10 * angle / 0.025).isCloseTo(1, within(tolerance));
            }
        }
    }

    @Test
    void theRulerMeasuresAcrossACusp() {
        Ruler ruler = new Ruler(CurvePatches.linear(Shapes.cusp()), Work.serial());
        assertThat(ruler.lengthMm(0.3, 0.5)).isCloseTo(Shapes.cuspLength(0.1) + Shapes.cuspLength(0.5), within(1e-9));
    }
}
