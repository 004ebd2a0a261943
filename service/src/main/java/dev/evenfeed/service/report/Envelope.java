package dev.evenfeed.service.report;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The least, mean and greatest value of a quantity in each slice, so no peak is lost. A slice without a value has NaN. */
final class Envelope {
    final double[] least;
    final double[] most;

    private final Slices slices;
    private final double[] sums;
    private final double[] weights;

    Envelope(Slices slices) {
        this.slices = slices;
        least = new double[slices.count];
        Arrays.fill(least, Double.NaN);
        most = least.clone();
        sums = new double[slices.count];
        weights = new double[slices.count];
    }

    /** A value that is not finite, or is outside the slices, is left out. */
    void add(int slice, double value) {
        add(slice, value, 1);
    }

    /** The same value at every tick of {@code [fromTick, toTick)}. */
    void addRun(long fromTick, long toTick, double value) {
        int last = slices.at((double) (toTick - 1));
        for (int slice = slices.at((double) fromTick); slice <= last; slice++) {
            double start = slices.origin + slice * slices.width;
            add(slice, value, Math.min((double) toTick, start + slices.width) - Math.max((double) fromTick, start));
        }
    }

    double[] means() {
        return IntStream.range(0, sums.length)
                .mapToDouble(slice -> sums[slice] / weights[slice])
                .toArray();
    }

    /** The greatest size of any value; 0 without one. */
    double peak() {
        return Math.max(top(most, 1), top(least, -1));
    }

    /** From the least value to the greatest; 0 without one. */
    double range() {
        return Math.max(0, extreme(most, 1) + extreme(least, -1));
    }

    /** The share of its range that a slice covers, on average. */
    double ink() {
        return IntStream.range(0, sums.length)
                        .filter(slice -> weights[slice] > 0)
                        .mapToDouble(slice -> most[slice] - least[slice])
                        .average()
                        .orElse(0)
                / Math.max(range(), Double.MIN_NORMAL);
    }

    private void add(int slice, double value, double weight) {
        if (slice >= 0 && slice < slices.count && weight > 0 && Double.isFinite(value)) {
            least[slice] = least[slice] <= value ? least[slice] : value;
            most[slice] = most[slice] >= value ? most[slice] : value;
            sums[slice] += weight * value;
            weights[slice] += weight;
        }
    }

    private static double top(double[] values, int sign) {
        return Math.max(0, extreme(values, sign));
    }

    private static double extreme(double[] values, int sign) {
        return Arrays.stream(values)
                .filter(Double::isFinite)
                .map(value -> sign * value)
                .max()
                .orElse(Double.NEGATIVE_INFINITY);
    }
}
