package dev.evenfeed.core.playback;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.feed.Period;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Walks forward through segments, a tick or a change at a time. It allocates nothing. For one thread. */
@Internal
public final class SegmentReader {
    /** By kind. That of the rotary axes is null without them. */
    final Polynomial[] current = new Polynomial[Polynomial.KINDS];

    private List<Polynomial> records = List.of();
    private List<Cue> cues = List.of();
    private double periodS;
    private long endTick;
    private int nextRecord;
    private int nextCue;
    private long tick;
    private int sourceLine;
    private @Nullable RateBounds bounds;
    private long restTick = -1;

    /** Goes to just before a segment's first tick. */
    public void enter(Segment segment) {
        records = segment.records;
        cues = segment.cues();
        periodS = segment.periodS();
        endTick = segment.endTick();
        nextRecord = 0;
        nextCue = 0;
    }

    /** The first tick after the segment that was entered; 0 before any. */
    public long endTick() {
        return endTick;
    }

    /** Takes in the records up to a tick of the segment. */
    public void skipTo(long to) {
        tick = to;
        for (; nextRecord < records.size() && records.get(nextRecord).firstTick <= to; nextRecord++) {
            current[records.get(nextRecord).kind] = records.get(nextRecord);
        }
        for (; nextCue < cues.size() && cues.get(nextCue).tick() <= to; nextCue++) {
            Cue cue = cues.get(nextCue);
            if (cue instanceof Cue.Line line) {
                sourceLine = line.sourceLine();
            } else if (cue instanceof Cue.Bounds next) {
                bounds = next.bounds();
            } else {
                restTick = cue.tick();
            }
        }
    }

    /** The next tick that has a record, or else the segment's end. */
    public long nextChange() {
        return Math.min(
                nextRecord < records.size() ? records.get(nextRecord).firstTick : endTick,
                nextCue < cues.size() ? cues.get(nextCue).tick() : endTick);
    }

    /** Whether the tool stays where it is until {@link #nextChange}. */
    public boolean standsStill() {
        return current[Polynomial.FEED].degree() == 0;
    }

    /** Whether an event waits at this tick. */
    public boolean rests() {
        return restTick == tick;
    }

    public int sourceLine() {
        return sourceLine;
    }

    /** Null if the plan allows no override. */
    public @Nullable RateBounds bounds() {
        return bounds;
    }

    public int block() {
        return current[Polynomial.MAP].block;
    }

    /** Writes this tick's x, y, z, a, b, c, distance, parameter and feed, with the bits of {@link Segment#fill}. */
    public void evaluate(double[] out) {
        Polynomial feed = current[Polynomial.FEED];
        Polynomial map = current[Polynomial.MAP];
        double t = feed.local(Period.timeOf(tick, periodS));
        double s = feed.value(0, t);
        double u = map.value(0, map.local(s));
        current[Polynomial.LINEAR].place(u, out, 0);
        if (current[Polynomial.ROTARY] != null) {
            current[Polynomial.ROTARY].place(u, out, 3);
        }
        out[6] = s;
        out[7] = u;
        out[8] = feed.slope(0, t);
    }
}
