package dev.evenfeed.core.live;

import dev.evenfeed.core.playback.RateBounds;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.SegmentReader;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The four ticks around a player's clock, as control points of a uniform cubic B-spline. The clock is between the second
 * and the third. A tick on which the tool must stand is taken three times, so that the spline rests on it.
 */
final class ControlPoints {
    static final int COUNT = 4;

    /** One control point. */
    static final class Slot {
        final double[] values = new double[LivePoint.VALUES];
        long tick;
        int block;
        int sourceLine;

        @Nullable
        RateBounds bounds;

        /** Which of a tick's three copies this is, from 1; 0 if the tick is taken once. */
        int copy;

        boolean waits;
        boolean last;

        /** Whether the tool stands on this tick when the clock is here. */
        boolean isStop() {
            return copy == 2;
        }
    }

    private final SegmentQueue queue;
    private final SegmentReader reader = new SegmentReader();
    private final Slot[] slots = new Slot[COUNT];
    private boolean inLastSegment;

    ControlPoints(SegmentQueue queue) {
        this.queue = queue;
        Arrays.setAll(slots, slot -> new Slot());
    }

    /** The one that the clock has last passed. */
    Slot passed() {
        return slots[1];
    }

    Slot newest() {
        return slots[COUNT - 1];
    }

    /** Drops the oldest and takes in the next control point; false if its tick has not arrived. */
    boolean shift() {
        Slot before = newest();
        if (before.copy != 1 && before.copy != 2 && !before.last) {
            return shiftTick();
        }
        Slot slot = rotate();
        System.arraycopy(before.values, 0, slot.values, 0, LivePoint.VALUES);
        slot.tick = before.tick;
        slot.block = before.block;
        slot.sourceLine = before.sourceLine;
        slot.bounds = before.bounds;
        slot.copy = before.copy + 1;
        slot.waits = before.waits;
        slot.last = before.last;
        return true;
    }

    /** As {@link #shift}, but takes no tick twice. */
    boolean shiftTick() {
        long tick = queue.nextTick();
        if (tick >= reader.endTick()) {
            Segment segment = queue.current();
            if (segment == null) {
                return false;
            }
            reader.enter(segment);
            inLastSegment = segment.isLast();
        }
        reader.skipTo(tick);
        queue.passTick();
        Slot slot = rotate();
        reader.evaluate(slot.values);
        slot.tick = tick;
        slot.block = reader.block();
        slot.sourceLine = reader.sourceLine();
        slot.bounds = reader.bounds();
        slot.waits = reader.rests();
        slot.last = inLastSegment && tick + 1 == reader.endTick();
        slot.copy = tick == 0 || slot.waits || slot.last ? 1 : 0;
        return true;
    }

    /** Whether the spline stays in one place until the next control point. */
    boolean standStill() {
        for (int i = 0; i <= LivePoint.DISTANCE; i++) {
            double value = slots[0].values[i];
            if (slots[1].values[i] != value || slots[2].values[i] != value || slots[3].values[i] != value) {
                return false;
            }
        }
        return true;
    }

    /** Writes the spline's values at a phase from 0 to 1. {@code ticksPerS} is the clock's speed. */
    void evaluate(double phase, double ticksPerS, double[] out) {
        double rest = 1 - phase;
        double first = rest * rest * rest / 6;
        double third = (1 + 3 * phase * (1 + phase * rest)) / 6;
        double fourth = phase * phase * phase / 6;
        double[] p0 = slots[0].values;
        double[] p1 = slots[1].values;
        double[] p2 = slots[2].values;
        double[] p3 = slots[3].values;
        // As offsets from one point, so that equal points give that very point.
        for (int i = 0; i <= LivePoint.DISTANCE; i++) {
            out[i] = p1[i] + (first * (p0[i] - p1[i]) + third * (p2[i] - p1[i]) + fourth * (p3[i] - p1[i]));
        }
        int s = LivePoint.DISTANCE;
        double step = rest * rest / 2 * (p1[s] - p0[s])
                + (0.5 + phase * rest) * (p2[s] - p1[s])
                + phase * phase / 2 * (p3[s] - p2[s]);
        out[LivePoint.FEED] = step * ticksPerS;
        int u = LivePoint.PARAMETER;
        out[u] = slots[1].block == slots[2].block ? p1[u] + phase * (p2[u] - p1[u]) : p1[u];
    }

    private Slot rotate() {
        Slot oldest = slots[0];
        slots[0] = slots[1];
        slots[1] = slots[2];
        slots[2] = slots[3];
        slots[3] = oldest;
        return oldest;
    }
}
