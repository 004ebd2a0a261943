package dev.evenfeed.service.plans;

import static dev.evenfeed.core.playback.SegmentCutter.UNITS_PER_PAGE;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.playback.CorruptSegmentException;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.Version1;
import dev.evenfeed.service.refusals.Refusal;
import dev.evenfeed.service.refusals.RefusedException;
import dev.evenfeed.service.store.CorruptPlanException;
import dev.evenfeed.service.store.PlanStore;
import dev.evenfeed.service.store.StoredPlan;
import dev.evenfeed.service.streams.StreamOrder;
import dev.evenfeed.service.streams.UnseenEvents;
import dev.evenfeed.v1.Plan;
import dev.evenfeed.v1.StreamHeader;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Supplier;

/**
 * Reads a ready plan in verified pages, one to a query. Page p holds {@link Version1}'s units [32 p, 32 p + 32). In a plan
 * of version 2 each stored part is a page; in one of version 1 it is a unit.
 */
@Internal
public final class ReadyPlan {
    private final PlanStore store;
    private final StoredPlan stored;
    private final StreamHeader header;
    private final long partCount;
    private final int partsPerPage;

    /** Refuses a plan that is not ready. */
    public ReadyPlan(PlanStore store, StoredPlan stored) {
        String name = "plan " + stored.id();
        if (!stored.state().isFinal()) {
            throw new RefusedException(Refusal.PLAN_NOT_READY, name + " is not ready yet; watch it until it is");
        }
        Plan plan = PlanMapper.toMessage(stored);
        if (plan.hasFailure()) {
            String cause = plan.getFailure().getMessage();
            throw new RefusedException(Refusal.PLAN_FAILED, name + " has failed: " + cause);
        }
        this.store = store;
        this.stored = stored;
        this.header = UnseenEvents.withoutWarning(plan.getHeader());
        this.partCount = stored.partCount();
        this.partsPerPage = header.hasEventTotals() ? 1 : UNITS_PER_PAGE;
    }

    /** As a client gets it that knows of events. */
    public StreamHeader header() {
        return header;
    }

    String id() {
        return stored.id();
    }

    /** That of the segments which it is stored as. */
    int version() {
        return header.hasEventTotals() ? 2 : 1;
    }

    long pageCount() {
        return (partCount + partsPerPage - 1) / partsPerPage;
    }

    /** May read the last page. */
    long unitCount() {
        return version() == 1
                ? partCount
                : (partCount - 1) * UNITS_PER_PAGE + units(partCount - 1).size();
    }

    /** The page that holds a tick, or the count of pages for the tick after the last. */
    long pageAt(long tick) {
        StreamOrder.requireTick(header, tick);
        if (tick == header.getTickCount()) {
            return pageCount();
        }
        return tick == 0 ? 0 : store.partIndexAt(stored, tick) / partsPerPage;
    }

    /** The pages from the one that holds a tick to the last, each read when it is asked for. */
    Iterator<Segment> pagesFrom(long tick) {
        long first = pageAt(tick);
        return new Iterator<>() {
            private long index = first;
            private long nextTick = tick;

            @Override
            public boolean hasNext() {
                return index < pageCount();
            }

            @Override
            public Segment next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                List<Segment> parts = parts(index);
                Segment page = version() == 1 ? join(parts) : parts.get(0);
                if (index == first ? !holds(page, nextTick) : page.firstTick() != nextTick) {
                    throw lacks(nextTick);
                }
                index++;
                nextTick = page.endTick();
                return page;
            }
        };
    }

    List<Segment> units(long page) {
        if (version() == 1) {
            return parts(page);
        }
        List<Segment> units = Version1.units(parts(page).get(0));
        if (page == pageCount() - 1 ? units.size() > UNITS_PER_PAGE : units.size() != UNITS_PER_PAGE) {
            throw corrupt("its part " + page + " has " + units.size() + " segments of version 1");
        }
        return units;
    }

    Segment join(List<Segment> units) {
        return checked(() -> Version1.join(units));
    }

    CorruptPlanException lacks(long tick) {
        return corrupt("no part holds tick " + tick);
    }

    static boolean holds(Segment segment, long tick) {
        return segment.firstTick() <= tick && tick < segment.endTick();
    }

    private List<Segment> parts(long page) {
        return store.parts(stored, page * partsPerPage, partsPerPage).stream()
                .map(this::verified)
                .toList();
    }

    private Segment verified(PlanStore.Part part) {
        Segment segment = checked(() -> Segment.parse(part.bytes().toByteArray()));
        if (segment.planTag() != PlanIds.tag(stored.id())
                || segment.version() != version()
                || segment.tickCount() == 0
                || segment.firstTick() != part.firstTick()
                || segment.isLast() != (part.index() == partCount - 1)
                || segment.isLast() != (segment.endTick() == header.getTickCount())
                || (segment.isLast()
                        && segment.endEvent() != header.getEventTotals().getEventCount())) {
            throw corrupt("its part " + part.index() + " is out of place");
        }
        return segment;
    }

    private Segment checked(Supplier<Segment> step) {
        try {
            return step.get();
        } catch (CorruptSegmentException e) {
            throw corrupt(String.valueOf(e.getMessage()));
        }
    }

    private CorruptPlanException corrupt(String damage) {
        return new CorruptPlanException(stored.id(), damage);
    }
}
