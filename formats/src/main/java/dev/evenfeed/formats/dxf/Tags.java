package dev.evenfeed.formats.dxf;

import static dev.evenfeed.formats.FormatException.quote;

import dev.evenfeed.formats.FormatException;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;

/** A drawing's pairs of lines, a group code and its value, up to EOF. Values stay in the text until asked for. */
final class Tags {
    private static final int COMMENT = 999;
    private static final int MAX_CODE_DIGITS = 4;
    private static final int NO_CODE = Integer.MIN_VALUE;
    private static final Pattern NUMBER = Pattern.compile("[+-]?+(?:\\d++[.,]?+\\d*+|[.,]\\d++)(?:[eE][+-]?+\\d++)?+");
    private static final Pattern FILLED_LINES_IN_A_ROW = Pattern.compile("\\S[^\\S\\n]*+\\n[^\\S\\n]*+\\S");

    private final String text;
    private int[] codes = new int[256];
    private int[] starts = new int[256];
    private int[] lines = new int[256];
    private int size;
    private int firstDecimalCommaLine;

    private int position;
    private int line = 1;

    Tags(String text) {
        this.text = text;
        boolean doubleSpaced = !FILLED_LINES_IN_A_ROW.matcher(text).find();
        for (skipBlankLines(); position < text.length(); skipBlankLines()) {
            int code = codeHere();
            if (code == NO_CODE) {
                throw new FormatException(
                        line,
                        "expected a DXF group code, found " + quote(lineAt(position))
                                + "; codes and values must take turns, one to a line");
            }
            nextLine();
            if (doubleSpaced) {
                nextLine();
            }
            moveToValue(code);
            if (code != COMMENT) {
                add(code);
            }
            if (code == 0 && word(size - 1).equals("EOF")) {
                return;
            }
            nextLine();
        }
    }

    int size() {
        return size;
    }

    int code(int tag) {
        return codes[tag];
    }

    /** The line of the tag's value. */
    int line(int tag) {
        return lines[tag];
    }

    String value(int tag) {
        return lineAt(starts[tag]);
    }

    String word(int tag) {
        return value(tag).toUpperCase(Locale.ROOT);
    }

    double number(int tag) {
        String value = value(tag);
        double number = NUMBER.matcher(value).matches() ? Double.parseDouble(value.replace(',', '.')) : Double.NaN;
        if (!Double.isFinite(number)) {
            throw new FormatException(
                    lines[tag], "group code " + codes[tag] + " needs a finite number, not " + quote(value));
        }
        if (firstDecimalCommaLine == 0 && value.indexOf(',') >= 0) {
            firstDecimalCommaLine = lines[tag];
        }
        return number;
    }

    /** Among the numbers read so far; 0 if there was none. */
    int firstDecimalCommaLine() {
        return firstDecimalCommaLine;
    }

    /** A blank line is an empty value, unless what follows it cannot be the next code. */
    private void moveToValue(int code) {
        int valuePosition = position;
        int valueLine = line;
        skipBlankLines();
        if (position >= text.length() && code != COMMENT) {
            throw new FormatException(valueLine - 1, "group code " + code + " has no value; the drawing is cut off");
        }
        if (line > valueLine && codeHere() != NO_CODE) {
            position = valuePosition;
            line = valueLine;
        }
    }

    private void add(int code) {
        if (size == codes.length) {
            codes = Arrays.copyOf(codes, size + size / 2);
            starts = Arrays.copyOf(starts, codes.length);
            lines = Arrays.copyOf(lines, codes.length);
        }
        codes[size] = code;
        starts[size] = position;
        lines[size++] = line;
    }

    private int codeHere() {
        String digits = lineAt(position);
        int first = digits.startsWith("-") ? 1 : 0;
        if (digits.length() == first || digits.length() > first + MAX_CODE_DIGITS) {
            return NO_CODE;
        }
        for (int i = first; i < digits.length(); i++) {
            if (digits.charAt(i) < '0' || digits.charAt(i) > '9') {
                return NO_CODE;
            }
        }
        return Integer.parseInt(digits);
    }

    private void skipBlankLines() {
        for (int at = position; at < text.length(); at++) {
            if (text.charAt(at) == '\n') {
                position = at + 1;
                line++;
            } else if (!isSpace(text.charAt(at))) {
                return;
            }
        }
        position = text.length();
    }

    private void nextLine() {
        position = Math.min(text.length(), endOfLine(position) + 1);
        line++;
    }

    private String lineAt(int start) {
        int from = start;
        int to = endOfLine(start);
        while (from < to && isSpace(text.charAt(from))) {
            from++;
        }
        while (from < to && isSpace(text.charAt(to - 1))) {
            to--;
        }
        return text.substring(from, to);
    }

    private int endOfLine(int start) {
        int end = text.indexOf('\n', start);
        return end < 0 ? text.length() : end;
    }

    private static boolean isSpace(char character) {
        return character <= ' ' || Character.isSpaceChar(character);
    }
}
