package dev.evenfeed.core;

import java.util.Arrays;

/** A growing list of doubles, unboxed. */
@Internal
public final class Doubles {
    private double[] values = new double[16];
    private int size;

    public void add(double value) {
        if (size == values.length) {
            values = Arrays.copyOf(values, 2 * size);
        }
        values[size++] = value;
    }

    /** Appends {@code source[from..to)}. */
    public void add(double[] source, int from, int to) {
        int grown = size + to - from;
        if (grown > values.length) {
            values = Arrays.copyOf(values, Math.max(grown, 2 * size));
        }
        System.arraycopy(source, from, values, size, to - from);
        size = grown;
    }

    public double get(int index) {
        return values[index];
    }

    public double last() {
        return values[size - 1];
    }

    public int size() {
        return size;
    }

    /** Drops the last {@code count} values. */
    public void drop(int count) {
        size -= count;
    }

    public double[] toArray() {
        return Arrays.copyOf(values, size);
    }
}
