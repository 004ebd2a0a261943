package dev.evenfeed.core.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import dev.evenfeed.core.Shapes;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.feed.Feed;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What every method must do, whatever its accuracy. */
class InterpolatorTest {
    @ParameterizedTest
    @EnumSource
    void carriesAChangingFeedAcrossBlocksShorterThanAStep(Method method) {
        Feed fromRest = Feed.overTime(new double[] {0, 1}, new double[] {0, 100});
        Interpolator lines = Race.of(
                        fromRest,
                        Shapes.line(0, 0, 1.01, 0),
                        Shapes.line(1.01, 0, 1.011, 0),
                        Shapes.line(1.011, 0, 1.012, 0),
                        Shapes.line(1.012, 0, 7, 0))
                .start(method);
        for (int pass = 0; pass < 2; pass++) {
            for (long tick = 0; tick < lines.tickCount(); tick++) {
                double t = (double) tick / 1000;
                assertThat(lines.nextPoint()).isTrue();
                assertThat(lines.xMm()).isCloseTo(Math.min(7, 50 * t * t), within(1e-9));
            }
            assertThat(lines.nextPoint()).isFalse();
            lines.rewind();
        }
    }

    @ParameterizedTest
    @EnumSource
    void measuresABlockThatOnlyTurnsInDegrees(Method method) {
        NurbsCurve turn = NurbsCurve.of(
                1, Shapes.evenKnots(1, 2), 6, new double[] {1, 0, 0, 0, 0, 0, 1, 0, 0, 9, 0, 0}, Shapes.UNWEIGHTED);
        Accuracy accuracy = Race.of(30, Shapes.line(0, 0, 1, 0), turn).measure(method);
        assertThat(accuracy.measuredStepCount()).isEqualTo(333);
        assertThat(accuracy.path().max()).isLessThan(1e-9);
        assertThat(accuracy.chord().max()).isLessThan(1e-9);
    }

    @ParameterizedTest
    @EnumSource
    void passesStalls(Method method) {
        for (NurbsCurve curve : List.of(
                Shapes.cusp(),
                Shapes.spline(3, 0, 0, 0, 0, 0, 0, 5, 5, 9, 0, 9, 0),
                Shapes.polyline(0, 0, 0, 0, 3, 0, 3, 0, 3, 4, 3, 4),
                Shapes.spline(2, 0, 0, 4, 0, 4, 0, 4, 0, 4, 0, 4, 4))) {
            assertSound(Race.of(25, curve), method, curve.toString());
        }
    }

    @ParameterizedTest
    @EnumSource
    void playsRandomCurvesWithRepeatedPoints(Method method) {
        for (int seed = 0; seed < 20; seed++) {
            Random random = new Random(seed);
            int degree = 1 + random.nextInt(5);
            double[] xy = random.doubles(20, 0, 10).toArray();
            for (int point = 2; point < 10; point++) {
                if (random.nextInt(4) == 0) {
                    System.arraycopy(xy, 2 * point - 2, xy, 2 * point, 2);
                }
            }
            double[] weights = random.doubles(10, -2, 2).map(Math::exp).toArray();
            NurbsCurve curve = NurbsCurve.of(degree, Shapes.evenKnots(degree, 10), 2, xy, weights);
            assertSound(Race.of(25, curve), method, "seed " + seed);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TAYLOR1", "TAYLOR2", "PREDICTOR_CORRECTOR"})
    void aStalledStartIsSearchedAndCounted(Method method) {
        Race race = Race.of(25, Shapes.spline(2, 0, 0, 0, 0, 10, 0));
        Interpolator stepper = race.start(method);
        stepper.nextPoint();
        stepper.nextPoint();
        assertThat(stepper.xMm()).isCloseTo(0.025, within(1e-9));
        assertThat(race.measure(method).rescuedTickCount()).isBetween(1L, 2L);
    }

    @ParameterizedTest
    @EnumSource
    void aTickAllocatesNothing(Method method) {
        Interpolator slow =
                Race.of(0.5, Shapes.cusp(), Shapes.line(12, 24, 20, 24)).start(method);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        long ticks = 0;
        while (slow.nextPoint()) {
            ticks++;
        }
        // Loading a class may allocate; one object a tick would be 16 bytes or more.
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(ticks);
    }

    @Test
    void aTablePastTheCapFailsAlone() {
        Race race = Race.of(25, Shapes.ellipse(20, 5));
        List<Outcome> outcomes = Comparison.run(
                race.path(), race.options().withMaxCoefficientCount(5), race.profile(), Race.PERIOD, Work.serial());
        assertThat(outcomes).extracting(Outcome::method).containsExactly(Method.values());
        assertThat(outcomes.subList(0, 4)).hasOnlyElementsOfType(Outcome.Measured.class);
        assertThat(outcomes).contains(new Outcome.Failed(Method.HERMITE3, "its table needs more than 10 numbers"));
    }

    @Test
    void cancellationEndsAComparisonOfBillionsOfTicks() {
        Race race = Race.of(1e-5, Shapes.circle(10));
        AtomicInteger looks = new AtomicInteger();
        Work work = Work.serial().cancelledWhen(() -> looks.incrementAndGet() > 1000);
        assertThatThrownBy(() -> Comparison.run(race.path(), race.options(), race.profile(), Race.PERIOD, work))
                .isInstanceOf(CancellationException.class);
    }

    private static void assertSound(Race race, Method method, String input) {
        Interpolator interpolator = race.start(method);
        double last = 0;
        while (interpolator.nextPoint()) {
            assertThat(interpolator.parameter()).as(input).isBetween(last - 1e-12, 1 + 1e-12);
            assertThat(interpolator.xMm() + interpolator.yMm()).as(input).isFinite();
            last = interpolator.parameter();
        }
        Accuracy accuracy = race.measure(method);
        assertThat(accuracy.path().max() + accuracy.chord().max()).as(input).isFinite();
        if (method.compareTo(Method.HERMITE3) >= 0) {
            assertThat(accuracy.path().max()).as(input).isLessThanOrEqualTo(5e-4);
        }
    }
}
