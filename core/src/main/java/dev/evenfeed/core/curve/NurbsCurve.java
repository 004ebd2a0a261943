package dev.evenfeed.core.curve;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An immutable NURBS curve of order 2 to 16 in x, y, z (mm), with or without the rotary axes a, b, c (degrees).
 *
 * <p>It runs from {@code knots[degree]} to {@code knots[controlPointCount]}, clamped or not. At a knot it takes the
 * values of the span that starts there.
 */
public final class NurbsCurve {
    static final int LINEAR_AXES = 3;
    static final int ALL_AXES = 6;

    final int degree;
    final int dimension;
    final double[] knots;
    final double[] coordinates;
    final double[] weights;

    NurbsCurve(int degree, double[] knots, int dimension, double[] coordinates, double[] weights) {
        this.degree = degree;
        this.knots = knots;
        this.dimension = dimension;
        this.coordinates = coordinates;
        this.weights = weights;
    }

    /**
     * A curve from Cartesian control points.
     *
     * @param knots points + degree + 1 values; two fewer is read as the openNURBS convention
     * @param dimension coordinates per point, 2 to 6, in the order x, y, z, a, b, c; those left out are zero
     * @param coordinates the points, one after the other
     * @param weights one per point, or empty for all 1
     * @throws InvalidInputException if the numbers do not make a curve
     */
    public static NurbsCurve of(int degree, double[] knots, int dimension, double[] coordinates, double[] weights) {
        return validated(degree, knots, dimension, coordinates, weights, false);
    }

    /** As {@link #of}, from points whose coordinates are already multiplied by their weights. */
    public static NurbsCurve ofHomogeneous(
            int degree, double[] knots, int dimension, double[] coordinates, double[] weights) {
        return validated(degree, knots, dimension, coordinates, weights, true);
    }

    private static NurbsCurve validated(
            int degree, double[] knots, int dimension, double[] given, double[] givenWeights, boolean homogeneous) {
        int count = CurveRules.checkCounts(degree, dimension, given);
        CurveRules.checkKnots(knots, degree, count);
        double[] weights = givenWeights.clone();
        if (weights.length == 0) {
            weights = new double[count];
            Arrays.fill(weights, 1);
        }
        CurveRules.checkWeights(weights, count);
        int axes = dimension <= LINEAR_AXES ? LINEAR_AXES : ALL_AXES;
        double[] coordinates = new double[count * axes];
        for (int point = 0; point < count; point++) {
            for (int axis = 0; axis < dimension; axis++) {
                double value = given[point * dimension + axis] / (homogeneous ? weights[point] : 1);
                coordinates[point * axes + axis] = CurveRules.checkCoordinate(value, point, axis);
            }
        }
        double[] full = new double[count + degree + 1];
        System.arraycopy(knots, 0, full, (full.length - knots.length) / 2, knots.length);
        full[0] = knots[0];
        full[full.length - 1] = knots[knots.length - 1];
        return new NurbsCurve(degree, full, axes, coordinates, weights);
    }

    public int degree() {
        return degree;
    }

    /** Coordinates per point: 3, or 6 with rotary axes. */
    public int dimension() {
        return dimension;
    }

    public int controlPointCount() {
        return weights.length;
    }

    /** A copy of the full knot vector. */
    public double[] knots() {
        return knots.clone();
    }

    /** A copy of the Cartesian control points, {@link #dimension()} values each. */
    public double[] coordinates() {
        return coordinates.clone();
    }

    /** A copy of the weights. */
    public double[] weights() {
        return weights.clone();
    }

    public double startParameter() {
        return knots[degree];
    }

    public double endParameter() {
        return knots[weights.length];
    }

    /** The point at {@code u}, as {@link #dimension()} coordinates. */
    public double[] point(double u) {
        return derivatives(u, 0)[0];
    }

    /** The point at {@code u} and its derivatives by u: row k is the k-th derivative, up to {@code order}. */
    public double[][] derivatives(double u, int order) {
        if (order < 0) {
            throw new InvalidInputException("order", order + " is negative");
        }
        return derivativesInSpan(spanAt(requireOnCurve(u)), u, order);
    }

    /**
     * How many derivatives the knots keep continuous at {@code u}: the degree less the knot's multiplicity. It is 0
     * where there may be a corner, -1 where there may be a gap, and {@link Integer#MAX_VALUE} between knots.
     */
    public int continuityAt(double u) {
        int multiplicity = multiplicity(requireOnCurve(u));
        return multiplicity == 0 ? Integer.MAX_VALUE : Math.max(-1, degree - multiplicity);
    }

    /** The same curve with one more knot at {@code u}, which must not already have the multiplicity of the degree. */
    public NurbsCurve insertKnot(double u) {
        if (multiplicity(requireOnCurve(u)) >= degree) {
            throw new InvalidInputException(
                    "u", Numbers.exact(u) + " is already a knot of multiplicity " + multiplicity(u));
        }
        return KnotInsertion.insert(this, u);
    }

