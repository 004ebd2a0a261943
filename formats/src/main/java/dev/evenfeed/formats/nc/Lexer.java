package dev.evenfeed.formats.nc;

import java.util.List;
import java.util.regex.Pattern;
import tools.jackson.core.io.NumberInput;

/** Turns the code of a line into words, working out expressions and setting parameters on the way. */
final class Lexer {
    private static final Pattern KEYWORD = Pattern.compile("[A-Z]{2}");
    private static final List<String> CONTROL_FLOW = List.of("GOTO", "IF", "WHILE", "DO", "END");

    private final Parameters parameters;
    private final Warnings warnings;

    Lexer(Parameters parameters, Warnings warnings) {
        this.parameters = parameters;
        this.warnings = warnings;
    }

    static boolean startsWithKeyword(String code) {
        return KEYWORD.matcher(code).lookingAt();
    }

    Line line(int number, String code) {
        Cursor cursor = new Cursor(number, code);
        Expression expression = new Expression(cursor, parameters, warnings);
        Line line = new Line(number);
        while (!cursor.atEnd()) {
            if (cursor.takes("#")) {
                String name = expression.parameterName();
                cursor.expect("=");
                parameters.assign(number, name, expression.value());
            } else {
                requireWord(cursor);
                word(cursor, expression, line);
            }
        }
        parameters.endLine();
        return line;
    }

    private static void word(Cursor cursor, Expression expression, Line line) {
        char letter = cursor.next();
        if (!cursor.seesLiteral()) {
            if (!expression.seesOperand()) {
                throw cursor.unexpected("a number after " + letter);
            }
            line.put(letter, expression.operand(), null);
            return;
        }
        boolean negative = cursor.takes("-");
        if (!negative) {
            cursor.takes("+");
        }
        String text = (negative ? "-" : "") + cursor.digits();
        if (cursor.seesExponent() && "GMN".indexOf(letter) < 0) {
            throw cursor.fault("the number of " + letter + " has an exponent, which a control reads as an E word;"
                    + " write it out in decimals");
        }
        // Adding zero turns -0 into 0, so that equal paths are equal in every bit.
        line.put(letter, NumberInput.parseDouble(text, true) + 0.0, text);
    }

    private static void requireWord(Cursor cursor) {
        char c = cursor.peek();
        if (c == 'O') {
            throw cursor.fault(
                    "O-word control flow and subprograms are not supported: " + cursor.rest() + "; " + Refusals.UNROLL);
        }
        for (String keyword : CONTROL_FLOW) {
            if (c == keyword.charAt(0) && cursor.sees(keyword)) {
                throw cursor.fault("macro control flow (" + keyword + ") is not supported; " + Refusals.UNROLL);
            }
        }
        if (c == ',') {
            throw cursor.fault(
                    cursor.sees(",R") || cursor.sees(",C") || cursor.sees(",A")
                            ? "automatic corner rounding, chamfers and angles (,R ,C ,A) are not supported; post them as lines and arcs"
                            : "a comma stands at " + cursor.rest() + "; numbers in a program take a decimal point");
        }
        if (Cursor.isDigitOrPoint(c)) {
            throw cursor.fault("the number at " + cursor.rest()
                    + " has no letter; a control would join it to the number before it, if there is one");
        }
        if ((c < 'A' || c > 'Z') && c != '$') {
            throw cursor.unexpected("a word, such as G1 or X10,");
        }
    }
}
