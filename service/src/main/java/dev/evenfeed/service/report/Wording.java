package dev.evenfeed.service.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** Numbers and names as the pages write them. */
final class Wording {
    /** The bound of a straight line is mere rounding, and would be a row of zeros. */
    static final double LEAST_BOUND = 1e-6;

    private static final int MINUTE_S = 60;
    private static final int HOUR_S = 3600;

    private Wording() {}

    /** As h:mm:ss, with as many decimals as suit the parts of a cycle of that length. */
    static String clock(double seconds, double cycleS) {
        int decimals = cycleS < 1 ? 3 : cycleS < MINUTE_S ? 2 : cycleS < HOUR_S ? 1 : 0;
        BigDecimal[] minutes = BigDecimal.valueOf(seconds)
                .setScale(decimals, RoundingMode.HALF_UP)
                .divideAndRemainder(BigDecimal.valueOf(MINUTE_S));
        long whole = minutes[0].longValue();
        String rest = minutes[1].setScale(decimals, RoundingMode.HALF_UP).toPlainString();
        return String.format(
                Locale.ROOT, "%d:%02d:%s%s", whole / 60, whole % 60, minutes[1].intValue() < 10 ? "0" : "", rest);
    }

    static String percent(double share) {
        return String.format(Locale.ROOT, "%.1f", 100 * share);
    }

    static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    static String digits(double value, int count) {
        return grouped(BigDecimal.valueOf(value).round(new MathContext(count)));
    }

    /** A bound must not shrink by rounding. */
    static String upward(double bound) {
        return grouped(BigDecimal.valueOf(Math.max(bound, LEAST_BOUND)).round(new MathContext(3, RoundingMode.UP)));
    }

    static String cut(String text, int longest) {
        return text.codePointCount(0, text.length()) <= longest
                ? text
                : text.substring(0, text.offsetByCodePoints(0, longest)) + "…";
    }

    static String capitalised(String words) {
        return words.substring(0, 1).toUpperCase(Locale.ROOT) + words.substring(1);
    }

    private static String grouped(BigDecimal value) {
        BigDecimal plain = value.stripTrailingZeros();
        return String.format(Locale.ROOT, "%,." + Math.max(0, plain.scale()) + "f", plain);
    }
}
