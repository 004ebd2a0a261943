package dev.evenfeed.core.curve;

import dev.evenfeed.core.Internal;
import java.util.Arrays;

/** Changes to a curve that keep its path, or move only an end. */
@Internal
public final class Reshaping {
    private Reshaping() {}

    /** The same curve with exactly degree + 1 equal knots at each end, so that its ends are control points. */
    public static NurbsCurve clamped(NurbsCurve curve) {
        NurbsCurve result = curve;
        if (!isClampedAt(result, 0)) {
            result = KnotInsertion.split(result, result.startParameter()).get(1);
        }
        if (!isClampedAt(result, result.weights.length)) {
            result = KnotInsertion.split(result, result.endParameter()).get(0);
        }
        return result;
    }

    /** The curve from its end to its start. Its knots are negated, which unlike a reflection rounds nothing. */
    public static NurbsCurve reversed(NurbsCurve curve) {
        double[] knots = reversed(curve.knots, 1);
        for (int i = 0; i < knots.length; i++) {
            knots[i] = 0 - knots[i];
        }
        return new NurbsCurve(
                curve.degree,
                knots,
                curve.dimension,
                reversed(curve.coordinates, curve.dimension),
                reversed(curve.weights, 1));
    }

    /**
     * A clamped curve with its first control point moved. Repeats of that point move with it: left behind, they would
     * make a hook too small to follow.
     */
    public static NurbsCurve withStart(NurbsCurve clamped, double[] start) {
        double[] points = clamped.coordinates();
        int axes = clamped.dimension;
        for (int at = 0;
                at < points.length - axes && Arrays.equals(points, at, at + axes, clamped.coordinates, 0, axes);
                at += axes) {
            System.arraycopy(start, 0, points, at, axes);
        }
        return NurbsCurve.of(clamped.degree, clamped.knots, axes, points, clamped.weights);
    }

    /** As {@link #withStart}, for the last control point. */
    public static NurbsCurve withEnd(NurbsCurve clamped, double[] end) {
        return reversed(withStart(reversed(clamped), end));
    }

    private static boolean isClampedAt(NurbsCurve curve, int firstKnot) {
        double u = curve.knots[firstKnot];
        return curve.knots[firstKnot + curve.degree] == u && curve.multiplicity(u) == curve.degree + 1;
    }

    private static double[] reversed(double[] values, int group) {
        double[] result = new double[values.length];
        for (int i = 0; i < values.length; i += group) {
            System.arraycopy(values, i, result, values.length - group - i, group);
        }
        return result;
    }
}
