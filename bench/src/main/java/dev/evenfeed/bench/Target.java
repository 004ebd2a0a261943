package dev.evenfeed.bench;

import java.math.BigDecimal;

/** The side of a limit on which a ratio should lie. */
record Target(double limit, boolean isCeiling) {
    static Target atMost(double limit) {
        return new Target(limit, true);
    }

    static Target atLeast(double limit) {
        return new Target(limit, false);
    }

    boolean isMetBy(double value) {
        return isCeiling ? value <= limit : value >= limit;
    }

    double worse(double one, double other) {
        return isCeiling ? Math.max(one, other) : Math.min(one, other);
    }

    String text() {
        return (isCeiling ? "<= " : ">= ")
                + BigDecimal.valueOf(limit).stripTrailingZeros().toPlainString();
    }
}
