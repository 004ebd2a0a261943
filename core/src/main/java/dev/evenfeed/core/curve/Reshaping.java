package dev.evenfeed.core.curve;

import dev.evenfeed.core.Internal;

/** Other descriptions of the same path. */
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
