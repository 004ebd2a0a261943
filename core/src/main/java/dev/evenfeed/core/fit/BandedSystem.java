package dev.evenfeed.core.fit;

import dev.evenfeed.core.Internal;
import java.util.Arrays;

/** A symmetric positive definite system with three diagonals beside the main one, as cubic B-splines give. Reusable. */
@Internal
public final class BandedSystem {
    private static final int BAND = 4;

    /** Entry (i, i + k) is at {@code BAND * i + k}. */
    private double[] matrix = new double[0];

    private double[] values = new double[0];

    /** Starts a system of {@code size} unknowns with everything zero. */
    public void clear(int size) {
        if (values.length < size + BAND) {
            values = new double[size + size / 4 + BAND];
            matrix = new double[BAND * values.length];
        } else {
            Arrays.fill(values, 0, size + BAND, 0);
            Arrays.fill(matrix, 0, BAND * (size + BAND), 0);
        }
    }

    /** Adds the normal equations of one least-squares row: (r0, r1, r2, r3) . x[first..first + 3] = target. */
    public void addRow(int first, double r0, double r1, double r2, double r3, double target, double weight) {
        double[] m = matrix;
        int at = BAND * first;
        double w0 = weight * r0;
        double w1 = weight * r1;
        double w2 = weight * r2;
        double w3 = weight * r3;
        m[at] += w0 * r0;
        m[at + 1] += w0 * r1;
        m[at + 2] += w0 * r2;
        m[at + 3] += w0 * r3;
        m[at + 4] += w1 * r1;
        m[at + 5] += w1 * r2;
        m[at + 6] += w1 * r3;
        m[at + 8] += w2 * r2;
        m[at + 9] += w2 * r3;
        m[at + 12] += w3 * r3;
        values[first] += w0 * target;
        values[first + 1] += w1 * target;
        values[first + 2] += w2 * target;
        values[first + 3] += w3 * target;
    }

    /** Adds {@code stiffness} r r' to the matrix and {@code force} r to the right side, for a row of three. */
    public void addNarrowRow(int first, double r0, double r1, double r2, double stiffness, double force) {
        double[] m = matrix;
        int at = BAND * first;
        double w0 = stiffness * r0;
        double w1 = stiffness * r1;
        m[at] += w0 * r0;
        m[at + 1] += w0 * r1;
        m[at + 2] += w0 * r2;
        m[at + 4] += w1 * r1;
        m[at + 5] += w1 * r2;
        m[at + 8] += stiffness * r2 * r2;
        values[first] += force * r0;
        values[first + 1] += force * r1;
        values[first + 2] += force * r2;
    }

    public void addDiagonal(int index, double stiffness, double force) {
        matrix[BAND * index] += stiffness;
        values[index] += force;
    }

    /**
     * Solves for the unknowns in {@code [from, to)}, the others being zero, by Cholesky's method without roots. Returns
     * false if rounding has left the system without a positive pivot.
     */
    public boolean solve(int from, int to) {
        double[] m = matrix;
        for (int i = from; i < to; i++) {
            int at = BAND * i;
            if (!(m[at] > 0)) {
                return false;
            }
            double inverse = 1 / m[at];
            double l1 = m[at + 1] * inverse;
            double l2 = m[at + 2] * inverse;
            double l3 = m[at + 3] * inverse;
            m[at + 4] -= l1 * m[at + 1];
            m[at + 5] -= l1 * m[at + 2];
            m[at + 6] -= l1 * m[at + 3];
            m[at + 8] -= l2 * m[at + 2];
            m[at + 9] -= l2 * m[at + 3];
            m[at + 12] -= l3 * m[at + 3];
            values[i + 1] -= l1 * values[i];
            values[i + 2] -= l2 * values[i];
            values[i + 3] -= l3 * values[i];
            values[i] *= inverse;
            m[at + 1] = l1;
            m[at + 2] = l2;
            m[at + 3] = l3;
        }
        Arrays.fill(values, to, to + BAND - 1, 0);
        for (int i = to - 1; i >= from; i--) {
            int at = BAND * i;
            values[i] -= m[at + 1] * values[i + 1] + m[at + 2] * values[i + 2] + m[at + 3] * values[i + 3];
        }
        return true;
    }

    public double solution(int index) {
        return values[index];
    }
}
