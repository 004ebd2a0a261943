package dev.evenfeed.api;

import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.Tick;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive segments on their way from one writer to one reader. The reader only follows links that the writer made,
 * so it neither locks nor allocates.
 */
final class SegmentBuffer {
    private Link reading = new Link(null);
    private Link newest = reading;
    private volatile long nextTick;
    private volatile long endTick;
    private volatile double periodS;
    private volatile boolean complete;

    private static final class Link {
        final @Nullable Segment segment;
        volatile @Nullable Link next;

        Link(@Nullable Segment segment) {
            this.segment = segment;
        }
    }

    SegmentBuffer(long fromTick) {
        nextTick = fromTick;
        endTick = fromTick;
    }

    /** For the writer, which has checked that the segment follows on. */
    void add(Segment segment) {
        Link link = new Link(segment);
        newest.next = link;
        newest = link;
        periodS = segment.periodS();
        endTick = segment.firstTick() + segment.tickCount();
        complete = segment.isLast();
    }

    /** For the writer. */
    @Nullable
    Segment newest() {
        return newest.segment;
    }

    /** For the reader: moves {@code out} to the next tick, if that has arrived. */
    boolean take(Tick out) {
        long tick = nextTick;
        for (Link link = reading; link != null; link = link.next) {
            if (link != reading) {
                // A played link in the old generation would keep every later segment alive through young collections.
                reading.next = null;
                reading = link;
            }
            if (link.segment != null && link.segment.read(tick, out)) {
                nextTick = tick + 1;
                return true;
            }
        }
        return false;
    }

    long nextTick() {
        return nextTick;
    }

    /** The first tick that has not arrived. */
    long endTick() {
        return endTick;
    }

    /** Whether the plan's last tick has arrived. */
    boolean isComplete() {
        return complete;
    }

    /** The reader may be into a new segment before {@code endTick} shows it. */
    long tickCount() {
        return Math.max(0, endTick - nextTick);
    }

    double durationS() {
        return (double) tickCount() * periodS;
    }
}
