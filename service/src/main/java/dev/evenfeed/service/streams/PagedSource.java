package dev.evenfeed.service.streams;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.playback.Segment;
import java.util.Iterator;
import java.util.List;

/** A motion that is kept as pages, in the store or in a temporary file. One page at a time is in memory. */
@Internal
public interface PagedSource extends StreamSource {
    /** The pages from the one that holds a tick to the last; none for the tick after the last. */
    Iterator<Segment> pagesFrom(long tick);

    @Override
    default Playback playback(long fromTick, int batchSize) {
        return new PagePlayback(pagesFrom(fromTick), fromTick, batchSize);
    }

    /** A run for each page, until the last event is found. */
    @Override
    default Iterator<List<Event>> events(long fromTick) {
        Iterator<Segment> pages = pagesFrom(fromTick);
        return new Iterator<>() {
            private long nextEvent;

            @Override
            public boolean hasNext() {
                return pages.hasNext() && nextEvent < header().getEventTotals().getEventCount();
            }

            @Override
            public List<Event> next() {
                Segment page = pages.next();
                nextEvent = page.endEvent();
                return EventRuns.between(page.events(), fromTick, page.endTick());
            }
        };
    }
}
