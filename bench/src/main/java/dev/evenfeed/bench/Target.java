package dev.evenfeed.bench;

import java.math.BigDecimal;

/** The side of a limit on which a ratio should lie. */
record Target(double limit, boolean isCeiling) {
    /** For a ratio that is only reported. Lower is better. */
    static final Target NONE = atMost(Double.POSITIVE_INFINITY);

    static Target atMost(double limit) {
        return new Target(limit, true);
    }

    static Target atLeast(double limit) {
        return new Target(limit, false);
    }

    String verdict(double value) {
        if (equals(NONE)) {
            return "";
        }
        return (isCeiling ? value <= limit : value >= limit) ? "met" : "missed";
    }

    double worse(double one, double other) {
        return isCeiling ? Math.max(one, other) : Math.min(one, other);
    }

    String text() {
        if (equals(NONE)) {
            return "none";
        }
        return (isCeiling ? "<= " : ">= ")
                + BigDecimal.valueOf(limit).stripTrailingZeros().toPlainString();
    }
}
