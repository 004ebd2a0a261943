package dev.evenfeed.core.fit;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Numbers;

/** What a fit must achieve, and by which method. Immutable. */
public final class FitOptions {
    private static final double MIN_TOLERANCE = 1e-6;
    private static final double MAX_TOLERANCE = 0.05;

    /** A limit written as a percentage and divided by 100 may land an ulp outside. */
    private static final double RANGE_ROUNDING = 1e-12;

    private static final FitOptions DEFAULTS = new FitOptions(5e-4, FitMethod.ADAPTIVE, 8_000_000);

    private final double tolerance;
    private final FitMethod method;
    private final int maxCoefficientCount;

    private FitOptions(double tolerance, FitMethod method, int maxCoefficientCount) {
        this.tolerance = tolerance;
        this.method = method;
        this.maxCoefficientCount = maxCoefficientCount;
    }

    /** A tolerance of 0.05 %, the adaptive method, and at most 8,000,000 coefficients. */
    public static FitOptions defaults() {
        return DEFAULTS;
    }

    /** Sets the largest fluctuation allowed, as a fraction from 1e-6 to 0.05. */
    public FitOptions withTolerance(double fraction) {
        if (!(fraction >= MIN_TOLERANCE * (1 - RANGE_ROUNDING) && fraction <= MAX_TOLERANCE * (1 + RANGE_ROUNDING))) {
            throw new InvalidInputException(
                    "tolerance",
                    Numbers.rounded(fraction) + " (" + Numbers.percent(fraction)
                            + ") is out of range; it must be from 0.0001 % to 5 %");
        }
        return new FitOptions(fraction, method, maxCoefficientCount);
    }

    public FitOptions withMethod(FitMethod newMethod) {
        return new FitOptions(tolerance, newMethod, maxCoefficientCount);
    }

    /** Caps the coefficients of all of a toolpath's maps together, and with them the time and memory of the fit. */
    public FitOptions withMaxCoefficientCount(int count) {
        if (count < 1) {
            throw new InvalidInputException("max_coefficient_count", count + " is not positive");
        }
        return new FitOptions(tolerance, method, count);
    }

    public double tolerance() {
        return tolerance;
    }

    public FitMethod method() {
        return method;
    }

    public int maxCoefficientCount() {
        return maxCoefficientCount;
    }
}
