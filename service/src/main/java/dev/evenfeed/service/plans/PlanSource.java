package dev.evenfeed.service.plans;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.service.streams.EventRuns;
import dev.evenfeed.service.streams.Playback;
import dev.evenfeed.service.streams.StreamSource;
import dev.evenfeed.v1.StreamHeader;
import java.util.Iterator;
import java.util.List;

/** A stored plan, for {@code StreamPoints}. */
@Internal
public record PlanSource(ReadyPlan plan) implements StreamSource {
    @Override
    public StreamHeader header() {
        return plan.header();
    }

    @Override
    public Playback playback(long fromTick, int batchSize) {
        return new PlanPlayback(plan, fromTick, batchSize);
    }

    /** A run for each page, until the last event is found. */
    @Override
    public Iterator<List<Event>> events(long fromTick) {
        Iterator<Segment> pages = plan.pagesFrom(fromTick);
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

    @Override
    public Iterator<dev.evenfeed.v1.Segment> segments(long fromTick) {
        return SegmentOrder.usualFrom(fromTick).open(plan);
    }
}
