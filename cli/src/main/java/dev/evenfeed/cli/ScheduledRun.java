package dev.evenfeed.cli;

import dev.evenfeed.api.PointStream;
import dev.evenfeed.cli.OverrideSchedule.Command;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.live.LiveMotion;
import dev.evenfeed.core.live.LivePoint;
import dev.evenfeed.core.live.LiveState;
import dev.evenfeed.core.live.SegmentQueue;
import dev.evenfeed.core.playback.Segment;
import java.util.ArrayDeque;
import java.util.Queue;

/**
 * Plays a stream of segments as a controller would whose operator follows a schedule and passes each wait at once. Its
 * clock waits for segments, so it never brakes for lack of them and the points do not depend on the network.
 */
final class ScheduledRun {
    private final PointStream stream;
    private final SegmentQueue queue;
    private final LiveMotion motion;
    private final Queue<Command> commands;
    private long rowCount;

    ScheduledRun(PointStream stream, OverrideSchedule schedule) {
        this.stream = stream;
        Segment first = stream.nextSegment()
                .orElseThrow(() -> CommandFailure.badInput("--from-tick: there is no point from this tick on"));
        queue = new SegmentQueue(first.firstTick());
        queue.add(first);
        motion = new LiveMotion(queue, first, false);
        commands = new ArrayDeque<>(schedule.commands());
    }

    /** Moves {@code out} to the next row; false after the last. */
    boolean next(LivePoint out) {
        while (!queue.isComplete() && queue.tickCount() <= motion.limits().brakingTicks()) {
            queue.add(stream.nextSegment().orElseThrow());
        }
        if (motion.next(out) == LiveState.FINISHED) {
            // Reads on to the summary, so that the call ends well.
            stream.nextSegment();
            return false;
        }
        for (Event event = motion.pollEvent(); event != null; event = motion.pollEvent()) {
            motion.acknowledge(event);
        }
        while (!commands.isEmpty() && commands.element().row(stream.header().getPeriodS()) <= rowCount) {
            motion.setOverride(commands.remove().factor());
        }
        rowCount++;
        return true;
    }

    long rowCount() {
        return rowCount;
    }
}
