package dev.evenfeed.formats.nc;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Works out [expressions] as it reads them, with LinuxCNC's precedence. Angles are in degrees. */
final class Expression {
    private static final int MAX_DEPTH = 64;
    private static final List<List<String>> OPERATORS_BY_PRECEDENCE = List.of(
            List.of("AND", "OR", "XOR"),
            List.of("EQ", "NE", "GT", "GE", "LT", "LE"),
            List.of("+", "-"),
            List.of("*", "/", "MOD"),
            List.of("**"));

    private final Cursor cursor;
    private final Parameters parameters;
    private final Arithmetic arithmetic;
    private int depth;

    Expression(Cursor cursor, Parameters parameters, Warnings warnings) {
        this.cursor = cursor;
        this.parameters = parameters;
        this.arithmetic = new Arithmetic(cursor.line, warnings);
    }

    /** Operands joined by operators: the inside of brackets, or what Fanuc allows to the right of an equals sign. */
    double value() {
        return level(0);
    }

    boolean seesOperand() {
        return "[#+-".indexOf(cursor.peek()) >= 0
                || Arithmetic.FUNCTIONS.stream().anyMatch(cursor::sees);
    }

    double operand() {
        if (++depth > MAX_DEPTH) {
            throw cursor.fault("the expression is nested deeper than the limit of " + MAX_DEPTH);
        }
        double value = unnested();
        depth--;
        return arithmetic.finite(value) + 0.0;
    }

    /** What follows a #. */
    String parameterName() {
        return cursor.takes("<") ? "#<" + cursor.name() + ">" : Parameters.numbered(cursor.line, operand());
    }

    private double level(int precedence) {
        if (precedence == OPERATORS_BY_PRECEDENCE.size()) {
            return operand();
        }
        double value = level(precedence + 1);
        for (String operator = operator(precedence); operator != null; operator = operator(precedence)) {
            value = arithmetic.binary(value, operator, level(precedence + 1));
        }
        return value;
    }

    private @Nullable String operator(int precedence) {
        for (String operator : OPERATORS_BY_PRECEDENCE.get(precedence)) {
            if (cursor.takes(operator)) {
                return operator;
            }
        }
        return null;
    }

    private double unnested() {
        if (Cursor.isDigitOrPoint(cursor.peek())) {
            String digits = cursor.digits();
            if (cursor.seesExponent()) {
                throw cursor.fault("a number has an exponent, which controls do not read; write it out in decimals");
            }
            return Double.parseDouble(digits);
        }
        if (cursor.takes("-")) {
            return -operand();
        }
        if (cursor.takes("+")) {
            return operand();
        }
        if (cursor.takes("#")) {
            return parameters.get(cursor.line, parameterName());
        }
        if (cursor.sees("[")) {
            return bracketed();
        }
        if (cursor.takes("ATAN")) {
            return arcTangent();
        }
        for (String function : Arithmetic.FUNCTIONS) {
            if (cursor.takes(function)) {
                return arithmetic.function(function, bracketed());
            }
        }
        throw cursor.unexpected("a number, a parameter or a known function");
    }

    private double bracketed() {
        cursor.expect("[");
        double value = value();
        cursor.expect("]");
        return value;
    }

    /** ATAN[y]/[x], ATAN[y,x] or ATAN[slope]. */
    private double arcTangent() {
        cursor.expect("[");
        double y = value();
        double x = 1;
        if (cursor.takes(",")) {
            x = value();
            cursor.expect("]");
        } else {
            cursor.expect("]");
            if (cursor.sees("/[") || cursor.sees("/ [")) {
                cursor.expect("/");
                x = bracketed();
            }
        }
        return arithmetic.angle(StrictMath.atan2(y, x));
    }
}
