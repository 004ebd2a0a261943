package dev.evenfeed.formats.dxf;

import java.util.Arrays;
import java.util.List;

/** Makes knots equal that differ only by rounding, which would otherwise leave spans too narrow to fit. */
final class KnotRounding {
    private static final double DEFAULT_TOLERANCE = 1e-7;

    /** Twelve significant digits, the fewest that CAD programs write when they state a finer tolerance. */
    private static final double DIGITS_WRITTEN = 1e-11;

    /** Knots that are not this much closer to each other than to their neighbours are a fine spacing, not rounding. */
    private static final double MAX_SHARE_OF_NEIGHBOUR = 1e-4;

    /** Of the control polygon's length. */
    private static final double SAME_POINT = 1e-7;

    private KnotRounding() {}

    /** Merges in place. The knots are a full vector; the tolerance is the spline's own, or 0. */
    static void merge(double[] knots, int degree, List<Vector> points, double statedTolerance) {
        double largest = Math.max(Math.abs(knots[0]), Math.abs(knots[knots.length - 1]));
        double tolerance =
                Math.max(statedTolerance > 0 ? statedTolerance : DEFAULT_TOLERANCE, DIGITS_WRITTEN * largest);
        double samePoint = SAME_POINT * polygonLength(points, 0, points.size() - 1);
        // The finer passes serve splines whose real spans are below the tolerance.
        for (; tolerance > Math.ulp(largest); tolerance *= MAX_SHARE_OF_NEIGHBOUR) {
            for (int first = 0, last = 0; first < knots.length; first = ++last) {
                double width = 0;
                while (last + 1 < knots.length && Math.abs(knots[last + 1] - knots[last]) <= tolerance) {
                    last++;
                    width = Math.max(width, Math.abs(knots[last] - knots[first]));
                }
                // More equal knots than the degree cut the curve, and the points between must then be one.
                if (width > 0
                        && width <= MAX_SHARE_OF_NEIGHBOUR * narrowerNeighbour(knots, first, last)
                        && (last - first < degree || polygonLength(points, first - 1, last - degree) <= samePoint)) {
                    Arrays.fill(knots, first, last + 1, knots[first]);
                }
            }
        }
    }

    private static double narrowerNeighbour(double[] knots, int first, int last) {
        double before = first > 0 ? knots[first] - knots[first - 1] : Double.POSITIVE_INFINITY;
        double after = last + 1 < knots.length ? knots[last + 1] - knots[last] : Double.POSITIVE_INFINITY;
        double narrower = Math.min(before, after);
        return Double.isFinite(narrower) ? narrower : 0;
    }

    private static double polygonLength(List<Vector> points, int from, int to) {
        double length = 0;
        for (int i = Math.max(from, 0); i < Math.min(to, points.size() - 1); i++) {
            length += points.get(i).distanceTo(points.get(i + 1));
        }
        return length;
    }
}
