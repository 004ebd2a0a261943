package dev.evenfeed.core.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.evenfeed.core.Differences;
import dev.evenfeed.core.Reference;
import dev.evenfeed.core.playback.Segment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;

/** A controller that records what its drives are told, and checks that without the player's own bounds. */
final class LiveRun {
    final LiveMotion motion;
    final LivePoint point = new LivePoint();
    final List<double[]> points = new ArrayList<>();
    private final List<Integer> planTicks = new ArrayList<>();
    private final LivePlan plan;
    private final SegmentQueue queue;
    private final Queue<Segment> unsent;

    LiveRun(LivePlan plan, List<Segment> segments, boolean exact) {
        this.plan = plan;
        unsent = new ArrayDeque<>(segments);
        queue = new SegmentQueue(segments.get(0).firstTick());
        motion = new LiveMotion(queue, segments.get(0), exact);
    }

    /** With all segments in hand. */
    static LiveRun of(LivePlan plan) {
        LiveRun run = new LiveRun(plan, plan.segments(List.of(), 0), false);
        run.receive(Integer.MAX_VALUE);
        return run;
    }

    /** Takes segments until this many ticks are in hand. */
    void receive(long tickCount) {
        while (!unsent.isEmpty() && queue.tickCount() < tickCount) {
            queue.add(unsent.remove());
        }
    }

    long ticksInHand() {
        return queue.isComplete() ? Long.MAX_VALUE : queue.tickCount();
    }

    LiveState step() {
        LiveState state = motion.next(point);
        if (state != LiveState.BUFFERING && state != LiveState.FINISHED) {
            points.add(Arrays.copyOf(point.values, LivePoint.AXES));
            planTicks.add((int) point.planTick());
        }
        return state;
    }

    /** Returns the periods until a state, which must come. */
    int stepUntil(LiveState state) {
        int count = 0;
        for (; step() != state; count++) {
            assertThat(count).isLessThan(10_000_000);
        }
        return count;
    }

    void assertWithinLimits() {
        Differences.assertWithin(points, plan.machine, plan.period.seconds(), 1 + plan.machine.overrideAllowance());
    }

    /** The farthest that a point is from the plan's chords around its tick. */
    double deviationMm() {
        double worst = 0;
        for (int i = 0; i < points.size(); i++) {
            double nearest = Double.POSITIVE_INFINITY;
            int tick = planTicks.get(i);
            for (int from = Math.max(0, tick - 1); from <= Math.min(tick + 1, plan.points.size() - 2); from++) {
                nearest = Math.min(
                        nearest, Reference.offChord(points.get(i), plan.points.get(from), plan.points.get(from + 1)));
            }
            worst = Math.max(worst, nearest);
        }
        return worst;
    }
}
