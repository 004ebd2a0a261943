package dev.evenfeed.formats.nc;

import dev.evenfeed.core.curve.NurbsCurve;
import java.util.Arrays;

/** Points of six coordinates: x, y and z in mm, then a, b and c in degrees. */
final class Position {
    static final int Z = 2;
    static final int LINEAR_AXES = 3;
    static final int AXES = 6;

    /** In a set of axes with a bit for each. */
    static final int ROTARY_BITS = 0b111000;

    /** What binary rounding leaves between a sum of increments and the same place written out. */
    static final double ROUNDING_MM = 1e-9;

    private Position() {}

    /** The larger of the distances in mm and in degrees. */
    static double gap(double[] from, double[] to) {
        return Math.max(distance(from, to, 0), distance(from, to, LINEAR_AXES));
    }

    /** Changes and returns {@code target}: an axis that differs from the tool's only by binary rounding does not move. */
    static double[] snapped(double[] target, double[] tool) {
        for (int axis = 0; axis < AXES; axis++) {
            target[axis] = Math.abs(target[axis] - tool[axis]) < ROUNDING_MM ? tool[axis] : target[axis];
        }
        return target;
    }

    /** A curve through these points, with rotary axes only if one of them is not zero. */
    static NurbsCurve curve(int degree, double[] knots, double[] points, double[] weights) {
        boolean rotary = false;
        for (int at = 0; at < points.length; at += AXES) {
            rotary |= points[at + 3] != 0 || points[at + 4] != 0 || points[at + 5] != 0;
        }
        int dimension = rotary ? AXES : LINEAR_AXES;
        double[] kept = new double[points.length / AXES * dimension];
        for (int point = 0; point < points.length / AXES; point++) {
            System.arraycopy(points, point * AXES, kept, point * dimension, dimension);
        }
        return NurbsCurve.of(degree, knots, dimension, kept, weights);
    }

    /** A line or a Bezier curve. */
    static NurbsCurve bezier(double[]... points) {
        double[] knots = new double[2 * points.length];
        Arrays.fill(knots, points.length, knots.length, 1);
        double[] coordinates = new double[points.length * AXES];
        for (int i = 0; i < points.length; i++) {
            System.arraycopy(points[i], 0, coordinates, i * AXES, AXES);
        }
        return curve(points.length - 1, knots, coordinates, new double[0]);
    }

    /** Whether the control points differ in the three axes from {@code firstAxis}. */
    static boolean moves(NurbsCurve curve, int firstAxis) {
        for (int axis = firstAxis; axis < Math.min(curve.dimension(), firstAxis + LINEAR_AXES); axis++) {
            for (int point = 1; point < curve.controlPointCount(); point++) {
                if (curve.coordinate(point, axis) != curve.coordinate(0, axis)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** In the three axes from {@code firstAxis}. */
    static double distance(double[] from, double[] to, int firstAxis) {
        double squared = 0;
        for (int axis = firstAxis; axis < firstAxis + LINEAR_AXES; axis++) {
            squared += (to[axis] - from[axis]) * (to[axis] - from[axis]);
        }
        return Math.sqrt(squared);
    }
}
