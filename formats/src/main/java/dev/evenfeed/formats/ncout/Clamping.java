package dev.evenfeed.formats.ncout;

import dev.evenfeed.core.curve.NurbsCurve;
import java.util.Arrays;

/** The same curve with the knots that a control accepts: clamped, and none repeated more often than the order. */
final class Clamping {
    private Clamping() {}

    static NurbsCurve of(NurbsCurve given) {
        double start = given.startParameter();
        double end = given.endParameter();
        NurbsCurve curve = given;
        for (double u : new double[] {start, end}) {
            while (curve.continuityAt(u) > 0) {
                curve = curve.insertKnot(u);
            }
        }
        int order = curve.degree() + 1;
        int dimension = curve.dimension();
        double[] knots = curve.knots();
        double[] coordinates = curve.coordinates();
        double[] weights = curve.weights();
        Arrays.setAll(knots, i -> Math.min(end, Math.max(start, knots[i])));
        int kept = 0;
        for (int point = 0; point < weights.length; point++) {
            // A point whose knots are all equal has no effect on the curve.
            if (knots[point] < knots[point + order]) {
                knots[kept] = knots[point];
                weights[kept] = weights[point];
                System.arraycopy(coordinates, point * dimension, coordinates, kept * dimension, dimension);
                kept++;
            }
        }
        Arrays.fill(knots, kept, kept + order, end);
        return NurbsCurve.of(
                curve.degree(),
                Arrays.copyOf(knots, kept + order),
                dimension,
                Arrays.copyOf(coordinates, kept * dimension),
                Arrays.copyOf(weights, kept));
    }
}
