package dev.evenfeed.core.review;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.SegmentReader;
import java.util.Iterator;
import java.util.List;
import java.util.function.LongFunction;

/** Plays a motion's segments as steps. A rest of any length is one step for each segment. For one thread. */
@Internal
public final class MotionWalk {
    private final LongFunction<Iterator<Segment>> segments;
    private final PathGuide guide;
    private final Work work;

    /** Hears of a motion in order. */
    public interface Observer {
        void step(Step step);

        /** Comes after the step that reaches its tick. */
        default void event(Event event, Step at) {}
    }

    /** @param segments those from the one that holds a tick */
    public MotionWalk(LongFunction<Iterator<Segment>> segments, PathGuide guide, Work work) {
        this.segments = segments;
        this.guide = guide;
        this.work = work;
    }

    /**
     * Walks the ticks {@code [fromTick, toTick)}.
     *
     * @throws PathGuide.OtherPathException if they do not lie on the guide's path
     */
    public void run(long fromTick, long toTick, List<Observer> observers) {
        Step step = new Step();
        SegmentReader reader = new SegmentReader();
        long tick = fromTick;
        for (Iterator<Segment> rest = segments.apply(fromTick); rest.hasNext(); ) {
            work.checkCancelled();
            Segment segment = rest.next();
            if (segment.firstTick() >= toTick) {
                return;
            }
            reader.enter(segment);
            List<Event> events = segment.events();
            int event = 0;
            for (long end = Math.min(toTick, segment.endTick()); tick < end; tick = step.tick + 1) {
                double beforeMm = step.distanceMm();
                reader.skipTo(tick);
                reader.evaluate(step.point);
                step.tick = tick;
                step.periods = tick == fromTick ? 0 : 1;
                step.line = reader.sourceLine();
                guide.describe(step, tick == fromTick ? step.distanceMm() : beforeMm, reader.block());
                tell(step, observers);
                for (; event < events.size() && events.get(event).tick() <= tick; event++) {
                    for (Observer observer : observers) {
                        observer.event(events.get(event), step);
                    }
                }
                long until = Math.min(reader.nextChange(), end);
                until = event < events.size()
                        ? Math.min(until, events.get(event).tick())
                        : until;
                if (reader.standsStill() && until > tick + 1) {
                    step.tick = until - 1;
                    step.periods = step.tick - tick;
                    guide.describe(step, step.distanceMm(), reader.block());
                    tell(step, observers);
                }
            }
            work.report((double) (tick - fromTick) / (double) (toTick - fromTick));
        }
    }

    private static void tell(Step step, List<Observer> observers) {
        for (int index = 0; index < observers.size(); index++) {
            observers.get(index).step(step);
        }
    }
}
