package dev.evenfeed.core.playback;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.events.Event;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Cuts a plan's consecutive segments of version 2 anew, to a size in bytes or into the pages that a store keeps. */
@Internal
public final class SegmentCutter implements Iterator<SegmentCutter.Cut> {
    /** Any tick's records fit in this, and any event. */
    public static final int SMALLEST_LIMIT_BYTES = 2048;

    /** Each page but the last has this many of {@link Version1}'s units, so that those can be found by their number. */
    public static final int UNITS_PER_PAGE = 32;

    /** One segment, ready to be sent. {@code endEvent} is the index of the first event after it. */
    @SuppressWarnings("ArrayRecordComponent") // The bytes are handed on, and never compared.
    public record Cut(long firstTick, int tickCount, long endEvent, boolean last, byte[] bytes) {}

    private final Iterator<Segment> source;
    private final int maxBytes;
    private final int maxUnits;
    private final long fromTick;
    private final long fromEvent;
    private final SegmentReader reader = new SegmentReader();
    private final Queue<Event> events = new ArrayDeque<>();
    private @Nullable Segment entered;
    private long tick;
    private boolean ended;

    private SegmentCutter(Iterator<Segment> source, long fromTick, long fromEvent, int maxBytes, int maxUnits) {
        this.source = source;
        this.fromTick = fromTick;
        this.tick = fromTick;
        this.fromEvent = fromEvent;
        this.maxBytes = maxBytes;
        this.maxUnits = maxUnits;
    }

    /**
     * Segments of at most {@code maxBytes}, from a tick to the end.
     *
     * @param source from a segment that starts at or before {@code fromTick}, which must be one of the plan's ticks
     * @param fromEvent the events of {@code fromTick} with a lower index are left out
     */
    public static SegmentCutter bySize(Iterator<Segment> source, long fromTick, long fromEvent, int maxBytes) {
        return new SegmentCutter(source, fromTick, fromEvent, maxBytes, Integer.MAX_VALUE);
    }

    public static SegmentCutter intoPages(Iterator<Segment> wholePlan) {
        return new SegmentCutter(wholePlan, 0, 0, Integer.MAX_VALUE, UNITS_PER_PAGE);
    }

    @Override
    public boolean hasNext() {
        return !ended;
    }

    @Override
    public Cut next() {
        if (ended) {
            throw new NoSuchElementException();
        }
        long first = tick;
        Segment segment = reach();
        while (!events.isEmpty() && (events.element().tick() < first || isHad(events.element()))) {
            events.remove();
        }
        long firstEvent = nextEvent(segment);
        Version2Writer writer = new Version2Writer(first);
        Version1 units = new Version1();
        int unitCount = 0;
        while (!ended && tick - first < (long) UNITS_PER_PAGE * Version1.MAX_UNIT_TICKS) {
            segment = reach();
            unitCount += units.startsUnit(tick, reader.current) ? 1 : 0;
            if (unitCount > maxUnits || !addTick(writer)) {
                break;
            }
            tick = Math.min(reader.nextChange(), units.latestEnd());
            tick = events.isEmpty() ? tick : Math.min(tick, events.element().tick());
            ended = segment.isLast() && tick == segment.endTick();
        }
        if (tick == first) {
            writer = eventsAlone();
        }
        byte[] bytes = writer.finish(segment.header.over(first, tick, ended), firstEvent, segment.clockLimits());
        return new Cut(first, (int) (tick - first), nextEvent(segment), ended, bytes);
    }

    private boolean isHad(Event event) {
        return event.tick() == fromTick && event.index() < fromEvent;
    }

    private long nextEvent(Segment segment) {
        return events.isEmpty() ? segment.endEvent() : events.element().index();
    }

    /** Moves the reader to the current tick, and returns the segment that has it. */
    private Segment reach() {
        Segment segment = entered;
        while (segment == null || tick >= segment.endTick()) {
            Segment next = source.next();
            if (segment == null ? next.firstTick() > tick : !next.follows(segment)) {
                throw new CorruptSegmentException("its parts do not follow one another");
            }
            segment = next;
            reader.enter(segment);
            events.addAll(segment.events());
        }
        entered = segment;
        reader.skipTo(tick);
        return segment;
    }

    /** Adds the current tick with its events, or none of it. */
    private boolean addTick(Version2Writer writer) {
        for (Event event : events) {
            if (event.tick() > tick || writer.sizeBytes() > maxBytes) {
                break;
            }
            writer.add(event);
        }
        writer.add(tick, reader);
        if (writer.sizeBytes() > maxBytes) {
            return false;
        }
        writer.keep();
        while (!events.isEmpty() && events.element().tick() == tick) {
            events.remove();
        }
        return true;
    }

    private Version2Writer eventsAlone() {
        Version2Writer writer = new Version2Writer(tick);
        while (!events.isEmpty() && events.element().tick() == tick) {
            writer.add(events.element());
            if (writer.sizeBytes() > maxBytes) {
                break;
            }
            writer.keep();
            events.remove();
        }
        return writer;
    }
}
