package dev.evenfeed.api;

import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Note;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.events.Events;
import dev.evenfeed.core.feed.Feed;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FitOptions;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.fit.ToolpathFitter;
import dev.evenfeed.core.live.BoundsSurvey;
import dev.evenfeed.core.live.LiveLimits;
import dev.evenfeed.core.planning.Axis;
import dev.evenfeed.core.planning.AxisLimits;
import dev.evenfeed.core.planning.FeedPlanner;
import dev.evenfeed.core.planning.Machine;
import dev.evenfeed.core.planning.PlannedFeed;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.SegmentCutter;
import dev.evenfeed.core.playback.SegmentPacker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.Collectors;

/** A seeded plan of lines, splines, rapids, dwells and events, with the same limits on every axis. */
record RandomPlan(List<Segment> pages, List<Event> events, AxisLimits limits, double periodS, double maxOverride) {
    private static final List<String> WORDS =
            List.of("M8", "T2 M6", "M0", "S100", "G91 G28 Z0 (HANDOVER)", "M9 ".repeat(1500) + "M1");

    /** Odd seeds have rotary axes, every third has headroom, and every eighth allows no override. */
    static RandomPlan of(int seed) {
        Random random = new Random(new Random(seed).nextLong());
        double acceleration = random.nextDouble(1000, 5000);
        AxisLimits limits = new AxisLimits(300, acceleration, acceleration * random.nextDouble(15, 100));
        double most = seed % 3 == 2 ? 1.2 : 1;
        Period period = Period.ofSeconds(random.nextBoolean() ? 0.001 : 0.002);
        FittedToolpath path = ToolpathFitter.fit(
                Events.withStops(toolpath(random, seed % 2 == 0 ? 3 : 6)), FitOptions.defaults(), Work.serial());
        PlannedFeed planned = FeedPlanner.of(machine(limits, most), period)
                .plan(path, Feed.programmed(OptionalDouble.empty()), Work.serial());
        List<Event> events = Events.of(path, planned.profile(), period);
        Iterator<Segment> packed = new SegmentPacker(path, planned.profile(), period, events, seed);
        if (seed % 8 != 7) {
            packed = new BoundsSurvey(packed, new LiveLimits(machine(limits, 1), most, period, planned.uses()));
        }
        List<Segment> pages = new ArrayList<>();
        SegmentCutter.intoPages(packed).forEachRemaining(page -> pages.add(Segment.parse(page.bytes())));
        return new RandomPlan(pages, events, limits, period.seconds(), most);
    }

    byte[] segment(long fromTick, long fromEvent, int maxBytes) {
        return SegmentCutter.bySize(pages.iterator(), fromTick, fromEvent, maxBytes)
                .next()
                .bytes();
    }

    private static Machine machine(AxisLimits limits, double headroom) {
        AxisLimits left = new AxisLimits(
                limits.maxVelocity() / headroom,
                limits.maxAcceleration() / Math.pow(headroom, 2),
                limits.maxJerk() / Math.pow(headroom, 3));
        return Machine.of(Arrays.stream(Axis.values()).collect(Collectors.toMap(axis -> axis, axis -> left)), 0.001);
    }

    private static Toolpath toolpath(Random random, int dimension) {
        List<Block> blocks = new ArrayList<>();
        double[] at = new double[dimension];
        for (int line = 1; line <= 8; line++) {
            int degree = random.nextBoolean() ? 3 : 1 + random.nextInt(5);
            int count = degree + 1 + (degree == 1 ? 0 : random.nextInt(5));
            double step = random.nextDouble(0.2, 20) / count;
            double[] knots = new double[count + degree + 1];
            Arrays.setAll(knots, i -> Math.max(degree, Math.min(count, i)) - degree);
            double[] points = Arrays.copyOf(at, count * dimension);
            for (int i = dimension; i < points.length; i++) {
                points[i] = points[i - dimension] + step * (i % dimension == 0 ? 1 : random.nextDouble(-1, 1));
            }
            at = Arrays.copyOfRange(points, points.length - dimension, points.length);
            boolean rational = random.nextInt(4) == 0;
            double[] weights = new double[count];
            Arrays.setAll(weights, i -> rational ? random.nextDouble(0.7, 1.4) : 1);
            Block block = Block.of(NurbsCurve.of(degree, knots, dimension, points, weights))
                    .withSourceLine(1 + random.nextInt(1000));
            block = random.nextInt(4) == 0 ? block.asRapid() : block.withFeedMmPerS(random.nextDouble(20, 200));
            block = random.nextInt(5) == 0 ? block.withPauseAfterS(0.03) : block;
            Note note = new Note(line, WORDS.get(random.nextInt(WORDS.size())), random.nextBoolean());
            blocks.add(random.nextBoolean() ? block.withNotes(List.of(note)) : block);
        }
        return Toolpath.of(blocks);
    }
}
