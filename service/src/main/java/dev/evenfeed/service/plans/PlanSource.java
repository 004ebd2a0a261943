package dev.evenfeed.service.plans;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.service.streams.PagedSource;
import dev.evenfeed.v1.StreamHeader;
import java.util.Iterator;

/** A stored plan, for {@code StreamPoints}. */
@Internal
public record PlanSource(ReadyPlan plan) implements PagedSource {
    @Override
    public StreamHeader header() {
        return plan.header();
    }

    @Override
    public Iterator<Segment> pagesFrom(long tick) {
        return plan.pagesFrom(tick);
    }

    @Override
    public Iterator<dev.evenfeed.v1.Segment> segments(long fromTick) {
        return SegmentOrder.usualFrom(fromTick).open(plan);
    }
}
