package dev.evenfeed.core.playback;

import static dev.evenfeed.core.Shapes.fitted;
import static dev.evenfeed.core.Shapes.line;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.evenfeed.core.RandomCurves;
import dev.evenfeed.core.Reference;
import dev.evenfeed.core.Shapes;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.feed.Feed;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FittedToolpath;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PlayerTest {
    private static final Period MILLISECOND = Period.ofSeconds(0.001);

    @Test
    void aCircleIsPlayedAtAnEvenAngleAndEndsOnItsEnd() {
        Player player = player(fitted(Shapes.circle(10)), 25);
        assertThat(player.tickCount()).isEqualTo((long) Math.ceil(20 * Math.PI / 0.025) + 1);
        Tick tick = new Tick();
        player.next(tick);
        for (long index = 1; index < player.tickCount(); index++) {
            double x = tick.xMm();
            double y = tick.yMm();
            double s = tick.distanceMm();
            player.next(tick);
            double arc = 10 * Math.atan2(x * tick.yMm() - y * tick.xMm(), x * tick.xMm() + y * tick.yMm());
            assertThat(arc / (tick.distanceMm() - s)).isCloseTo(1, within(5e-4));
            assertThat(Math.hypot(tick.xMm(), tick.yMm())).isCloseTo(10, within(1e-12));
        }
        assertThat(tick.parameter()).isEqualTo(1);
        assertThat(tick.yMm()).isCloseTo(0, within(1e-13));
        assertThat(player.next(tick)).isFalse();
    }

    @ParameterizedTest
    @EnumSource
    void ticksAreOnTheCurveWithTheSameBitsHoweverTheyAreReached(RandomCurves kind) {
        for (int seed = 0; seed < 4; seed++) {
            NurbsCurve curve = kind.curve(seed);
            Reference reference = new Reference(curve);
            FittedToolpath path = fitted(curve.splitAt(0.3 * curve.startParameter() + 0.7 * curve.endParameter())
                    .toArray(NurbsCurve[]::new));
            double feed = Math.max(1e-6, path.lengthMm() / 3);
            Player batched = player(path, feed);
            Player seeking = player(path, feed);
            TickBatch batch = new TickBatch(1 + 211 * seed);
            Tick tick = new Tick();
            Random random = new Random(seed);
            while (batched.fill(batch) > 0) {
                for (int row = 0; row < batch.size(); row++) {
                    seeking.seek(random.nextLong(seeking.tickCount()));
                    seeking.next(tick);
                    seeking.seek(batch.firstTick() + row);
                    seeking.next(tick);
                    double[] point = {batch.xMm(row), batch.yMm(row), batch.zMm(row)};
                    assertThat(new double[] {
                                tick.timeS(),
                                tick.block(),
                                tick.distanceMm(),
                                tick.feedMmPerS(),
                                tick.parameter(),
                                tick.xMm(),
                                tick.yMm(),
                                tick.zMm()
                            })
                            .isEqualTo(new double[] {
                                batch.timeS(row),
                                batch.block(row),
                                batch.distanceMm(row),
                                batch.feedMmPerS(row),
                                batch.parameter(row),
                                point[0],
                                point[1],
                                point[2]
                            });
                    assertThat(Reference.distance(point, reference.point(tick.parameter())))
                            .isLessThan(1e-9);
                }
            }
            assertThat(tick.index()).isEqualTo(batched.tickCount() - 1);
        }
    }

    @Test
    void rotaryAxesRideAlongAndAreNotMeasuredAsChords() {
        double[] knots = Shapes.evenKnots(1, 2);
        Player player = player(
                fitted(
                        line(-10, 0, 0, 0),
                        NurbsCurve.of(1, knots, 4, new double[] {0, 0, 0, 0, 10, 0, 0, 90}, Shapes.UNWEIGHTED),
                        NurbsCurve.of(1, knots, 4, new double[] {10, 0, 0, 90, 10, 0, 0, 100}, Shapes.UNWEIGHTED)),
                1000);
        FluctuationMeter meter = FluctuationMeter.of(player);
        TickBatch batch = new TickBatch(64);
        assertThat(player.fill(batch)).isEqualTo(31);
        meter.add(batch);
        assertThat(new double[] {batch.aDeg(5), batch.xMm(15), batch.aDeg(15), batch.xMm(25), batch.aDeg(25)})
                .containsExactly(new double[] {0, 5, 45, 10, 95}, within(1e-12));
        assertThat(meter.chord().max()).isLessThan(1e-12);
        assertThat(meter.path().max()).isLessThan(1e-12);
    }

    @Test
    void theMeterSeesTheChordErrorThatNoMapRemoves() {
        FittedToolpath path = fitted(Shapes.circle(1));
        Player player = player(path, 500);
        FluctuationMeter meter = FluctuationMeter.of(player);
        TickBatch batch = new TickBatch(5);
        while (player.fill(batch) > 0) {
            meter.add(batch);
        }
        assertThat(meter.chord().max()).isCloseTo(1 - Math.sin(0.25) / 0.25, within(5e-4));
        assertThat(meter.path().max()).isBetween(1e-6, path.fluctuationBound());
        assertThat(meter.path().rms()).isLessThan(meter.path().max());
    }

    @Test
    void ticksThatLandOnCornersStayOnTheCurveAndMeasureNoError() {
        for (int n = 1; n < 200; n++) {
            double x = 0.1 * n;
            Player player =
                    player(fitted(Shapes.polyline(0, 0, x, 0, x, 0.7, x, 0.7, 0, 0.7), line(0, 0.7, 0, 1)), 100);
            FluctuationMeter meter = FluctuationMeter.of(player);
            TickBatch batch = new TickBatch(1000);
            player.fill(batch);
            meter.add(batch);
            assertThat(meter.path().max()).as("side %s", x).isLessThan(1e-12);
            for (int row = 0; row < batch.size(); row++) {
                assertThat(batch.parameter(row)).isBetween(0.0, 1.0);
            }
        }
    }

    @Test
    void refusesASeekPastTheEndAndAnotherPathsProfile() {
        FittedToolpath path = fitted(line(0, 0, 1, 0));
        assertThatThrownBy(() -> player(path, 100).seek(12))
                .hasMessage("from_tick: 12 is out of range; the path has 11 ticks, counted from 0");
        assertThatThrownBy(() -> Player.of(path, Feed.constant(1).along(fitted(line(0, 0, 2, 0))), MILLISECOND))
                .hasMessageContaining("must be made along this path");
    }

    private static Player player(FittedToolpath path, double feed) {
        return Player.of(path, Feed.constant(feed).along(path), MILLISECOND);
    }
}
