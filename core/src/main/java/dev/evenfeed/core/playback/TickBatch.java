package dev.evenfeed.core.playback;

import dev.evenfeed.core.InvalidInputException;
import java.util.Objects;

/**
 * Consecutive interpolation points, by column. The caller owns it and {@link Player#fill} overwrites it. The columns
 * mean what those of a {@link Tick} do, and rows count from 0 to {@link #size()}.
 */
public final class TickBatch {
    final int[] blocks;
    final double[] distances;
    final double[] parameters;
    final double[] feeds;
    final double[] x;
    final double[] y;
    final double[] z;
    final double[] a;
    final double[] b;
    final double[] c;

    /** Room for a segment's current records, so that it fills a batch without allocating. */
    final Polynomial[] polynomials = new Polynomial[Polynomial.KINDS];

    long firstTick;
    double periodS;
    boolean hasRotaryAxes;
    int size;

    public TickBatch(int capacity) {
        if (capacity < 1) {
            throw new InvalidInputException("capacity", capacity + " is not positive");
        }
        blocks = new int[capacity];
        distances = new double[capacity];
        parameters = new double[capacity];
        feeds = new double[capacity];
        x = new double[capacity];
        y = new double[capacity];
        z = new double[capacity];
        a = new double[capacity];
        b = new double[capacity];
        c = new double[capacity];
    }

    /** The number of the tick in row 0. */
    public long firstTick() {
        return firstTick;
    }

    public int size() {
        return size;
    }

    public double timeS(int row) {
        return (double) (firstTick + Objects.checkIndex(row, size)) * periodS;
    }

    public int block(int row) {
        return blocks[Objects.checkIndex(row, size)];
    }

    public double distanceMm(int row) {
        return distances[Objects.checkIndex(row, size)];
    }

    public double parameter(int row) {
        return parameters[Objects.checkIndex(row, size)];
    }

    public double feedMmPerS(int row) {
        return feeds[Objects.checkIndex(row, size)];
    }

    public double xMm(int row) {
        return x[Objects.checkIndex(row, size)];
    }

    public double yMm(int row) {
        return y[Objects.checkIndex(row, size)];
    }

    public double zMm(int row) {
        return z[Objects.checkIndex(row, size)];
    }

    public double aDeg(int row) {
        return rotary(a, row);
    }

    public double bDeg(int row) {
        return rotary(b, row);
    }

    public double cDeg(int row) {
        return rotary(c, row);
    }

    private double rotary(double[] column, int row) {
        Objects.checkIndex(row, size);
        return hasRotaryAxes ? column[row] : 0;
    }
}
