package dev.evenfeed.core.playback;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.evenfeed.core.RandomCurves;
import dev.evenfeed.core.Shapes;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.feed.Feed;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.planning.Axis;
import dev.evenfeed.core.planning.AxisLimits;
import dev.evenfeed.core.planning.FeedPlanner;
import dev.evenfeed.core.planning.Machine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SegmentTest {
    private static final Period PERIOD = Period.ofSeconds(0.001);

    @ParameterizedTest
    @EnumSource
    void segmentsOfAnySizePlayTheSameBitsAsThePlayer(RandomCurves kind) {
        AxisLimits limits = new AxisLimits(500, 2000, 50_000);
        Machine machine = Machine.of(Map.of(Axis.X, limits, Axis.Y, limits, Axis.Z, limits), 0.001);
        for (int seed = 0; seed < 4; seed++) {
            NurbsCurve curve = kind.curve(seed);
            FittedToolpath path = Shapes.fitted(curve.splitAt((curve.startParameter() + curve.endParameter()) / 2)
                    .toArray(NurbsCurve[]::new));
            Feed feed = Feed.constant(80);
            assertSameAsPlayer(
                    path,
                    seed % 2 == 0
                            ? feed.along(path)
                            : FeedPlanner.of(machine, PERIOD)
                                    .plan(path, feed, Work.serial())
                                    .profile(),
                    1 + seed);
        }
    }

    @Test
    void ticksOnCornersAndEndsKeepTheirBits() {
        for (int n = 1; n < 60; n++) {
            double x = 0.1 * n;
            FittedToolpath path =
                    Shapes.fitted(Shapes.polyline(0, 0, x, 0, x, 0.7, x, 0.7, 0, 0.7), Shapes.line(0, 0.7, 0, 1));
            assertSameAsPlayer(path, Feed.constant(100).along(path), 1);
        }
    }

    @Test
    void sixAxesFitTheSmallestSizeAtEveryOrder() {
        for (int degree : new int[] {1, 3, 11, 12, 15}) {
            Random random = new Random(degree);
            double[] points = random.doubles(6L * (degree + 2), 0, 9).toArray();
            Arrays.fill(points, 0, 6, 0);
            NurbsCurve curve = NurbsCurve.of(
                    degree,
                    Shapes.evenKnots(degree, degree + 2),
                    6,
                    points,
                    random.doubles(degree + 2, 1, 2).toArray());
            NurbsCurve turn = NurbsCurve.of(
                    1, Shapes.evenKnots(1, 2), 4, new double[] {-1, 0, 0, 5, -1, 0, 0, 0}, Shapes.UNWEIGHTED);
            FittedToolpath path = Shapes.fitted(turn, Shapes.line(-1, 0, 0, 0), curve);
            assertSameAsPlayer(path, Feed.constant(50).along(path), 2);
        }
    }

    @Test
    void everyFlippedBitAndEveryTruncationIsRefused() {
        FittedToolpath path = Shapes.fitted(Shapes.circle(5));
        byte[] bytes = pack(path, Feed.constant(25).along(path)).get(0).toBytes();
        for (int bit = 0; bit < 8 * bytes.length; bit++) {
            byte[] damaged = bytes.clone();
            damaged[bit / 8] ^= (byte) (1 << (bit % 8));
            byte[] cut = Arrays.copyOf(bytes, bit / 8);
            assertThatThrownBy(() -> Segment.parse(damaged)).isInstanceOf(CorruptSegmentException.class);
            assertThatThrownBy(() -> Segment.parse(cut)).isInstanceOf(CorruptSegmentException.class);
        }
    }

    @Test
    void partsWithAHoleAreNotJoined() {
        FittedToolpath path = Shapes.fitted(Shapes.ellipse(10, 1));
        List<Segment> parts = pack(path, Feed.constant(25).along(path));
        assertThatThrownBy(() -> Segment.join(List.of(parts.get(0), parts.get(2))))
                .hasMessageContaining("do not follow");
    }

    private static List<Segment> pack(FittedToolpath path, FeedProfile profile) {
        List<Segment> segments = new ArrayList<>();
        SegmentPacker.pack(
                path, profile, PERIOD, 7, Work.serial(), segment -> segments.add(Segment.parse(segment.toBytes())));
        return segments;
    }

    private static void assertSameAsPlayer(FittedToolpath path, FeedProfile profile, int kibibytes) {
        List<Segment> parts = pack(path, profile);
        Player player = Player.of(path, profile, PERIOD);
        FluctuationMeter expectedMeter = FluctuationMeter.of(player);
        SegmentMeter meter = new SegmentMeter();
        TickBatch actual = new TickBatch(37);
        for (int first = 0; first < parts.size(); first += kibibytes) {
            byte[] bytes = Segment.join(parts.subList(first, Math.min(parts.size(), first + kibibytes)))
                    .toBytes();
            assertThat(bytes.length).isLessThanOrEqualTo(1024 * kibibytes);
            Segment segment = Segment.parse(bytes);
            assertThat(segment.firstTick()).isEqualTo(player.nextTick());
            while (segment.fill(player.nextTick(), actual) > 0) {
                TickBatch expected = new TickBatch(actual.size());
                player.fill(expected);
                for (int row = 0; row < actual.size(); row++) {
                    assertThat(columns(actual, row)).isEqualTo(columns(expected, row));
                }
                meter.add(segment, actual);
                expectedMeter.add(expected);
            }
            assertThat(segment.isLast()).isEqualTo(player.nextTick() == player.tickCount());
        }
        assertThat(player.nextTick()).isEqualTo(player.tickCount());
        assertThat(meter.chord()).isEqualTo(expectedMeter.chord());
        assertThat(meter.path().max()).isCloseTo(expectedMeter.path().max(), within(1e-10));
        assertThat(meter.path().rms()).isCloseTo(expectedMeter.path().rms(), within(1e-10));
    }

    private static double[] columns(TickBatch b, int row) {
        return new double[] {
            b.timeS(row),
            b.block(row),
            b.distanceMm(row),
            b.parameter(row),
            b.feedMmPerS(row),
            b.xMm(row),
            b.yMm(row),
            b.zMm(row),
            b.aDeg(row),
            b.bDeg(row),
            b.cDeg(row)
        };
    }
}
