package dev.evenfeed.service.plans;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.service.streams.EventRuns;
import dev.evenfeed.service.streams.SizedSegments;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** Segments of version 2, which are found by a tick and an event. */
final class Version2Cursor implements SegmentCursor {
    /** Where a segment starts. The event 0 stands for the first of the tick. */
    record Place(long tick, long event) {}

    private final String id;
    private final int maxBytes;
    private final @Nullable SizedSegments segments;
    private Place place;

    Version2Cursor(ReadyPlan plan, int maxBytes, Place from) {
        this.id = plan.id();
        this.maxBytes = maxBytes;
        this.place = from;
        Iterator<Segment> pages = plan.pagesFrom(from.tick());
        if (pages.hasNext()) {
            Segment page = pages.next();
            long firstOfPage = page.endEvent() - page.events().size();
            requireEvent(
                    from,
                    firstOfPage + EventRuns.countBefore(page.events(), from.tick()),
                    firstOfPage + EventRuns.countBefore(page.events(), from.tick() + 1));
            segments = new SizedSegments(page, pages, from.tick(), from.event(), maxBytes);
        } else {
            long count = plan.header().getEventTotals().getEventCount();
            requireEvent(from, count, count);
            segments = null;
        }
    }

    /** The tick has the events [first, end). A client that expects any other next has lost its place. */
    static void requireEvent(Place from, long first, long end) {
        if (from.event() != 0 && (from.event() < first || from.event() > end)) {
            throw new InvalidInputException(
                    "from_event",
                    from.event() + " does not go with from_tick " + from.tick() + ", where the next event is "
                            + (first == end ? String.valueOf(first) : "one from " + first + " to " + end)
                            + "; give the tick and the event that follow the last segment received");
        }
    }

    @Override
    public boolean hasNext() {
        return segments != null && segments.hasNext();
    }

    @Override
    public dev.evenfeed.v1.Segment next() {
        if (segments == null) {
            throw new NoSuchElementException();
        }
        dev.evenfeed.v1.Segment segment = segments.next();
        place = new Place(segment.getFirstTick() + segment.getTickCount(), segments.nextEvent());
        return segment;
    }

    @Override
    public String token() {
        return PageTokens.placeToken(id, maxBytes, place);
    }
}
