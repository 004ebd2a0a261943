package dev.evenfeed.core.playback;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FittedToolpath;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;

/**
 * A motion as segments of version 2 that allow no override yet, each made when it is asked for. It plays every tick on which
 * the tool moves. {@link SegmentCutter} gives them their size.
 */
@Internal
public final class SegmentPacker implements Iterator<Segment> {
    /** So that making one takes a few milliseconds. */
    private static final int PLAYED_TICKS = 1 << 13;

    private final PolynomialTrace trace;
    private final Segment.Header plan;
    private final List<Event> events;
    private final long tickCount;
    private final long toTick;
    private long tick;
    private int nextEvent;

    /** @param events all of the motion's, in order */
    public SegmentPacker(FittedToolpath path, FeedProfile profile, Period period, List<Event> events, long planTag) {
        this(path, profile, period, events, planTag, 0, profile.tickCount(period));
    }

    private SegmentPacker(
            FittedToolpath path,
            FeedProfile profile,
            Period period,
            List<Event> events,
            long planTag,
            long fromTick,
            long toTick) {
        this.events = events;
        tick = fromTick;
        this.toTick = toTick;
        trace = new PolynomialTrace(new PathTables(path), profile, period);
        tickCount = profile.tickCount(period);
        plan = new Segment.Header(
                planTag, 0, 0, period.seconds(), false, path.toolpath().hasRotaryAxes());
    }

    /** The ticks {@code [fromTick, toTick)}, without events, to be {@link Segment#placed} in a longer plan. */
    public static SegmentPacker ofPart(
            FittedToolpath path, FeedProfile profile, Period period, long fromTick, long toTick) {
        return new SegmentPacker(path, profile, period, List.of(), 0, fromTick, toTick);
    }

    @Override
    public boolean hasNext() {
        return tick < toTick;
    }

    @Override
    public Segment next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        long first = tick;
        long end = Math.min(toTick, first + Version1.MAX_UNIT_TICKS);
        int firstEvent = nextEvent;
        List<Polynomial> records = new ArrayList<>();
        List<Cue> cues = new ArrayList<>();
        Polynomial[] current = new Polynomial[Polynomial.KINDS];
        int line = -1;
        for (int played = 0; played < PLAYED_TICKS && tick < end; played++) {
            trace.moveTo(tick);
            for (Polynomial record : trace.current) {
                if (tick == first || (record.firstTick == tick && !record.sameAs(current[record.kind]))) {
                    records.add(record);
                    current[record.kind] = record;
                }
            }
            if (trace.sourceLine() != line) {
                line = trace.sourceLine();
                cues.add(new Cue.Line(tick, line));
            }
            if (takeEvents()) {
                cues.add(new Cue.Rest(tick));
            }
            tick = Math.min(end, trace.nextChange());
            tick = nextEvent < events.size()
                    ? Math.min(tick, events.get(nextEvent).tick())
                    : tick;
        }
        return new Segment(
                plan.over(first, tick, tick == tickCount),
                records,
                new Segment.Cues(firstEvent, events.subList(firstEvent, nextEvent), cues, ClockLimits.FIXED));
    }

    /** Passes the events of the current tick, and returns whether one waits. */
    private boolean takeEvents() {
        boolean waits = false;
        for (; nextEvent < events.size() && events.get(nextEvent).tick() <= tick; nextEvent++) {
            waits |= events.get(nextEvent).waits();
        }
        return waits;
    }
}
