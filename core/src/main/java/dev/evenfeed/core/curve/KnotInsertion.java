package dev.evenfeed.core.curve;

import dev.evenfeed.core.Numbers;
import java.util.Arrays;
import java.util.List;

/** Boehm's knot insertion, and the splitting that follows from it. */
final class KnotInsertion {
    private KnotInsertion() {}

    static NurbsCurve insert(NurbsCurve curve, double u) {
        int degree = curve.degree;
        int dimension = curve.dimension;
        int span = curve.spanAt(u);
        int count = curve.weights.length + 1;
        double[] knots = new double[curve.knots.length + 1];
        System.arraycopy(curve.knots, 0, knots, 0, span + 1);
        knots[span + 1] = u;
        System.arraycopy(curve.knots, span + 1, knots, span + 2, curve.knots.length - span - 1);

        double[] coordinates = new double[count * dimension];
        double[] weights = new double[count];
        for (int point = 0; point < count; point++) {
            int before = point <= span - degree ? point : point - 1;
            int after = point > span ? before : point;
            double alpha =
                    before == after ? 0 : (u - curve.knots[point]) / (curve.knots[point + degree] - curve.knots[point]);
            weights[point] = curve.weights[before] + alpha * (curve.weights[after] - curve.weights[before]);
            // Blending Cartesian points by their share of the weight keeps repeated points exactly equal.
            double share = alpha * curve.weights[after] / weights[point];
            for (int axis = 0; axis < dimension; axis++) {
                double from = curve.coordinates[before * dimension + axis];
                double to = curve.coordinates[after * dimension + axis];
                coordinates[point * dimension + axis] = from + share * (to - from);
            }
        }
        return new NurbsCurve(degree, knots, dimension, coordinates, weights);
    }

    static List<NurbsCurve> split(NurbsCurve curve, double u) {
        int degree = curve.degree;
        NurbsCurve refined = curve;
        while (refined.multiplicity(u) < degree) {
            refined = insert(refined, u);
        }
        int lastKnot = Numbers.floorIndex(refined.knots, 0, refined.knots.length, u);
        int firstKnot = lastKnot - refined.multiplicity(u) + 1;
        NurbsCurve before = slice(refined, 0, firstKnot);
        NurbsCurve after = slice(refined, lastKnot - degree, refined.weights.length);
        // The outermost knot never affects the curve; setting it clamps the cut ends.
        before.knots[before.knots.length - 1] = u;
        after.knots[0] = u;
        return List.of(before, after);
    }

    /** The curve of the control points {@code [from, to)}. */
    private static NurbsCurve slice(NurbsCurve curve, int from, int to) {
        return new NurbsCurve(
                curve.degree,
                Arrays.copyOfRange(curve.knots, from, to + curve.degree + 1),
                curve.dimension,
                Arrays.copyOfRange(curve.coordinates, from * curve.dimension, to * curve.dimension),
                Arrays.copyOfRange(curve.weights, from, to));
    }
}
