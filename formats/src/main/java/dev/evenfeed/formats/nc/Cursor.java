package dev.evenfeed.formats.nc;

import dev.evenfeed.formats.FormatException;
import java.util.Locale;

/** A place in the code of one line. Spaces between tokens are passed over. */
final class Cursor {
    private static final int MAX_NUMBER_LENGTH = 400;
    private static final int MAX_NAME_LENGTH = 255;

    final int line;
    private final String code;
    private int at;

    Cursor(int line, String code) {
        this.line = line;
        this.code = code;
    }

    boolean atEnd() {
        peek();
        return at == code.length();
    }

    /** The next character, or 0 at the end. */
    char peek() {
        if (charAt(at) == ' ') {
            at++;
        }
        return charAt(at);
    }

    char next() {
        char c = peek();
        at++;
        return c;
    }

    boolean sees(String token) {
        peek();
        return code.startsWith(token, at);
    }

    boolean takes(String token) {
        boolean there = sees(token);
        at += there ? token.length() : 0;
        return there;
    }

    void expect(String token) {
        if (!takes(token)) {
            throw unexpected(token);
        }
    }

    /** Whether a number as written comes next, with or without a sign, and not an expression. */
    boolean seesLiteral() {
        int first = peek() == '-' || peek() == '+' ? at + 1 : at;
        return isDigitOrPoint(charAt(charAt(first) == ' ' ? first + 1 : first));
    }

    /** The digits and point of an unsigned number. */
    String digits() {
        peek();
        int start = at;
        int points = 0;
        while (isDigitOrPoint(charAt(at))) {
            points += code.charAt(at++) == '.' ? 1 : 0;
        }
        String digits = code.substring(start, at);
        if (digits.isEmpty()) {
            throw unexpected("a number");
        }
        if (points > 1 || digits.length() == points || digits.length() > MAX_NUMBER_LENGTH) {
            throw fault(FormatException.quote(digits) + " is not a number");
        }
        return digits;
    }

    /** Whether E and a whole number touch what was just read, as in 1.5E-3. */
    boolean seesExponent() {
        int first = charAt(at + 1) == '-' || charAt(at + 1) == '+' ? at + 2 : at + 1;
        if (charAt(at) != 'E') {
            return false;
        }
        int end = first;
        while (charAt(end) >= '0' && charAt(end) <= '9') {
            end++;
        }
        return end > first && charAt(end) != '.';
    }

    /** A parameter's name, after its opening bracket. */
    String name() {
        int end = code.indexOf('>', at);
        if (end <= at || end - at > MAX_NAME_LENGTH) {
            throw fault("a parameter's name must have 1 to " + MAX_NAME_LENGTH + " characters and end with >");
        }
        String name = code.substring(at, end).replace(" ", "");
        at = end + 1;
        return name;
    }

    String rest() {
        return atEnd() ? "the end of the line" : FormatException.quote(code.substring(at));
    }

    FormatException unexpected(String wanted) {
        String character = peek() > '~' ? String.format(Locale.ROOT, " (U+%04X is not ASCII)", (int) peek()) : "";
        return fault("expected " + wanted + " at " + rest() + character);
    }

    FormatException fault(String reason) {
        return new FormatException(line, reason);
    }

    static boolean isDigitOrPoint(char c) {
        return (c >= '0' && c <= '9') || c == '.';
    }

    private char charAt(int index) {
        return index < code.length() ? code.charAt(index) : 0;
    }
}
