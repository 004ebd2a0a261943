package dev.evenfeed.service.plans;

import static dev.evenfeed.core.playback.SegmentCutter.UNITS_PER_PAGE;

import com.google.protobuf.UnsafeByteOperations;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.playback.Segment;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;

/** Numbered segments of version 1. With k units to a segment, segment n is the units [n k, (n + 1) k) joined. */
final class Version1Cursor implements SegmentCursor {
    private final ReadyPlan plan;
    private final int unitsEach;
    private long index;
    private boolean ended;
    private long page = -1;
    private List<Segment> unitsOfPage = List.of();

    private Version1Cursor(ReadyPlan plan, int unitsEach) {
        this.plan = plan;
        this.unitsEach = unitsEach;
    }

    static long segmentCount(ReadyPlan plan, int unitsEach) {
        return (plan.unitCount() + unitsEach - 1) / unitsEach;
    }

    static Version1Cursor atTick(ReadyPlan plan, int unitsEach, long tick) {
        Version1Cursor cursor = new Version1Cursor(plan, unitsEach);
        long page = plan.pageAt(tick);
        if (page == plan.pageCount()) {
            cursor.ended = true;
            return cursor;
        }
        List<Segment> units = cursor.unitsOf(page);
        for (int unit = 0; unit < units.size(); unit++) {
            if (ReadyPlan.holds(units.get(unit), tick)) {
                cursor.index = (page * UNITS_PER_PAGE + unit) / unitsEach;
                return cursor;
            }
        }
        throw plan.lacks(tick);
    }

    static Version1Cursor atSegment(ReadyPlan plan, int unitsEach, long index) {
        Version1Cursor cursor = new Version1Cursor(plan, unitsEach);
        cursor.index = index;
        // Up to the last page's first unit, no page need be read to know that the segment exists.
        if (index < 0 || index > (plan.pageCount() - 1) * UNITS_PER_PAGE / unitsEach) {
            long count = segmentCount(plan, unitsEach);
            if (index < 0 || index > count) {
                throw new InvalidInputException(
                        "from_segment",
                        index + " is out of range; at this size the plan has " + count + " segments, counted from 0");
            }
            cursor.ended = index == count;
        }
        return cursor;
    }

    @Override
    public boolean hasNext() {
        return !ended;
    }

    @Override
    public dev.evenfeed.v1.Segment next() {
        if (ended) {
            throw new NoSuchElementException();
        }
        List<Segment> units = new ArrayList<>();
        for (long unit = index * unitsEach; units.size() < unitsEach && !ended; unit++) {
            Segment next = unitsOf(unit / UNITS_PER_PAGE).get((int) (unit % UNITS_PER_PAGE));
            units.add(next);
            ended = next.isLast();
        }
        Segment segment = plan.join(units);
        return dev.evenfeed.v1.Segment.newBuilder()
                .setIndex(index++)
                .setFirstTick(segment.firstTick())
                .setTickCount(segment.tickCount())
                .setData(UnsafeByteOperations.unsafeWrap(segment.toBytes()))
                .setLast(segment.isLast())
                .build();
    }

    @Override
    public String token() {
        return PageTokens.segmentToken(plan.id(), unitsEach, index);
    }

    private List<Segment> unitsOf(long wanted) {
        if (wanted != page) {
            unitsOfPage = plan.units(wanted);
            page = wanted;
        }
        return unitsOfPage;
    }
}
