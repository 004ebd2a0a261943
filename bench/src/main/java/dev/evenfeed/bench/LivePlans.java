package dev.evenfeed.bench;

import static dev.evenfeed.bench.PlanningRatios.PERIOD;

import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.feed.Feed;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.live.BoundsSurvey;
import dev.evenfeed.core.live.LiveLimits;
import dev.evenfeed.core.live.LiveMotion;
import dev.evenfeed.core.live.SegmentQueue;
import dev.evenfeed.core.planning.PlannedFeed;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.SegmentCutter;
import dev.evenfeed.core.playback.SegmentPacker;
import java.util.ArrayList;
import java.util.List;

/** Toolpaths as the players get them, planned for the benchmarks' machine. */
final class LivePlans {
    /** A player's default. */
    static final int SEGMENT_BYTES = 4096;

    private LivePlans() {}

    /** As they are stored. */
    static List<Segment> pages(Toolpath toolpath) {
        FittedToolpath path = Inputs.fit(toolpath, Work.serial());
        PlannedFeed planned =
                PlanningRatios.PLANNER.plan(path, Feed.constant(PlanningRatios.CURVE_FEED_MM_PER_S), Work.serial());
        var packed = new SegmentPacker(path, planned.profile(), PERIOD, List.of(), 0);
        var limits = new LiveLimits(PlanningRatios.MACHINE, 1, PERIOD, planned.uses());
        return parsed(SegmentCutter.intoPages(new BoundsSurvey(packed, limits)));
    }

    /** As they are sent. */
    static List<Segment> segments(Toolpath toolpath) {
        return parsed(SegmentCutter.bySize(pages(toolpath).iterator(), 0, 0, SEGMENT_BYTES));
    }

    static SegmentQueue queue(List<Segment> wholePlan) {
        SegmentQueue queue = new SegmentQueue(0);
        wholePlan.forEach(queue::add);
        return queue;
    }

    static LiveMotion motion(List<Segment> wholePlan) {
        return new LiveMotion(queue(wholePlan), wholePlan.get(0), false);
    }

    private static List<Segment> parsed(SegmentCutter cuts) {
        List<Segment> segments = new ArrayList<>();
        cuts.forEachRemaining(cut -> segments.add(Segment.parse(cut.bytes())));
        return segments;
    }
}
