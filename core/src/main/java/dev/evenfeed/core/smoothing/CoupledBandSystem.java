package dev.evenfeed.core.smoothing;

import static dev.evenfeed.core.smoothing.CubicSpline.ORDER;

import java.util.Arrays;

/** A symmetric positive definite system in the control points of a cubic spline, all channels together. Reusable. */
final class CoupledBandSystem {
    /** A tiny span at speed is stiffer than doubles can tell from rigid. The unknowns are steps, so this moves no optimum. */
    private static final double PIVOT_MARGIN = 1e-13;

    final int channels;
    private final int size;
    private final int band;

    /** Entry (i, i + k) is at {@code band * i + k}. */
    private final double[] matrix;

    /** The right side, and after {@link #solve} the solution. Channel c of point p is at {@code channels * p + c}. */
    final double[] values;

    CoupledBandSystem(int pointCount, int channels) {
        this.channels = channels;
        size = pointCount * channels;
        band = ORDER * channels;
        matrix = new double[band * (size + band)];
        values = new double[size + band];
    }

    void clear() {
        Arrays.fill(matrix, 0);
        Arrays.fill(values, 0);
    }

    /** Adds a block over the four points of a span, row by row and read above its diagonal, to the first channels. */
    void addToFirst(int count, int span, double[] block) {
        for (int i = 0; i < ORDER; i++) {
            for (int j = i; j < ORDER; j++) {
                for (int channel = 0; channel < count; channel++) {
                    matrix[band * (channels * (span + i) + channel) + channels * (j - i)] += block[ORDER * i + j];
                }
            }
        }
    }

    /** Adds w w' times a stiffness to one channel, for weights on the four points of a span. */
    void addToChannel(int span, double[] weights, int channel, double stiffness) {
        for (int i = 0; i < ORDER; i++) {
            for (int j = i; j < ORDER; j++) {
                matrix[band * (channels * (span + i) + channel) + channels * (j - i)] +=
                        stiffness * weights[i] * weights[j];
            }
        }
    }

    /** Adds r r' times a stiffness and r times a force, for a row r over the four points of a span and their channels. */
    void addRow(int span, double[] row, double stiffness, double force) {
        for (int i = 0; i < band; i++) {
            if (row[i] == 0) {
                continue;
            }
            double factor = stiffness * row[i];
            int at = band * (channels * span + i) - i;
            for (int j = i; j < band; j++) {
                matrix[at + j] += factor * row[j];
            }
            values[channels * span + i] += force * row[i];
        }
    }

    /** As {@link #addRow}, for a row that is zero but in one channel and in the last. */
    void addRowOfTwo(int span, int channel, double[] own, double[] last, double stiffness, double force) {
        int apart = channels - 1 - channel;
        for (int i = 0; i < ORDER; i++) {
            int unknown = channels * (span + i) + channel;
            int at = band * unknown;
            int lastAt = band * (unknown + apart);
            double ownFactor = stiffness * own[i];
            double lastFactor = stiffness * last[i];
            matrix[at] += ownFactor * own[i];
            matrix[at + apart] += ownFactor * last[i];
            matrix[lastAt] += lastFactor * last[i];
            for (int j = i + 1, k = channels; j < ORDER; j++, k += channels) {
                matrix[at + k] += ownFactor * own[j];
                matrix[at + k + apart] += ownFactor * last[j];
                matrix[lastAt + k - apart] += lastFactor * own[j];
                matrix[lastAt + k] += lastFactor * last[j];
            }
            values[unknown] += force * own[i];
            values[unknown + apart] += force * last[i];
        }
    }

    /** Adds a force on one channel to the right side. */
    void push(int span, double[] weights, int at, int channel, double force) {
        int first = channels * span + channel;
        values[first] += force * weights[at];
        values[first + channels] += force * weights[at + 1];
        values[first + 2 * channels] += force * weights[at + 2];
        values[first + 3 * channels] += force * weights[at + 3];
    }

    /**
     * Solves by Cholesky's method without roots, with the fixed unknowns at zero. Returns false if rounding has left the
     * system without a positive pivot.
     */
    boolean solve(boolean[] fixed) {
        for (int i = 0; i < size; i++) {
            matrix[band * i] *= 1 + PIVOT_MARGIN;
        }
        for (int i = 0; i < size; i++) {
            int at = band * i;
            if (fixed[i]) {
                Arrays.fill(matrix, at, at + band, 0);
                values[i] = 0;
                continue;
            }
            if (!(matrix[at] > 0)) {
                return false;
            }
            double inverse = 1 / matrix[at];
            eliminate(i, inverse);
            values[i] *= inverse;
        }
        Arrays.fill(values, size, values.length, 0);
        for (int i = size - 1; i >= 0; i--) {
            double value = values[i];
            for (int k = 1; k < band; k++) {
                value -= matrix[band * i + k] * values[i + k];
            }
            values[i] = value;
        }
        return true;
    }

    /** Takes an unknown out of the rows below it. Their loops are short, so two rows share one. */
    private void eliminate(int unknown, double inverse) {
        int at = band * unknown;
        // The row ends with the last channel of the third point after its own.
        int end = band - unknown % channels;
        for (int k = 1; k < end; k += 2) {
            double factor = matrix[at + k] * inverse;
            int below = band * (unknown + k) - k;
            matrix[below + k] -= factor * matrix[at + k];
            values[unknown + k] -= factor * values[unknown];
            matrix[at + k] = factor;
            if (k + 1 < end) {
                double nextFactor = matrix[at + k + 1] * inverse;
                int nextBelow = below + band - 1;
                for (int j = k + 1; j < end; j++) {
                    double entry = matrix[at + j];
                    matrix[below + j] -= factor * entry;
                    matrix[nextBelow + j] -= nextFactor * entry;
                }
                values[unknown + k + 1] -= nextFactor * values[unknown];
                matrix[at + k + 1] = nextFactor;
            }
        }
    }
}
