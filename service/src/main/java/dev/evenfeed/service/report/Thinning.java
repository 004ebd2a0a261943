package dev.evenfeed.service.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Thins a sequence of rows without losing a peak. It keeps the first and the last row, and of each slice of consecutive
 * rows those with the least and the greatest value in each watched column. No value is averaged or made up.
 */
final class Thinning {
    private final long sliceLength;
    private final int[] watched;
    private final boolean keepsLeast;
    private final SortedMap<Long, double[]> kept = new TreeMap<>();

    /** For each watched column, the slice's greatest row and then its least. */
    private final double[][] extremes;

    private final long[] extremeIndexes;
    private final double[] last;
    private long count;

    private Thinning(long rowCount, int sliceCount, int width, boolean keepsLeast, int... watched) {
        this.sliceLength = Math.max(1, (rowCount + sliceCount - 1) / sliceCount);
        this.watched = watched;
        this.keepsLeast = keepsLeast;
        extremes = new double[2 * watched.length][width];
        extremeIndexes = new long[extremes.length];
        last = new double[width];
    }

    /** For at most {@code rowCount} rows of {@code width} numbers. */
    static Thinning ofExtremes(long rowCount, int sliceCount, int width, int... watched) {
        return new Thinning(rowCount, sliceCount, width, true, watched);
    }

    /** For magnitudes, whose least values say nothing. */
    static Thinning ofPeaks(long rowCount, int sliceCount, int width, int... watched) {
        return new Thinning(rowCount, sliceCount, width, false, watched);
    }

    /** The row is copied. */
    void add(double[] row) {
        boolean startsSlice = count % sliceLength == 0;
        if (startsSlice && count > 0) {
            keepExtremes(kept);
        }
        for (int slot = 0; slot < extremes.length; slot++) {
            int column = watched[slot / 2];
            double held = extremes[slot][column];
            if (startsSlice || ((slot % 2 == 1 && keepsLeast) ? row[column] < held : row[column] > held)) {
                System.arraycopy(row, 0, extremes[slot], 0, row.length);
                extremeIndexes[slot] = count;
            }
        }
        System.arraycopy(row, 0, last, 0, row.length);
        if (count++ == 0) {
            keepLast();
        }
    }

    /** Keeps the row that was added last, whatever its values. */
    void keepLast() {
        kept.put(count - 1, last.clone());
    }

    /** The kept rows, in order. */
    List<double[]> rows() {
        SortedMap<Long, double[]> all = new TreeMap<>(kept);
        if (count > 0) {
            keepExtremes(all);
            all.put(count - 1, last.clone());
        }
        return new ArrayList<>(all.values());
    }

    private void keepExtremes(SortedMap<Long, double[]> into) {
        for (int slot = 0; slot < extremes.length; slot++) {
            into.put(extremeIndexes[slot], Arrays.copyOf(extremes[slot], last.length));
        }
    }
}
