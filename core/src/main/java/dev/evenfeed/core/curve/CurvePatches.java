package dev.evenfeed.core.curve;

import dev.evenfeed.core.Doubles;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Numbers;

/**
 * Three axes of a curve as a table of polynomial patches, for fast evaluation through a {@link CurveCursor}.
 *
 * <p>On a patch C(u) = origin + A(t) / w(t), with t = (u - centre) scale running over [-1, 1]. Powers of a centred
 * variable lose at most two digits at degree 15, where powers of u would lose them all. A span is halved until w
 * varies little on each patch, so weights cost no digits either. A patch depends on its own span alone, so a slice of
 * a curve gives the same bits as the whole. Immutable.
 */
@Internal
public final class CurvePatches {
    // A patch's record: centre, scale, whether it is rational, the origin, then x, y, z, w for each power from 0 up.
    static final int CENTRE = 0;
    static final int SCALE = 1;
    static final int RATIONAL = 2;
    static final int ORIGIN = 3;
    static final int TERMS = 6;
    static final int COMPONENTS = 4;

    /** Lower degrees are padded with zeros, so that one unrolled kernel serves them all. */
    static final int UNROLLED_DEGREE = 3;

    /** Keeps w within a factor of 7 on a patch. */
    private static final double MAX_WEIGHT_SWING = 0.75;

    /** From this degree on, spans start as quarters, which keeps digits beside long runs of repeated points. */
    private static final int QUARTERED_DEGREE = 8;

    final int degree;
    final int stride;
    final double[] bounds;
    final double[] records;

    private CurvePatches(NurbsCurve curve, int firstAxis) {
        degree = Math.max(UNROLLED_DEGREE, curve.degree);
        stride = TERMS + COMPONENTS * (degree + 1);
        LocalExpansion expansion = new LocalExpansion(curve);
        Doubles starts = new Doubles();
        Doubles values = new Doubles();
        Cutter cutter = new Cutter(curve.degree, degree, firstAxis, expansion, starts, values);
        for (int span = curve.degree; span < curve.weights.length; span++) {
            if (curve.knots[span] < curve.knots[span + 1]) {
                cutter.cut(span, curve.knots[span], curve.knots[span + 1], curve.degree >= QUARTERED_DEGREE ? 2 : 0);
            }
        }
        starts.add(curve.endParameter());
        bounds = starts.toArray();
        records = values.toArray();
    }

    /** The patches of x, y and z. */
    public static CurvePatches linear(NurbsCurve curve) {
        return new CurvePatches(curve, 0);
    }

    /** The patches of a, b and c, which the curve must have. */
    public static CurvePatches rotary(NurbsCurve curve) {
        return new CurvePatches(curve, NurbsCurve.LINEAR_AXES);
    }

    /** The one patch of a cubic B-spline's span, from the six knots and four points of three axes that act on it. */
    public static CurvePatches ofCubicSpan(double[] knots, double[] points) {
        double[] full = new double[knots.length + 2];
        System.arraycopy(knots, 0, full, 1, knots.length);
        full[0] = knots[0];
        full[full.length - 1] = knots[knots.length - 1];
        return linear(new NurbsCurve(3, full, NurbsCurve.LINEAR_AXES, points, new double[] {1, 1, 1, 1}));
    }

    public int count() {
        return bounds.length - 1;
    }

    /** Where a patch starts; for {@link #count()}, where the last one ends. */
    public double start(int patch) {
        return bounds[patch];
    }

    /** A rough size of the patch in mm, and so of its rounding errors. Exactly zero if it does not move. */
    public double extent(int patch) {
        int terms = patch * stride + TERMS;
        double sum = 0;
        for (int at = terms + COMPONENTS; at < terms + COMPONENTS * (degree + 1); at += COMPONENTS) {
            sum += Math.abs(records[at]) + Math.abs(records[at + 1]) + Math.abs(records[at + 2]);
        }
        return sum / records[terms + LocalExpansion.WEIGHT];
    }

