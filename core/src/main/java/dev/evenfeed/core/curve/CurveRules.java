package dev.evenfeed.core.curve;

import static dev.evenfeed.core.Numbers.exact;

import dev.evenfeed.core.InvalidInputException;

/** What the numbers of a NURBS curve must satisfy. */
final class CurveRules {
    static final int MAX_DEGREE = 15;

    /** A thousand kilometres. Beyond it a double no longer resolves a tenth of a nanometre. */
    private static final double MAX_COORDINATE = 1e9;

    /** With these three, the powers of speeds and weights that the fit and the proof form stay finite. */
    private static final double MAX_KNOT = 1e30;

    private static final double MIN_KNOT_STEP = 1e-30;
    private static final double MAX_WEIGHT_RATIO = 1e12;

    private CurveRules() {}

    /** Returns the number of control points. */
    static int checkCounts(int degree, int dimension, double[] coordinates) {
        if (degree < 1 || degree > MAX_DEGREE) {
            throw new InvalidInputException(
                    "degree",
                    degree + " (order " + (degree + 1L) + ") is out of range; the order must be from 2 to "
                            + (MAX_DEGREE + 1));
        }
        if (dimension < 2 || dimension > NurbsCurve.ALL_AXES) {
            throw new InvalidInputException(
                    "dimension", dimension + " is out of range; a point has 2 to 6 coordinates (x, y, z, a, b, c)");
        }
        if (coordinates.length % dimension != 0) {
            throw new InvalidInputException(
                    "control_points",
                    coordinates.length + " coordinates do not make whole points of dimension " + dimension);
        }
        int count = coordinates.length / dimension;
        if (count <= degree) {
            throw new InvalidInputException(
                    "control_points",
                    count + " points are too few; degree " + degree + " needs at least " + (degree + 1));
        }
        return count;
    }

    static void checkKnots(double[] knots, int degree, int count) {
        int full = count + degree + 1;
        if (knots.length != full && knots.length != full - 2) {
            throw new InvalidInputException(
                    "knots",
                    knots.length + " knots do not match " + count + " control points of degree " + degree
                            + "; there must be " + full + " (or " + (full - 2) + " in the openNURBS convention)");
        }
        for (int i = 0; i < knots.length; i++) {
            if (!(Math.abs(knots[i]) <= MAX_KNOT)) {
                throw at("knots", i, knots[i], "is not allowed; knots must be finite and within ±1E+30");
            }
            double step = i == 0 ? 0 : knots[i] - knots[i - 1];
            if (step != 0 && step < MIN_KNOT_STEP) {
                String previous = "knots[" + (i - 1) + "] = " + exact(knots[i - 1]);
                throw at(
                        "knots",
                        i,
                        knots[i],
                        step < 0
                                ? "is below " + previous + "; knots must not decrease"
                                : "is within 1E-30 of " + previous + "; knots must be equal or further apart");
            }
        }
        int first = knots.length == full ? degree : degree - 1;
        if (knots[first] == knots[first + count - degree]) {
            throw new InvalidInputException(
                    "knots",
                    "the curve runs from knots[" + first + "] to knots[" + (first + count - degree) + "] and both are "
                            + exact(knots[first]) + "; they must differ");
        }
    }

    static void checkWeights(double[] weights, int count) {
        if (weights.length != count) {
            throw new InvalidInputException(
                    "weights",
                    weights.length + " weights do not match " + count + " control points; give one each, or none");
        }
        int lightest = 0;
        double heaviest = 0;
        for (int i = 0; i < count; i++) {
            if (!(weights[i] > 0 && Double.isFinite(weights[i]))) {
                throw at("weights", i, weights[i], "is not allowed; weights must be positive and finite");
            }
            lightest = weights[i] < weights[lightest] ? i : lightest;
            heaviest = Math.max(heaviest, weights[i]);
        }
        if (heaviest / weights[lightest] > MAX_WEIGHT_RATIO) {
            throw at(
                    "weights",
                    lightest,
                    weights[lightest],
                    "is too small beside " + exact(heaviest) + "; weights must be within a factor of 1E+12");
        }
    }

    static double checkCoordinate(double value, int point, int axis) {
        if (!(Math.abs(value) <= MAX_COORDINATE)) {
            throw new InvalidInputException(
                    "control_points",
                    "xyzabc".charAt(axis) + " = " + exact(value) + " of point " + point
                            + " is not allowed; coordinates must be finite and within ±1E+9");
        }
        return value;
    }

    private static InvalidInputException at(String field, int index, double value, String rule) {
        return new InvalidInputException(field + "[" + index + "]", exact(value) + " " + rule);
    }
}
