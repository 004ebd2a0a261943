package dev.evenfeed.core.live;

import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.feed.Feed;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FitOptions;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.fit.ToolpathFitter;
import dev.evenfeed.core.planning.Axis;
import dev.evenfeed.core.planning.AxisLimits;
import dev.evenfeed.core.planning.FeedPlanner;
import dev.evenfeed.core.planning.Machine;
import dev.evenfeed.core.planning.PlannedFeed;
import dev.evenfeed.core.playback.Player;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.SegmentCutter;
import dev.evenfeed.core.playback.SegmentPacker;
import dev.evenfeed.core.playback.Tick;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** A planned toolpath, with its own points and its segments. */
final class LivePlan {
    final Machine machine;
    final Period period;
    final double maxOverride;
    final List<double[]> points = new ArrayList<>();
    final List<Double> distances = new ArrayList<>();
    final PlannedFeed planned;
    private final FittedToolpath path;

    LivePlan(Toolpath toolpath, Machine machine, double periodS, double maxOverride) {
        this.machine = machine;
        this.maxOverride = maxOverride;
        period = Period.ofSeconds(periodS);
        path = ToolpathFitter.fit(toolpath, FitOptions.defaults(), Work.serial());
        planned = FeedPlanner.of(derated(), period).plan(path, Feed.programmed(OptionalDouble.empty()), Work.serial());
        Player player = Player.of(path, planned.profile(), period);
        for (Tick tick = new Tick(); player.next(tick); ) {
            points.add(new double[] {tick.xMm(), tick.yMm(), tick.zMm(), tick.aDeg(), tick.bDeg(), tick.cDeg()});
            distances.add(tick.distanceMm());
        }
    }

    /** As a controller receives them: by way of the store's pages, and of bytes. */
    List<Segment> segments(List<Event> events, long fromTick) {
        var limits = new LiveLimits(machine, maxOverride, period, planned.uses());
        List<Segment> pages = new ArrayList<>();
        SegmentCutter.intoPages(new BoundsSurvey(new SegmentPacker(path, planned.profile(), period, events, 7), limits))
                .forEachRemaining(page -> pages.add(Segment.parse(page.bytes())));
        List<Segment> segments = new ArrayList<>();
        SegmentCutter.bySize(pages.iterator(), fromTick, 0, SegmentCutter.SMALLEST_LIMIT_BYTES)
                .forEachRemaining(cut -> segments.add(Segment.parse(cut.bytes())));
        return segments;
    }

    /** The first tick at which the tool has come to a distance. */
    int tickAt(double distanceMm) {
        int tick = 0;
        while (distances.get(tick) < distanceMm) {
            tick++;
        }
        return tick;
    }

    private Machine derated() {
        Map<Axis, AxisLimits> axes = new EnumMap<>(Axis.class);
        double m = maxOverride;
        for (Axis axis : Axis.values()) {
            machine.limits(axis)
                    .ifPresent(limits -> axes.put(
                            axis,
                            new AxisLimits(
                                    limits.maxVelocity() / m,
                                    limits.maxAcceleration() / (m * m),
                                    limits.maxJerk() / (m * m * m))));
        }
        return m == 1 ? machine : Machine.of(axes, machine.chordErrorMm() / (m * m));
    }
}
