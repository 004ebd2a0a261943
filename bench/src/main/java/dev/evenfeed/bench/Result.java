package dev.evenfeed.bench;

import java.util.Locale;

/** A measured ratio, with the figures behind it in words. */
record Result(double value, String detail) {
    static Result of(double numerator, double denominator, String unit) {
        return new Result(
                numerator / denominator, String.format(Locale.ROOT, "%.2f / %.2f %s", numerator, denominator, unit));
    }

    static Result ofNanos(double numerator, double denominator) {
        return of(numerator / 1e6, denominator / 1e6, "ms");
    }

    Result noting(String remark) {
        return new Result(value, detail + "; " + remark);
    }
}
