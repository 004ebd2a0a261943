package dev.evenfeed.service.streams;

import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.playback.Fluctuation;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.SegmentMeter;
import dev.evenfeed.core.playback.TickBatch;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Plays a motion with one of its pages in memory. */
final class PagePlayback implements Playback {
    private final Iterator<Segment> pages;
    private final TickBatch batch;
    private final SegmentMeter meter = new SegmentMeter();
    private long nextTick;
    private @Nullable Segment page;

    /** The first of the pages holds {@code fromTick}. */
    PagePlayback(Iterator<Segment> pages, long fromTick, int batchSize) {
        this.pages = pages;
        this.batch = new TickBatch(batchSize);
        this.nextTick = fromTick;
    }

    @Override
    public @Nullable TickBatch next() {
        if (page == null || nextTick == page.endTick()) {
            if (!pages.hasNext()) {
                return null;
            }
            page = pages.next();
        }
        nextTick += page.fill(nextTick, batch);
        meter.add(page, batch);
        return batch;
    }

    @Override
    public List<Event> events() {
        return page == null ? List.of() : EventRuns.between(page.events(), batch.firstTick(), nextTick);
    }

    @Override
    public Fluctuation path() {
        return meter.path();
    }

    @Override
    public Fluctuation chord() {
        return meter.chord();
    }
}
