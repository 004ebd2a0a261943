package dev.evenfeed.formats.nc;

import dev.evenfeed.formats.FormatException;
import java.util.List;

/** The operators and functions of expressions. Where controls give different results, it refuses or warns. */
final class Arithmetic {
    static final List<String> FUNCTIONS =
            List.of("ABS", "ACOS", "ASIN", "ATAN", "COS", "EXP", "FIX", "FUP", "LN", "ROUND", "SIN", "SQRT", "TAN");

    private final int line;
    private final Warnings warnings;

    Arithmetic(int line, Warnings warnings) {
        this.line = line;
        this.warnings = warnings;
    }

    double binary(double left, String operator, double right) {
        return finite(
                switch (operator) {
                    case "+" -> left + right;
                    case "-" -> left - right;
                    case "*" -> left * right;
                    case "/" -> left / right;
                    case "**" -> StrictMath.pow(left, right);
                    case "MOD" -> {
                        requireAgreement(left >= 0 && right >= 0, "MOD of a negative number");
                        yield left % right;
                    }
                    default -> holds(left, operator, right) ? 1 : 0;
                });
    }

    double function(String name, double x) {
        return switch (name) {
            case "ABS" -> Math.abs(x);
            case "ACOS" -> angle(StrictMath.acos(x));
            case "ASIN" -> angle(StrictMath.asin(x));
            case "COS" -> StrictMath.cos(Math.toRadians(x));
            case "SIN" -> StrictMath.sin(Math.toRadians(x));
            case "TAN" -> StrictMath.tan(Math.toRadians(x));
            case "EXP" -> StrictMath.exp(x);
            case "LN" -> StrictMath.log(x);
            case "SQRT" -> Math.sqrt(x);
            case "ROUND" -> {
                warnings.once(
                        line,
                        "ROUND gives a whole number, as in LinuxCNC; inside an axis word Fanuc rounds to the least"
                                + " increment");
                yield Math.copySign(Math.floor(Math.abs(x) + 0.5), x);
            }
            default -> {
                requireAgreement(x >= 0 || x == Math.rint(x), name + " of a negative fraction");
                yield name.equals("FIX") ? Math.floor(x) : Math.ceil(x);
            }
        };
    }

    double angle(double radians) {
        if (radians < 0) {
            warnings.once(line, "ATAN or ASIN gives a negative angle, as in LinuxCNC; Fanuc may give 360 degrees more");
        }
        return Math.toDegrees(radians);
    }

    double finite(double value) {
        if (!Double.isFinite(value)) {
            throw new FormatException(
                    line,
                    "the expression has no finite value: it divides by zero, overflows, or leaves a function's domain");
        }
        return value;
    }

    private boolean holds(double left, String operator, double right) {
        return switch (operator) {
            case "EQ" -> left == right;
            case "NE" -> left != right;
            case "GT" -> left > right;
            case "GE" -> left >= right;
            case "LT" -> left < right;
            case "LE" -> left <= right;
            default -> {
                requireAgreement(
                        (left == 0 || left == 1) && (right == 0 || right == 1), operator + " of other than 0 and 1");
                yield operator.equals("AND")
                        ? left + right == 2
                        : operator.equals("OR") ? left + right > 0 : left != right;
            }
        };
    }

    private void requireAgreement(boolean agree, String what) {
        if (!agree) {
            throw new FormatException(line, what + " is ambiguous: Fanuc and LinuxCNC give different results");
        }
    }
}
