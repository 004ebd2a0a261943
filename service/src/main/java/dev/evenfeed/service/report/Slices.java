package dev.evenfeed.service.report;

import java.util.Arrays;

/** Equal slices of a chart's width, each with the source of its first value. */
final class Slices {
    final double origin;
    final double width;
    final int count;

    /** -1 in a slice without a value. */
    final int[] blocks;

    final int[] lines;

    Slices(double origin, double width, int count) {
        this.origin = origin;
        this.width = width;
        this.count = count;
        blocks = new int[count];
        lines = new int[count];
        Arrays.fill(blocks, -1);
    }

    /** Of whole ticks, and at most so many. */
    static Slices ofTicks(long fromTick, long toTick, int most) {
        long width = (toTick - fromTick + most - 1) / most;
        return new Slices((double) fromTick, (double) width, (int) ((toTick - fromTick + width - 1) / width));
    }

    /** Outside the chart it is below 0, or the count. */
    int at(double x) {
        return (int) Math.max(-1, Math.min(count, Math.floor((x - origin) / width)));
    }

    void mark(int slice, int block, int line) {
        if (slice >= 0 && slice < count && blocks[slice] < 0) {
            blocks[slice] = block;
            lines[slice] = line;
        }
    }
}
