package dev.evenfeed.core.parts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.evenfeed.core.Differences;
import dev.evenfeed.core.Reference;
import dev.evenfeed.core.Shapes;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.events.Events;
import dev.evenfeed.core.feed.Feed;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FitOptions;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.fit.ToolpathFitter;
import dev.evenfeed.core.planning.Axis;
import dev.evenfeed.core.planning.AxisLimits;
import dev.evenfeed.core.planning.FeedPlanner;
import dev.evenfeed.core.planning.Machine;
import dev.evenfeed.core.planning.PartPlanner;
import dev.evenfeed.core.playback.Player;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.SegmentCutter;
import dev.evenfeed.core.playback.Tick;
import dev.evenfeed.core.smoothing.PathSmoother;
import dev.evenfeed.core.smoothing.SmoothingOptions;
import dev.evenfeed.core.smoothing.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Set {@code -Devenfeed.seeds} for a longer search. */
class PartsTest {
    private static final Period PERIOD = Period.ofSeconds(0.001);
    private static final Feed PROGRAMMED = Feed.programmed(OptionalDouble.empty());
    private static final AxisLimits USUAL = new AxisLimits(500, 2000, 50_000);
    private static final int BODY_POINTS = 100;

    /** A plan's ticks as x, y, z, a, b, c, distance and block, and its events. */
    private record Played(List<double[]> points, List<Event> events) {}

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("evenfeed.seeds", 4));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aPlanInPartsKeepsLimitsPathAndEventsAndIsAsQuickAsAWholeOne(int seed) {
        Random random = new Random(new Random(seed).nextLong());
        Toolpath source = Events.withStops(LongPath.of(random, seed % 3 == 2));
        double toleranceMm = seed % 2 == 0 ? 0.05 : 0;
        double acceleration = 1000 * Math.pow(8, random.nextDouble());
        AxisLimits limits = new AxisLimits(400, acceleration, acceleration * 15 * Math.pow(40, random.nextDouble()));
        Machine machine = Machine.of(Map.of(Axis.X, limits, Axis.Y, USUAL, Axis.Z, limits, Axis.A, limits), 0.002);
        List<PartPath> paths = paths(source, toleranceMm);
        Played parts = planned(paths, machine);

        assertThat(paths).hasSizeGreaterThan(1);
        Differences.assertWithin(parts.points, machine, 0.001, 1.001);
        FittedToolpath joined =
                FittedToolpath.join(paths.stream().map(PartPath::own).toList());
        Toolpath.of(joined.toolpath().blocks(), 1e-9);
        assertThat(new Trace(parts.points).isNear(Trace.of(source, 200), toleranceMm + 0.003))
                .isTrue();
        for (double[] point : parts.points) {
            int block = (int) point[7];
            assertThat(point[6] > joined.startMm(block) - 1e-9 && point[6] < joined.startMm(block + 1) + 1e-9)
                    .isTrue();
        }

        Toolpath smoothed = PathSmoother.smooth(source, SmoothingOptions.byBlock(block -> toleranceMm), Work.serial());
        FittedToolpath whole = ToolpathFitter.fit(smoothed, FitOptions.defaults(), Work.serial());
        FeedProfile profile = FeedPlanner.of(machine, PERIOD)
                .plan(whole, PROGRAMMED, Work.serial())
                .profile();
        assertThat((double) parts.points.size()).isLessThan(1.004 * (double) profile.tickCount(PERIOD));
        assertThat(parts.events)
                .usingRecursiveFieldByFieldElementComparatorIgnoringFields("tick")
                .isEqualTo(Events.of(whole, profile, PERIOD));
        for (Event event : parts.events.stream().filter(Event::waits).toList()) {
            var move = source.blocks().get(event.sourceLine() - 1).curve();
            double[] place = event.words().equals("M0") ? move.end() : move.start();
            assertThat(Reference.distance(parts.points.get((int) event.tick()), place))
                    .isLessThan(1e-9);
        }
    }

    @Test
    void aSmoothPathIsCrossedWithoutADip() {
        List<Block> blocks = new ArrayList<>();
        for (int move = 0; move < 3000; move++) {
            double from = move / 200.0;
            double to = (move + 1) / 200.0;
            blocks.add(Block.of(Shapes.line(
                            100 * Math.cos(from), 100 * Math.sin(from), 100 * Math.cos(to), 100 * Math.sin(to)))
                    .withFeedMmPerS(50));
        }
        List<PartPath> paths = paths(Toolpath.of(blocks), 0.01);
        List<double[]> points = planned(paths, Machine.of(Map.of(Axis.X, USUAL, Axis.Y, USUAL), 0.001)).points;
        assertThat(paths).hasSizeGreaterThan(3);
        assertThat(IntStream.range(200, points.size() - 200)
                        .mapToDouble(tick -> Reference.distance(points.get(tick), points.get(tick + 1)) / 0.001)
                        .min()
                        .orElseThrow())
                .isGreaterThan(49.9);
    }

    @Test
    void whereNoSplicePassesThePartStopsAtItsBridge() {
        // The bridge is far too short for this machine to reach its feed in, so the two plans are nowhere alike.
        List<Block> blocks = IntStream.range(0, 400)
                .mapToObj(move ->
                        Block.of(Shapes.line(50 * move, 0, 50 * move + 50, 0)).withFeedMmPerS(1000))
                .toList();
        Machine machine = Machine.of(Map.of(Axis.X, new AxisLimits(1000, 100, 2000)), 0.001);
        List<double[]> points = planned(paths(Toolpath.of(blocks), 0), machine).points;
        Differences.assertWithin(points, machine, 0.001, 1.001);
        assertThat(points.get(points.size() - 1)[0]).isCloseTo(20_000, within(1e-9));
        assertThat(IntStream.range(100, points.size() - 100)
                        .filter(tick -> points.get(tick)[0] == points.get(tick + 1)[0]))
                .isNotEmpty();
    }

    @Test
    void aFeedAsGivenHasThePointsOfTheWholePath() {
        Toolpath source = LongPath.of(new Random(1), false);
        Feed feed = Feed.programmed(OptionalDouble.of(400));
        List<PartMotion> motions = new ArrayList<>();
        double startedS = 0;
        for (PartPath path : paths(source, 0)) {
            FeedProfile profile = feed.along(path.own());
            PartMotion motion = PartMotion.asGiven(
                    path.own(), profile.joinedAfter(startedS), path.after() == null, PERIOD, Work.serial());
            startedS += (double) motion.toTick() * 0.001 - profile.durationS();
            motions.add(motion);
        }
        Played parts = played(motions);
        FittedToolpath whole = Shapes.fitted(source);
        Player player = Player.of(whole, feed.along(whole), PERIOD);
        assertThat(parts.points).hasSize((int) player.tickCount());
        for (Tick tick = new Tick(); player.next(tick); ) {
            double[] expected = {tick.xMm(), tick.yMm(), tick.zMm()};
            assertThat(Reference.distance(parts.points.get((int) tick.index()), expected))
                    .isLessThan(1e-9);
        }
        assertThat(parts.events).isEqualTo(Events.of(whole, feed.along(whole), PERIOD));
    }

    /** Each part goes by way of its bytes. */
    private static List<PartPath> paths(Toolpath source, double toleranceMm) {
        List<PartPath> paths = new ArrayList<>();
        PartSplitter splitter = new PartSplitter(BODY_POINTS, block -> toleranceMm, part -> {
            assertThat(SourcePart.parse(part.toBytes())).isEqualTo(part);
            paths.add(PartPath.of(
                    part, source.hasRotaryAxes(), OptionalDouble.empty(), FitOptions.defaults(), Work.serial()));
        });
        source.passTo(splitter, 0, source.blocks().size());
        splitter.finish();
        return paths;
    }

    private static Played planned(List<PartPath> paths, Machine machine) {
        FeedPlanner planner = FeedPlanner.of(machine, PERIOD);
        return played(paths.stream()
                .map(path -> PartMotion.planned(
                        path,
                        PartPlanner.plan(planner, path.before(), path.body(), path.after(), PROGRAMMED, Work.serial()),
                        PERIOD,
                        Work.serial()))
                .toList());
    }

    private static Played played(List<PartMotion> motions) {
        Played played = new Played(new ArrayList<>(), new ArrayList<>());
        var chain = new PartChain(
                motions.stream()
                        .map(motion -> PartMotion.parse(motion.toBytes()))
                        .iterator(),
                7,
                offset -> {});
        Tick tick = new Tick();
        SegmentCutter.intoPages(chain).forEachRemaining(page -> {
            Segment segment = Segment.parse(page.bytes());
            played.events.addAll(segment.events());
            while (segment.read(played.points.size(), tick)) {
                played.points.add(new double[] {
                    tick.xMm(),
                    tick.yMm(),
                    tick.zMm(),
                    tick.aDeg(),
                    tick.bDeg(),
                    tick.cDeg(),
                    tick.distanceMm(),
                    tick.block()
                });
            }
        });
        return played;
    }
}
