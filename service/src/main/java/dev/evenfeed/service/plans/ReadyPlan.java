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
 * of version 2 each stored segment is a page; in one of version 1 it is a unit.
 */
@Internal
public final class ReadyPlan {
    private final PlanStore store;
    private final StoredPlan stored;
    private final StreamHeader header;
    private final long segmentCount;
    private final int segmentsPerPage;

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
        this.segmentCount = stored.segmentCount();
        this.segmentsPerPage = header.hasEventTotals() ? 1 : UNITS_PER_PAGE;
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
        return (segmentCount + segmentsPerPage - 1) / segmentsPerPage;
    }

    /** May read the last page. */
    long unitCount() {
        return version() == 1
                ? segmentCount
                : (segmentCount - 1) * UNITS_PER_PAGE + units(segmentCount - 1).size();
    }

    /** The page that holds a tick, or the count of pages for the tick after the last. */
    long pageAt(long tick) {
        StreamOrder.requireTick(header, tick);
        if (tick == header.getTickCount()) {
            return pageCount();
        }
        return tick == 0 ? 0 : store.segmentIndexAt(stored, tick) / segmentsPerPage;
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
                List<Segment> rows = segments(index);
                Segment page = version() == 1 ? join(rows) : rows.get(0);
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
            return segments(page);
        }
        List<Segment> units = Version1.units(segments(page).get(0));
        if (page == pageCount() - 1 ? units.size() > UNITS_PER_PAGE : units.size() != UNITS_PER_PAGE) {
            throw corrupt("its stored segment " + page + " has " + units.size() + " segments of version 1");
        }
        return units;
    }

    Segment join(List<Segment> units) {
        return checked(() -> Version1.join(units));
    }

    CorruptPlanException lacks(long tick) {
        return corrupt("no stored segment holds tick " + tick);
    }

    static boolean holds(Segment segment, long tick) {
        return segment.firstTick() <= tick && tick < segment.endTick();
    }

    private List<Segment> segments(long page) {
        return store.segments(stored, page * segmentsPerPage, segmentsPerPage).stream()
                .map(this::verified)
                .toList();
    }

    private Segment verified(PlanStore.StoredSegment row) {
        Segment segment = checked(() -> Segment.parse(row.bytes().toByteArray()));
        if (segment.planTag() != PlanIds.tag(stored.id())
                || segment.version() != version()
                || segment.tickCount() == 0
                || segment.firstTick() != row.firstTick()
                || segment.isLast() != (row.index() == segmentCount - 1)
                || segment.isLast() != (segment.endTick() == header.getTickCount())
                || (segment.isLast()
                        && segment.endEvent() != header.getEventTotals().getEventCount())) {
            throw corrupt("its stored segment " + row.index() + " is out of place");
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
