package dev.evenfeed.core.playback;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.evenfeed.core.RandomCurves;
import dev.evenfeed.core.Shapes;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.feed.Feed;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.planning.Axis;
import dev.evenfeed.core.planning.AxisLimits;
import dev.evenfeed.core.planning.FeedPlanner;
import dev.evenfeed.core.planning.Machine;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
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
        assertThatThrownBy(() -> Version1.join(List.of(parts.get(0), parts.get(2))))
                .hasMessageContaining("do not follow");
    }

    @Test
    void everyPageButTheLastHasTheSameCountOfUnits() {
        FittedToolpath path =
                Shapes.fitted(Shapes.polyline(new Random(1).doubles(1200, 0, 2).toArray()));
        List<Segment> pages = pages(path, Feed.constant(100).along(path));
        assertThat(pages.subList(0, pages.size() - 1))
                .hasSizeGreaterThan(1)
                .allSatisfy(page -> assertThat(Version1.units(page)).hasSize(SegmentCutter.UNITS_PER_PAGE));
    }

    @Test
    void damageUnderARightChecksumIsRefusedOrPlays() {
        FittedToolpath path =
                Shapes.fitted(Shapes.spline(3, new Random(1).doubles(40, 0, 9).toArray()));
        List<Event> events = List.of(new Event(0, 0, 1, "M3", true, false), new Event(1, 5, 2, "M8", false, false));
        byte[] bytes = SegmentCutter.bySize(
                        new SegmentPacker(path, Feed.constant(25).along(path), PERIOD, events, 7), 0, 0, 2048)
                .next()
                .bytes();
        Random random = new Random(2);
        int refused = 0;
        for (int round = 0; round < 5000; round++) {
            ByteBuffer damaged = ByteBuffer.wrap(bytes.clone()).order(ByteOrder.LITTLE_ENDIAN);
            damaged.put(random.nextInt(bytes.length), (byte) random.nextInt());
            try {
                Segment segment = Segment.parse(Segment.seal(damaged.position(bytes.length - 4)));
                assertThat(segment.fill(segment.firstTick(), new TickBatch(64))).isPositive();
            } catch (CorruptSegmentException expected) {
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }

    @Test
    void anEventThatWaitsWithoutARestIsRefused() {
        FittedToolpath path = Shapes.fitted(Shapes.line(0, 0, 1, 0));
        List<Event> events = List.of(new Event(0, 5, 1, "M8", false, false));
        byte[] bytes = new SegmentPacker(path, Feed.constant(25).along(path), PERIOD, events, 7)
                .next()
                .toBytes();
        // The event's third byte, just after the header.
        ByteBuffer waiting =
                ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).put(74, (byte) 1);
        assertThatThrownBy(() -> Segment.parse(Segment.seal(waiting.position(bytes.length - 4))))
                .hasMessageContaining("does not rest");
    }

    @Test
    void aLongDwellTakesAFewSegmentsAndEveryTickOfItIsThere() {
        Block dwelling = Block.of(Shapes.line(0, 0, 1, 0)).withPauseAfterS(90_000);
        FittedToolpath path = Shapes.fitted(Toolpath.of(List.of(dwelling, Block.of(Shapes.line(1, 0, 2, 0)))));
        FeedProfile profile = FeedPlanner.of(
                        Machine.of(Map.of(Axis.X, new AxisLimits(500, 2000, 50_000)), 0.001), PERIOD)
                .plan(path, Feed.constant(10), Work.serial())
                .profile();
        List<Segment> pages = pages(path, profile);
        Tick tick = new Tick();
        assertThat(pages).hasSize(3);
        assertThat(pages.get(1).read(45_000_000, tick)).isTrue();
        assertThat(tick.xMm()).isEqualTo(1);
        // Each move takes 0.1 s at its feed, and 2 sqrt(v / J) = 0.028 s more for its ramps.
        assertThat(pages.get(2).endTick()).isBetween(90_000_256L, 90_000_261L);
    }

    @Test
    void numbersOfEveryKindKeepTheirBits() {
        Random random = new Random(3);
        double[] odd = {0, -0.0, 1, -1, Double.MIN_VALUE, Double.MAX_VALUE, -Double.MAX_VALUE, 1e-300, 0x1p127, 0x1p-128
        };
        double[] values = new double[20_000];
        for (int i = 1; i < values.length; i++) {
            values[i] = switch (random.nextInt(4)) {
                case 0 -> odd[random.nextInt(odd.length)];
                case 1 -> Math.scalb(random.nextGaussian(), random.nextInt(300) - 150);
                case 2 -> Math.rint(1000 * random.nextGaussian()) / 64;
                default -> values[i - 1] * (1 - 1e-6 * random.nextDouble());
            };
        }
        ByteBuffer buffer = ByteBuffer.allocate(10 * values.length);
        NumberColumn writer = new NumberColumn();
        Arrays.stream(values).forEach(value -> writer.write(buffer, value));
        NumberColumn reader = new NumberColumn();
        buffer.flip();
        assertThat(Arrays.stream(values).map(value -> reader.read(buffer)).toArray())
                .isEqualTo(values);
    }

    private static List<Segment> pages(FittedToolpath path, FeedProfile profile) {
        List<Segment> pages = new ArrayList<>();
        SegmentCutter.intoPages(new SegmentPacker(path, profile, PERIOD, List.of(), 7))
                .forEachRemaining(page -> pages.add(Segment.parse(page.bytes())));
        return pages;
    }

    private static List<Segment> pack(FittedToolpath path, FeedProfile profile) {
        return pages(path, profile).stream()
                .flatMap(page -> Version1.units(page).stream())
                .map(unit -> Segment.parse(unit.toBytes()))
                .toList();
    }

    private static void assertSameAsPlayer(FittedToolpath path, FeedProfile profile, int kibibytes) {
        List<Segment> units = pack(path, profile);
        List<byte[]> joined = new ArrayList<>();
        for (int first = 0; first < units.size(); first += kibibytes) {
            joined.add(Version1.join(units.subList(first, Math.min(units.size(), first + kibibytes)))
                    .toBytes());
        }
        assertSameAsPlayer(path, profile, joined, 1024 * kibibytes);

        List<byte[]> cut = new ArrayList<>();
        SegmentCutter.bySize(pages(path, profile).iterator(), 0, 0, 2048 * kibibytes)
                .forEachRemaining(segment -> cut.add(segment.bytes()));
        assertSameAsPlayer(path, profile, cut, 2048 * kibibytes);
        assertThat(cut.stream().mapToInt(bytes -> bytes.length).sum())
                .isLessThan(
                        100 + joined.stream().mapToInt(bytes -> bytes.length).sum() * 11 / 10);
    }

    private static void assertSameAsPlayer(
            FittedToolpath path, FeedProfile profile, List<byte[]> segments, int maxBytes) {
        Player player = Player.of(path, profile, PERIOD);
        FluctuationMeter expectedMeter = FluctuationMeter.of(player);
        SegmentMeter meter = new SegmentMeter();
        TickBatch actual = new TickBatch(37);
        for (byte[] bytes : segments) {
            assertThat(bytes.length).isLessThanOrEqualTo(maxBytes);
            Segment segment = Segment.parse(bytes);
            assertThat(segment.toBytes()).isEqualTo(bytes);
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
