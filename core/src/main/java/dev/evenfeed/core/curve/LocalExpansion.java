package dev.evenfeed.core.curve;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Numbers;

/**
 * One span of a curve as polynomials about a chosen place: C(centre + halfWidth t) = origin + A(t) / w(t).
 *
 * <p>It runs de Boor's recurrence with t left as a symbol, so the coefficients come straight from the control points.
 * The origin is the curve's own point at the centre, which keeps A small: neither a far-off curve nor a heavy weight
 * nor a run of repeated points costs digits. The same recurrence on absolute values bounds the rounding error.
 *
 * <p>An instance is a reusable workspace for one thread.
 */
@Internal
public final class LocalExpansion {
    /** The component that holds w; 0 to 2 hold A. */
    public static final int WEIGHT = 3;

    private static final int COMPONENTS = 4;

    private final NurbsCurve curve;
    private final int degree;
    private final int rowLength;
    private final double[] origin = new double[NurbsCurve.LINEAR_AXES];

    /** Row j holds a polynomial, four components to each power. */
    private final double[] rows;

    /** Per row: the value and the slope at t = 1 of the absolute-value recurrence, for A and then for w. */
    private final double[] sizes;

    private final double[] basis;
    private boolean rational;

    public LocalExpansion(NurbsCurve curve) {
        this.curve = curve;
        degree = curve.degree;
        rowLength = COMPONENTS * (degree + 1);
        rows = new double[rowLength * (degree + 1)];
        sizes = new double[rowLength];
        basis = new double[degree + 1];
    }

    /** Expands the three axes from {@code firstAxis} on. */
    public void expand(int span, double centre, double halfWidth, int firstAxis) {
        load(span, centre, firstAxis);
        double[] knots = curve.knots;
        for (int level = 1; level <= degree; level++) {
            for (int row = degree; row >= level; row--) {
                double left = knots[span - degree + row];
                double right = knots[span + row + 1 - level];
                double scale = 1 / (right - left);
                blend(row, level, (right - centre) * scale, (centre - left) * scale, halfWidth * scale);
            }
        }
        if (!rational) {
            for (int power = 0; power <= degree; power++) {
                rows[degree * rowLength + COMPONENTS * power + WEIGHT] = power == 0 ? 1 : 0;
            }
        }
    }

    /** Whether w varies; if not, it is exactly 1. */
    public boolean rational() {
        return rational;
    }

    public double origin(int axis) {
        return origin[axis];
    }

    public double coefficient(int component, int power) {
        return rows[degree * rowLength + COMPONENTS * power + component];
    }

    /** A bound on the rounding error, for t in [-1, 1], of a component (order 0) or of its slope by t (order 1). */
    public double error(int component, int order) {
        if (component == WEIGHT && !rational) {
            return 0;
        }
        // A term meets at most 8 roundings a level and 2 on loading; the rest covers the rounding of the bound.
        double roundings = 8 * degree + 4;
        return roundings * Numbers.ROUNDOFF * sizes[COMPONENTS * degree + (component == WEIGHT ? 2 : 0) + order];
    }

    /** Writes C and its derivatives by u at the centre into three columns of {@code result}, a row to each order. */
    void derivatives(double halfWidth, double[][] result, int firstAxis) {
        for (int axis = 0; axis < NurbsCurve.LINEAR_AXES; axis++) {
            int column = firstAxis + axis;
            for (int order = 0; order < result.length; order++) {
                double term = order <= degree ? coefficient(axis, order) : 0;
                for (int power = 1; power <= Math.min(order, degree); power++) {
                    term -= coefficient(WEIGHT, power) * result[order - power][column];
                }
                result[order][column] = term / coefficient(WEIGHT, 0);
            }
            double factor = 1;
            for (int order = 1; order < result.length; order++) {
                factor *= order / halfWidth;
                result[order][column] *= factor;
            }
            result[0][column] += origin[axis];
        }
    }

    private void load(int span, double centre, int firstAxis) {
        int first = span - degree;
        rational = false;
        for (int point = first; point < span; point++) {
            rational |= curve.weights[point] != curve.weights[span];
        }
        // A power of two, so that scaling the weights to about 1 rounds nothing.
        double scale = rational ? Math.scalb(1.0, -Math.getExponent(curve.weights[span])) : 0;
        for (int row = 0; row <= degree; row++) {
            rows[row * rowLength + WEIGHT] = rational ? curve.weights[first + row] * scale : 1;
        }
        findOrigin(span, centre, firstAxis);
        for (int row = 0; row <= degree; row++) {
            double weight = rows[row * rowLength + WEIGHT];
            double size = 0;
            for (int axis = 0; axis < NurbsCurve.LINEAR_AXES; axis++) {
                double offset = curve.coordinates[(first + row) * curve.dimension + firstAxis + axis] - origin[axis];
                rows[row * rowLength + axis] = weight * offset;
                size += Math.abs(weight * offset);
            }
            sizes[COMPONENTS * row] = size;
            sizes[COMPONENTS * row + 1] = 0;
            sizes[COMPONENTS * row + 2] = weight;
            sizes[COMPONENTS * row + 3] = 0;
        }
    }

    private void findOrigin(int span, double centre, int firstAxis) {
        double[] knots = curve.knots;
        double u = Math.max(knots[span], Math.min(centre, knots[span + 1]));
        basis[0] = 1;
        for (int level = 1; level <= degree; level++) {
            double carried = 0;
            for (int j = 0; j < level; j++) {
                double left = knots[span + 1 - level + j];
                double right = knots[span + 1 + j];
                double share = basis[j] / (right - left);
                basis[j] = carried + (right - u) * share;
                carried = (u - left) * share;
            }
            basis[level] = carried;
        }
        double total = 0;
        int heaviest = 0;
        for (int row = 0; row <= degree; row++) {
            basis[row] *= rows[row * rowLength + WEIGHT];
            total += basis[row];
            heaviest = basis[row] > basis[heaviest] ? row : heaviest;
        }
        for (int axis = 0; axis < NurbsCurve.LINEAR_AXES; axis++) {
            int at = (span - degree) * curve.dimension + firstAxis + axis;
            double anchor = curve.coordinates[at + heaviest * curve.dimension];
            double offset = 0;
            for (int row = 0; row <= degree; row++) {
                offset += basis[row] * (curve.coordinates[at + row * curve.dimension] - anchor);
            }
            origin[axis] = anchor + offset / total;
        }
    }

    /** row = (keep - slope t) (row - 1) + (take + slope t) row, for polynomials of degree {@code level - 1}. */
    private void blend(int row, int level, double keep, double take, double slope) {
        int own = row * rowLength;
        int previous = own - rowLength;
        for (int component = 0; component < COMPONENTS; component++) {
            double carried = 0;
            for (int at = component; at < COMPONENTS * level; at += COMPONENTS) {
                double before = rows[previous + at];
                double after = rows[own + at];
                rows[own + at] = keep * before + take * after + carried;
                carried = slope * (after - before);
            }
            rows[own + COMPONENTS * level + component] = carried;
        }
        double keepSize = Math.abs(keep) + slope;
        double takeSize = Math.abs(take) + slope;
        for (int at = COMPONENTS * row; at < COMPONENTS * (row + 1); at += 2) {
            double before = sizes[at - COMPONENTS];
            double after = sizes[at];
            sizes[at] = keepSize * before + takeSize * after;
            sizes[at + 1] = keepSize * sizes[at + 1 - COMPONENTS] + takeSize * sizes[at + 1] + slope * (before + after);
        }
    }
}