    public boolean rational(int patch) {
        return records[patch * stride + RATIONAL] != 0;
    }

    /** A patch's centre, scale and origin, then its terms from power 0 up, with w only if it is rational. */
    public double[] numbers(int patch) {
        int at = patch * stride;
        Doubles numbers = new Doubles();
        numbers.add(records, at + CENTRE, at + RATIONAL);
        numbers.add(records, at + ORIGIN, at + TERMS);
        for (int term = at + TERMS; term < at + stride; term += COMPONENTS) {
            numbers.add(records, term, term + (rational(patch) ? COMPONENTS : COMPONENTS - 1));
        }
        return numbers.toArray();
    }

    /** Whether any patch moves. */
    public boolean moves() {
        for (int patch = 0; patch < count(); patch++) {
            if (extent(patch) > 0) {
                return true;
            }
        }
        return false;
    }

    void derivatives(int patch, double u, double[] out) {
        int at = patch * stride;
        double scale = records[at + SCALE];
        double t = (u - records[at + CENTRE]) * scale;
        double inverse = 0;
        double w1 = 0;
        double w2 = 0;
        double w3 = 0;
        // The weight comes first. Horner's rule gives Taylor coefficients, and dividing two series gives the curve's.
        for (int component = LocalExpansion.WEIGHT; component >= 0; component--) {
            double c0 = 0;
            double c1 = 0;
            double c2 = 0;
            double c3 = 0;
            for (int power = degree; power >= 0; power--) {
                c3 = c3 * t + c2;
                c2 = c2 * t + c1;
                c1 = c1 * t + c0;
                c0 = c0 * t + records[at + TERMS + COMPONENTS * power + component];
            }
            if (component == LocalExpansion.WEIGHT) {
                inverse = 1 / c0;
                w1 = c1;
                w2 = c2;
                w3 = c3;
                continue;
            }
            c0 *= inverse;
            c1 = (c1 - w1 * c0) * inverse;
            c2 = (c2 - w1 * c1 - w2 * c0) * inverse;
            c3 = (c3 - w1 * c2 - w2 * c1 - w3 * c0) * inverse;
            out[component] = records[at + ORIGIN + component] + c0;
            out[3 + component] = c1 * scale;
            out[6 + component] = 2 * c2 * scale * scale;
            out[9 + component] = 6 * c3 * scale * scale * scale;
        }
    }

    int patchAt(double u, int hint) {
        return Numbers.floorIndexNear(bounds, count(), u, hint);
    }

    private record Cutter(
            int degree, int paddedDegree, int firstAxis, LocalExpansion expansion, Doubles starts, Doubles values) {
        /** Halving ends: weights are within a bounded ratio, and so is the number of doubles in a span. */
        void cut(int span, double from, double to, int forcedHalvings) {
            double halfWidth = (to - from) / 2;
            double centre = from + halfWidth;
            boolean divisible = from < centre && centre < to;
            expansion.expand(span, centre, halfWidth, firstAxis);
            if (divisible && (forcedHalvings > 0 || weightSwing() > MAX_WEIGHT_SWING)) {
                cut(span, from, centre, forcedHalvings - 1);
                cut(span, centre, to, forcedHalvings - 1);
                return;
            }
            starts.add(from);
            values.add(centre);
            values.add(1 / halfWidth);
            values.add(expansion.rational() ? 1 : 0);
            for (int axis = 0; axis < NurbsCurve.LINEAR_AXES; axis++) {
                values.add(expansion.origin(axis));
            }
            for (int power = 0; power <= paddedDegree; power++) {
                for (int component = 0; component < COMPONENTS; component++) {
                    values.add(power <= degree ? expansion.coefficient(component, power) : 0);
                }
            }
        }

        private double weightSwing() {
            double swing = 0;
            for (int power = 1; power <= degree; power++) {
                swing += Math.abs(expansion.coefficient(LocalExpansion.WEIGHT, power));
            }
            return swing / expansion.coefficient(LocalExpansion.WEIGHT, 0);
        }
    }
}
