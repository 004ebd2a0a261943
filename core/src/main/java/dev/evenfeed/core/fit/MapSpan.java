package dev.evenfeed.core.fit;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Numbers;

/**
 * One span of a map as a cubic in x = (s - start) / width. A reusable view for one thread.
 *
 * <p>The slope comes from differences of the coefficients, which are all of one sign, so it is right to a few
 * roundings however narrow the span and however large u.
 */
@Internal
public final class MapSpan {
    private double start;
    private double width;
    private double startParameter;
    private double lowestCoefficient;
    private double highestCoefficient;
    private double support;

    // The Bernstein coefficients of du/ds.
    private double startRate;
    private double middleRate;
    private double endRate;

    /** Views the span that starts at knot {@code index}. */
    public void load(ParameterMap map, int index) {
        load(map.knots, map.coefficients, index);
    }

    /** The same on a map's own arrays. */
    public void load(double[] t, double[] c, int index) {
        start = t[index];
        width = t[index + 1] - start;
        double before = start - t[index - 1];
        double after = t[index + 2] - t[index + 1];
        double leftSupport = t[index + 1] - t[index - 1];
        double rightSupport = t[index + 2] - start;
        double leftRate = 3 * (c[index - 2] - c[index - 3]) / (t[index + 1] - t[index - 2]);
        double rightRate = 3 * (c[index] - c[index - 1]) / (t[index + 3] - start);
        middleRate = 3 * (c[index - 1] - c[index - 2]) / (t[index + 2] - t[index - 1]);
        startRate = (width * leftRate + before * middleRate) / leftSupport;
        endRate = (after * middleRate + width * rightRate) / rightSupport;
        // De Boor at the left knot, as an offset from a coefficient; a clamped start is that coefficient exactly.
        startParameter = before == 0 && t[index - 2] == start
                ? c[index - 3]
                : c[index - 2] + (before * middleRate - width * startRate) / 3;
        lowestCoefficient = c[index - 3];
        highestCoefficient = c[index];
        support = Math.min(leftSupport, rightSupport);
    }

    public double start() {
        return start;
    }

    public double width() {
        return width;
    }

    /** The coefficient of (s - start) to the given power, 0 to 3. */
    public double powerCoefficient(int power) {
        return switch (power) {
            case 0 -> startParameter;
            case 1 -> startRate;
            case 2 -> (middleRate - startRate) / width;
            default -> rateCurvature() / (3 * width * width);
        };
    }

    double parameter(double x) {
        return startParameter
                + width * x * (startRate + x * (middleRate - startRate + x * rateCurvature() * (1.0 / 3)));
    }

    /** du/ds. */
    double rate(double x) {
        double rest = 1 - x;
        return rest * (rest * startRate + 2 * x * middleRate) + x * x * endRate;
    }

    /** Half the derivative of {@link #rate} by x. */
    double halfRateSlope(double x) {
        return (1 - x) * (middleRate - startRate) + x * (endRate - middleRate);
    }

    /** The coefficient of x squared in {@link #rate}. */
    double rateCurvature() {
        return (endRate - middleRate) - (middleRate - startRate);
    }

    /** A lower bound on du/ds. */
    double leastRate() {
        return Math.min(startRate, Math.min(middleRate, endRate));
    }

    /** An upper bound on du/ds. */
    double greatestRate() {
        return Math.max(startRate, Math.max(middleRate, endRate));
    }

    /** With {@link #highestCoefficient}, the exact convex hull of u over the span. */
    double lowestCoefficient() {
        return lowestCoefficient;
    }

    public double highestCoefficient() {
        return highestCoefficient;
    }

    /** A bound on the rounding error of {@link #parameter}: two sums at the size of u, the rest at that of offsets. */
    double parameterError() {
        return Numbers.ROUNDOFF * (3 * magnitude() + 64 * (highestCoefficient - lowestCoefficient));
    }

    /**
     * What rounding adds to the relative error of du/ds when someone sums the coefficients times the slopes of the
     * basis functions in doubles, as spline libraries do. It grows as spans shrink, so it also ends refinement.
     */
    double evaluationAllowance() {
        return 16 * Numbers.ROUNDOFF * magnitude() / (support * leastRate());
    }

    private double magnitude() {
        return Math.max(Math.abs(lowestCoefficient), Math.abs(highestCoefficient));
    }
}
