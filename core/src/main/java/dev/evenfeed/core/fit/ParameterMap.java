package dev.evenfeed.core.fit;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Numbers;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A block's curve parameter u as a clamped cubic B-spline of the arc length s in mm. Immutable. */
public final class ParameterMap {
    static final int DEGREE = 3;

    final double[] knots;
    final double[] coefficients;

    ParameterMap(double[] knots, double[] coefficients) {
        this.knots = knots;
        this.coefficients = coefficients;
    }

    /** A copy of the knots, from 0 to the block's length; there are four more than coefficients. */
    public double[] knots() {
        return knots.clone();
    }

    /** A copy of the coefficients, which never decrease. */
    public double[] coefficients() {
        return coefficients.clone();
    }

    /** The six knots that act on the span which starts at {@code knots[index]}. */
    @Internal
    public double[] knotsOfSpan(int index) {
        return Arrays.copyOfRange(knots, index - 2, index + 4);
    }

    /** Likewise its four coefficients. */
    @Internal
    public double[] coefficientsOfSpan(int index) {
        return Arrays.copyOfRange(coefficients, index - DEGREE, index + 1);
    }

    public int coefficientCount() {
        return coefficients.length;
    }

    /** The curve parameter at a distance from the block's start, which is clamped to the block. */
    public double parameterAt(double distanceMm) {
        if (distanceMm >= lengthMm()) {
            return coefficients[coefficients.length - 1];
        }
        MapSpan span = new MapSpan();
        span.load(this, Numbers.floorIndex(knots, DEGREE, coefficients.length, distanceMm));
        return span.parameter((Math.max(0, distanceMm) - span.start()) / span.width());
    }

    /** Whether the knot interval that starts at {@code knots[index]} is not empty. Spans start at index 3. */
    @Internal
    public boolean hasSpan(int index) {
        return knots[index] < knots[index + 1];
    }

    double lengthMm() {
        return knots[knots.length - 1];
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ParameterMap that
                && Arrays.equals(knots, that.knots)
                && Arrays.equals(coefficients, that.coefficients);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(knots) + Arrays.hashCode(coefficients);
    }
}
