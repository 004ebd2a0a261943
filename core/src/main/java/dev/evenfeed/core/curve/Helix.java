package dev.evenfeed.core.curve;

import dev.evenfeed.core.Internal;

/**
 * A helix as a C2 cubic B-spline, since no NURBS is exactly one. Cubic, so that a control with G06.2 can run it.
 *
 * <p>With control points on a circle 3 / (2 + cos h) times as large, h apart in angle, the uniform spline meets the
 * circle at every knot and is at most r h^4 / 384 away between them. The lead is linear in u, and so exact.
 */
@Internal
public final class Helix {
    /** Half of the promised 1e-6 mm; the rest covers the higher terms of the error, and rounding. */
    private static final double DEVIATION_MM = 5e-7;

    private static final double MAX_STEP_RADIANS = Math.PI / 8;
    private static final int DEGREE = 3;

    private Helix() {}

    /** How many control points {@link #of} will use, so that a caller can refuse before they are made. */
    public static long controlPointCount(double radiusMm, double sweepRadians) {
        double step = Math.min(MAX_STEP_RADIANS, Math.sqrt(Math.sqrt(384 * DEVIATION_MM / radiusMm)));
        return (long) Math.max(1, Math.ceil(Math.abs(sweepRadians) / step)) + DEGREE;
    }

    /**
     * from + radial (cos t - 1) + tangential sin t + lead t / sweep, for t from 0 to the sweep, with the lead that
     * makes it end at {@code to}. All four have 3 or 6 coordinates; the two axes are square and of one length.
     */
    public static NurbsCurve of(double[] from, double[] to, double[] radial, double[] tangential, double sweepRadians) {
        double radius = Math.sqrt(radial[0] * radial[0] + radial[1] * radial[1] + radial[2] * radial[2]);
        int count = Math.toIntExact(controlPointCount(radius, sweepRadians));
        int spans = count - DEGREE;
        double step = sweepRadians / spans;
        double scale = 3 / (2 + StrictMath.cos(step));
        int dimension = from.length;
        double[] lead = new double[dimension];
        for (int axis = 0; axis < dimension; axis++) {
            lead[axis] = (to[axis] - from[axis])
                    - (radial[axis] * (StrictMath.cos(sweepRadians) - 1)
                            + tangential[axis] * StrictMath.sin(sweepRadians));
        }
        double[] points = new double[count * dimension];
        for (int point = 1; point < count - 1; point++) {
            // Clamping moves the point beside each end a third of the way to its inner neighbour.
            int own = point - 1;
            int inner = own == 0 ? 1 : own == spans ? spans - 1 : own;
            double cosine = scale * (2 * StrictMath.cos(own * step) + StrictMath.cos(inner * step)) / 3;
            double sine = scale * (2 * StrictMath.sin(own * step) + StrictMath.sin(inner * step)) / 3;
            double share = (2.0 * own + inner) / (3.0 * spans);
            for (int axis = 0; axis < dimension; axis++) {
                points[point * dimension + axis] =
                        from[axis] + (radial[axis] * (cosine - 1) + tangential[axis] * sine + lead[axis] * share);
            }
        }
        System.arraycopy(from, 0, points, 0, dimension);
        System.arraycopy(to, 0, points, points.length - dimension, dimension);
        double[] knots = new double[count + DEGREE + 1];
        for (int knot = 0; knot < knots.length; knot++) {
            knots[knot] = Math.max(0, Math.min(spans, knot - DEGREE));
        }
        return NurbsCurve.of(DEGREE, knots, dimension, points, new double[0]);
    }
}
