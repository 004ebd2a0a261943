package dev.evenfeed.core.curve;

import static dev.evenfeed.core.curve.NurbsCurve.LINEAR_AXES;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import java.util.Arrays;

/**
 * The C2 cubic through points in x, y, z, with knots by chord length from 0 to 1, as CAD programs draw it. Points come
 * one after the other; m of them give m + 2 control points.
 */
@Internal
public final class FitPointSpline {
    private static final int DEGREE = 3;

    /** Each diagonal is twice the rest of its row, so a sweep at least halves the error. */
    private static final int SWEEPS = 64;

    private enum Ends {
        NATURAL,
        GIVEN,
        PERIODIC
    }

    private final double[] points;
    private final int spans;
    private final double[] chords;
    private final double[] slopes;

    private FitPointSpline(double[] points) {
        this.points = points;
        spans = points.length / LINEAR_AXES - 1;
        if (spans < 1) {
            throw new InvalidInputException("", "a spline needs at least two different fit points");
        }
        chords = new double[spans];
        slopes = new double[points.length];
        for (int span = 0; span < spans; span++) {
            double squared = 0;
            for (int at = span * LINEAR_AXES; at < (span + 1) * LINEAR_AXES; at++) {
                squared += (points[at + LINEAR_AXES] - points[at]) * (points[at + LINEAR_AXES] - points[at]);
            }
            chords[span] = Math.sqrt(squared);
            if (!(chords[span] > 0 && Double.isFinite(chords[span]))) {
                throw new InvalidInputException(
                        "", "fit points " + span + " and " + (span + 1) + " must be a finite distance apart");
            }
        }
    }

    /** With no second derivative at either end. */
    public static NurbsCurve natural(double[] points) {
        return new FitPointSpline(points).solve(Ends.NATURAL);
    }

    /** With these unit tangents at the ends. */
    public static NurbsCurve withTangents(double[] points, double[] startTangent, double[] endTangent) {
        FitPointSpline spline = new FitPointSpline(points);
        System.arraycopy(startTangent, 0, spline.slopes, 0, LINEAR_AXES);
        System.arraycopy(endTangent, 0, spline.slopes, spline.spans * LINEAR_AXES, LINEAR_AXES);
        return spline.solve(Ends.GIVEN);
    }

    /** C2 at the seam too. The last point must repeat the first. */
    public static NurbsCurve periodic(double[] points) {
        return new FitPointSpline(points).solve(Ends.PERIODIC);
    }

    /** Gauss-Seidel on the slopes by chord length, which serves the cyclic system as well as the other two. */
    private NurbsCurve solve(Ends ends) {
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            for (int axis = 0; axis < LINEAR_AXES; axis++) {
                for (int point = 1; point < spans; point++) {
                    slopes[point * LINEAR_AXES + axis] = smoothSlope(point - 1, point, axis);
                }
                int last = spans * LINEAR_AXES + axis;
                if (ends == Ends.NATURAL) {
                    slopes[axis] = (3 * secant(0, axis) - slope(1, axis)) / 2;
                    slopes[last] = (3 * secant(spans - 1, axis) - slope(spans - 1, axis)) / 2;
                } else if (ends == Ends.PERIODIC) {
                    slopes[axis] = smoothSlope(spans - 1, 0, axis);
                    slopes[last] = slopes[axis];
                }
            }
        }
        return NurbsCurve.of(DEGREE, knots(), LINEAR_AXES, controlPoints(), new double[0]);
    }

    /** The slope between two spans that makes their second derivatives agree. */
    private double smoothSlope(int before, int after, int axis) {
        return (chords[after] * (3 * secant(before, axis) - slope(before, axis))
                        + chords[before] * (3 * secant(after, axis) - slope(after + 1, axis)))
                / (2 * (chords[before] + chords[after]));
    }

    /** Control point i + 1 is the blossom at the knots i - 1, i and i + 1. */
    private double[] controlPoints() {
        double[] control = new double[points.length + 2 * LINEAR_AXES];
        for (int axis = 0; axis < LINEAR_AXES; axis++) {
            control[axis] = points[axis];
            for (int span = 0; span < spans; span++) {
                double before = span == 0 ? 0 : chords[span - 1];
                double back = slope(span, axis) + slope(span + 1, axis) - 3 * secant(span, axis);
                control[(span + 1) * LINEAR_AXES + axis] =
                        points[span * LINEAR_AXES + axis] + (chords[span] * slope(span, axis) + before * back) / 3;
            }
            double end = points[spans * LINEAR_AXES + axis];
            control[(spans + 1) * LINEAR_AXES + axis] = end - chords[spans - 1] * slope(spans, axis) / 3;
            control[(spans + 2) * LINEAR_AXES + axis] = end;
        }
        return control;
    }

    private double[] knots() {
        double[] knots = new double[spans + 2 * DEGREE + 1];
        for (int span = 0; span < spans; span++) {
            knots[DEGREE + span + 1] = knots[DEGREE + span] + chords[span];
        }
        for (int span = 1; span < spans; span++) {
            knots[DEGREE + span] /= knots[DEGREE + spans];
        }
        Arrays.fill(knots, DEGREE + spans, knots.length, 1);
        return knots;
    }

    private double secant(int span, int axis) {
        return (points[(span + 1) * LINEAR_AXES + axis] - points[span * LINEAR_AXES + axis]) / chords[span];
    }

    private double slope(int point, int axis) {
        return slopes[point * LINEAR_AXES + axis];
    }
}
