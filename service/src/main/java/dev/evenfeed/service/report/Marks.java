package dev.evenfeed.service.report;

import static dev.evenfeed.service.report.Wording.cut;

import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.review.MotionWalk;
import dev.evenfeed.core.review.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The single places that a report points out: stops, events, and the largest deviation. */
final class Marks implements MotionWalk.Observer {
    private static final int MOST_STOPS = 3000;

    /** Of those that wait, and as many of the others. */
    private static final int MOST_EVENTS = 150;

    private static final int LONGEST_WORDS = 60;

    record Mark(long tick, double x, double y, double z, int block, int line) {
        static Mark at(Step step, int line) {
            return new Mark(step.tick, step.point[0], step.point[1], step.point[2], step.block, line);
        }
    }

    record MarkedEvent(Mark at, String words, boolean waits) {}

    final List<MarkedEvent> events = new ArrayList<>();

    /** Evenly thinned. */
    final List<Mark> stops = new ArrayList<>();

    double largestDeviationMm;

    private final long tickCount;
    private long stopCount;
    private long stopStride = 1;
    private int waitingCount;
    private @Nullable Mark farthest;

    Marks(long tickCount) {
        this.tickCount = tickCount;
    }

    @Override
    public void step(Step step) {
        if (step.stops() && step.tick < tickCount - 1 && stopCount++ % stopStride == 0) {
            stops.add(Mark.at(step, step.line));
            if (stops.size() > MOST_STOPS) {
                int[] index = {0};
                stops.removeIf(stop -> index[0]++ % 2 == 1);
                stopStride *= 2;
            }
        }
        if (step.deviationMm > largestDeviationMm) {
            largestDeviationMm = step.deviationMm;
            farthest = Mark.at(step, step.line);
        }
    }

    @Override
    public void event(Event event, Step at) {
        if ((event.waits() ? waitingCount : events.size() - waitingCount) < MOST_EVENTS) {
            events.add(
                    new MarkedEvent(Mark.at(at, event.sourceLine()), cut(event.words(), LONGEST_WORDS), event.waits()));
            waitingCount += event.waits() ? 1 : 0;
        }
    }

    Optional<Mark> farthest() {
        return Optional.ofNullable(farthest);
    }
}