    /** The parts before and after {@code u}, which must be inside the curve. Both keep this curve's parameter. */
    public List<NurbsCurve> splitAt(double u) {
        if (requireOnCurve(u) == startParameter() || u == endParameter()) {
            throw new InvalidInputException("u", Numbers.exact(u) + " is an end of the curve; split inside it");
        }
        return KnotInsertion.split(this, u);
    }

    @Internal
    public double knot(int index) {
        return knots[index];
    }

    /** Whether the two differ in their control points at most. */
    @Internal
    public boolean hasFormOf(NurbsCurve other) {
        return dimension == other.dimension
                && Arrays.equals(knots, other.knots)
                && Arrays.equals(weights, other.weights);
    }

    @Internal
    public double coordinate(int point, int axis) {
        return coordinates[point * dimension + axis];
    }

    /** A copy of one Cartesian control point. */
    @Internal
    public double[] controlPoint(int index) {
        return Arrays.copyOfRange(coordinates, index * dimension, (index + 1) * dimension);
    }

    /** The first point, on all six axes. */
    @Internal
    public double[] start() {
        return end(0, startParameter());
    }

    /** The last point, on all six axes. */
    @Internal
    public double[] end() {
        return end(weights.length - 1, endParameter());
    }

    /** A clamped end is its control point to the last bit, which evaluating the curve is not. */
    private double[] end(int point, double u) {
        boolean clamped = knots[point + 1] == u && knots[point + degree] == u;
        boolean acts = knots[point] < knots[point + degree + 1];
        return Arrays.copyOf(clamped && acts ? controlPoint(point) : point(u), ALL_AXES);
    }

    /** Whether x, y and z stand still. */
    @Internal
    public boolean isRotaryOnly() {
        return dimension == ALL_AXES && !moves(0);
    }

    /** The index of the knot that starts the non-empty span holding {@code u}, or the nearest such span. */
    @Internal
    public int spanAt(double u) {
        int span = Numbers.floorIndex(knots, degree, weights.length, Math.max(u, startParameter()));
        while (knots[span] == knots[span + 1]) {
            span--;
        }
        return span;
    }

    /** As {@link #derivatives}, from the polynomial of a given span; at a knot this chooses the side. */
    @Internal
    public double[][] derivativesInSpan(int span, double u, int order) {
        double[][] result = new double[order + 1][dimension];
        double width = knots[span + 1] - knots[span];
        LocalExpansion expansion = new LocalExpansion(this);
        for (int firstAxis = 0; firstAxis < dimension; firstAxis += LINEAR_AXES) {
            expansion.expand(span, u, width, firstAxis);
            expansion.derivatives(width, result, firstAxis);
        }
        return result;
    }

    /** The curve along which length is measured: x, y, z, or the rotary axes in their place when only they move. */
    @Internal
    public NurbsCurve measured() {
        if (dimension == LINEAR_AXES) {
            return this;
        }
        int firstAxis = moves(0) ? 0 : LINEAR_AXES;
        double[] picked = new double[weights.length * LINEAR_AXES];
        for (int point = 0; point < weights.length; point++) {
            System.arraycopy(coordinates, point * ALL_AXES + firstAxis, picked, point * LINEAR_AXES, LINEAR_AXES);
        }
        return new NurbsCurve(degree, knots, LINEAR_AXES, picked, weights);
    }

    /** Whether any of the three axes from {@code firstAxis} on moves anywhere. */
    boolean moves(int firstAxis) {
        for (int span = degree; span < weights.length; span++) {
            if (movesInSpan(span, firstAxis)) {
                return true;
            }
        }
        return false;
    }

    boolean movesInSpan(int span, int firstAxis) {
        if (firstAxis >= dimension || knots[span] == knots[span + 1]) {
            return false;
        }
        for (int point = span - degree; point < span; point++) {
            for (int axis = firstAxis; axis < firstAxis + LINEAR_AXES; axis++) {
                if (coordinates[point * dimension + axis] != coordinates[span * dimension + axis]) {
                    return true;
                }
            }
        }
        return false;
    }

    int multiplicity(double u) {
        int count = 0;
        for (int i = Numbers.floorIndex(knots, 0, knots.length, u); i >= 0 && knots[i] == u; i--) {
            count++;
        }
        return count;
    }

    private double requireOnCurve(double u) {
        if (!(u >= startParameter() && u <= endParameter())) {
            throw new InvalidInputException(
                    "u",
                    Numbers.exact(u) + " is off the curve, which runs from " + Numbers.exact(startParameter()) + " to "
                            + Numbers.exact(endParameter()));
        }
        return u;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof NurbsCurve that
                && degree == that.degree
                && Arrays.equals(knots, that.knots)
                && Arrays.equals(coordinates, that.coordinates)
                && Arrays.equals(weights, that.weights);
    }

    @Override
    public int hashCode() {
        return Objects.hash(degree, Arrays.hashCode(knots), Arrays.hashCode(coordinates), Arrays.hashCode(weights));
    }

    @Override
    public String toString() {
        return "NurbsCurve[degree " + degree + ", " + weights.length + " control points]";
    }
}
