package dev.evenfeed.core;

import dev.evenfeed.core.curve.NurbsCurve;
import java.util.Arrays;

/** A curve evaluated from the Cox-de Boor definition of the basis, sharing no code with the product. */
public final class Reference {
    private final int degree;
    private final int dimension;
    private final double[] knots;
    private final double[] coordinates;
    private final double[] weights;

    public Reference(NurbsCurve curve) {
        degree = curve.degree();
        dimension = curve.dimension();
        knots = curve.knots();
        coordinates = curve.coordinates();
        weights = curve.weights();
    }

    /** The last non-empty span that starts at or before x. */
    public static int span(double[] knots, int degree, double x) {
        int low = degree;
        int high = knots.length - degree - 2;
        while (low < high) {
            int middle = (low + high + 1) / 2;
            low = knots[middle] <= x ? middle : low;
            high = knots[middle] <= x ? high : middle - 1;
        }
        while (knots[low] == knots[low + 1]) {
            low--;
        }
        return low;
    }

    /** The derivatives of the given order of the degree + 1 basis functions that act on a span. */
    public static double[] basis(double[] knots, int degree, int span, double x, int order) {
        if (degree == 0) {
            return new double[] {order == 0 ? 1 : 0};
        }
        double[] lower = basis(knots, degree - 1, span, x, Math.max(0, order - 1));
        double[] values = new double[degree + 1];
        for (int j = 0; j < degree; j++) {
            double left = knots[span - degree + 1 + j];
            double right = knots[span + 1 + j];
            values[j] += lower[j] * (order == 0 ? right - x : -degree) / (right - left);
            values[j + 1] += lower[j] * (order == 0 ? x - left : degree) / (right - left);
        }
        return values;
    }

    /** A derivative of a cubic B-spline. */
    public static double cubic(double[] knots, double[] coefficients, double x, int order) {
        int span = span(knots, 3, x);
        double[] basis = basis(knots, 3, span, x, order);
        double sum = 0;
        for (int j = 1; j <= 3; j++) {
            sum += basis[j] * (coefficients[span - 3 + j] - coefficients[span - 3]);
        }
        return order == 0 ? coefficients[span - 3] + sum : sum;
    }

    public double[] point(double u) {
        int span = span(knots, degree, u);
        double[] basis = basis(knots, degree, span, u, 0);
        double[] point = new double[dimension];
        double weight = 0;
        for (int j = 0; j <= degree; j++) {
            int i = span - degree + j;
            weight += basis[j] * weights[i];
            for (int axis = 0; axis < dimension; axis++) {
                point[axis] += basis[j] * weights[i] * (coordinate(i, axis) - coordinate(span, axis));
            }
        }
        for (int axis = 0; axis < dimension; axis++) {
            point[axis] = coordinate(span, axis) + point[axis] / weight;
        }
        return point;
    }

    /** The speed in x, y and z, from differences of pairs of control points, so that nothing cancels. */
    public double speed(double u) {
        int span = span(knots, degree, u);
        double[] basis = basis(knots, degree, span, u, 0);
        double[] slopes = basis(knots, degree, span, u, 1);
        int first = span - degree;
        double[] tangent = new double[3];
        double weight = 0;
        for (int j = 0; j <= degree; j++) {
            weight += basis[j] * weights[first + j];
            for (int k = 0; k < j; k++) {
                double factor = (slopes[j] * basis[k] - basis[j] * slopes[k]) * weights[first + j] * weights[first + k];
                for (int axis = 0; axis < 3; axis++) {
                    tangent[axis] += factor * (coordinate(first + j, axis) - coordinate(first + k, axis));
                }
            }
        }
        return distance(tangent, new double[3]) / (weight * weight);
    }

    /** The length between two parameters by adaptive Simpson quadrature. */
    public double length(double from, double to) {
        double sum = 0;
        for (int span = degree; span < weights.length; span++) {
            double a = Math.max(from, knots[span]);
            double b = Math.min(to, knots[span + 1]);
            if (a < b) {
                sum += simpson(a, b, speed(a), speed((a + b) / 2), speed(Math.nextDown(b)), 0);
            }
        }
        return sum;
    }

    public static double distance(double[] a, double[] b) {
        double[] squares = new double[3];
        Arrays.setAll(squares, axis -> (a[axis] - b[axis]) * (a[axis] - b[axis]));
        return Math.sqrt(squares[0] + squares[1] + squares[2]);
    }

    private double simpson(double a, double b, double atA, double atMiddle, double atB, int depth) {
        double middle = (a + b) / 2;
        double left = speed((a + middle) / 2);
        double right = speed((middle + b) / 2);
        double whole = (b - a) * (atA + 4 * atMiddle + atB) / 6;
        double halves = (b - a) * (atA + 4 * left + 2 * atMiddle + 4 * right + atB) / 12;
        if (depth > 24 || (depth > 2 && Math.abs(halves - whole) <= 1e-9 * halves + 1e-16)) {
            return halves + (halves - whole) / 15;
        }
        return simpson(a, middle, atA, left, atMiddle, depth + 1) + simpson(middle, b, atMiddle, right, atB, depth + 1);
    }

    private double coordinate(int point, int axis) {
        return coordinates[point * dimension + axis];
    }

    public static double offChord(double[] point, double[] from, double[] to) {
        double along = 0;
        for (int axis = 0; axis < 3; axis++) {
            along += (point[axis] - from[axis]) * (to[axis] - from[axis]);
        }
        double share = Math.max(0, Math.min(1, along / Math.max(1e-300, Math.pow(distance(from, to), 2))));
        double[] foot = new double[3];
        Arrays.setAll(foot, axis -> from[axis] + share * (to[axis] - from[axis]));
        return distance(point, foot);
    }
}
