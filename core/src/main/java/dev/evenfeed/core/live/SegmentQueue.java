package dev.evenfeed.core.live;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.playback.Segment;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive segments on their way from one writer to one reader. The reader only follows links that the writer made,
 * so it neither locks nor allocates.
 */
@Internal
public final class SegmentQueue {
    private final Chain<Segment> segments = new Chain<>();
    private final Chain<Event> events = new Chain<>();
    private volatile @Nullable Segment newest;
    private volatile long nextTick;
    private volatile long endTick;
    private volatile boolean complete;

    private static final class Link<T> {
        final @Nullable T item;
        volatile @Nullable Link<T> next;

        Link(@Nullable T item) {
            this.item = item;
        }
    }

    private static final class Chain<T> {
        private Link<T> passed = new Link<>(null);
        private Link<T> last = passed;

        void add(T item) {
            Link<T> link = new Link<>(item);
            last.next = link;
            last = link;
        }

        @Nullable
        T first() {
            Link<T> next = passed.next;
            return next == null ? null : next.item;
        }

        void dropFirst() {
            Link<T> next = passed.next;
            if (next != null) {
                // A passed link in the old generation would keep every later one alive through young collections.
                passed.next = null;
                passed = next;
            }
        }
    }

    public SegmentQueue(long fromTick) {
        nextTick = fromTick;
        endTick = fromTick;
    }

    /** For the writer, which has checked that the segment follows on. */
    public void add(Segment segment) {
        segment.events().forEach(events::add);
        if (segment.tickCount() > 0) {
            segments.add(segment);
        }
        newest = segment;
        endTick = segment.endTick();
        complete = segment.isLast();
    }

    public @Nullable Segment newest() {
        return newest;
    }

    /** For the reader: the segment with the next tick, if that has arrived. */
    public @Nullable Segment current() {
        Segment segment = segments.first();
        while (segment != null && segment.endTick() <= nextTick) {
            segments.dropFirst();
            segment = segments.first();
        }
        return segment;
    }

    /** For the reader. */
    public void passTick() {
        long tick = nextTick;
        nextTick = tick + 1;
    }

    /** The first tick that the reader has not passed. */
    public long nextTick() {
        return nextTick;
    }

    /** The first tick that has not arrived. */
    public long endTick() {
        return endTick;
    }

    /** Whether the plan's last tick has arrived. */
    public boolean isComplete() {
        return complete;
    }

    /** The reader may be into a new segment before {@code endTick} shows it. */
    public long tickCount() {
        return Math.max(0, endTick - nextTick);
    }

    @Nullable
    Event firstEvent() {
        return events.first();
    }

    void dropFirstEvent() {
        events.dropFirst();
    }
}
