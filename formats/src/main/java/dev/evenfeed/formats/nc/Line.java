package dev.evenfeed.formats.nc;

import dev.evenfeed.formats.FormatException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The words of one line. Each is taken by the code that gives it a meaning; one that is left over is a fault. */
final class Line {
    static final String AXES = "XYZABC";

    private static final int MAX_CODES = 32;
    /** A to Z, and LinuxCNC's $ for the spindle's number. */
    private static final int LETTERS = 27;

    /** With these two, a short expression cannot become a note of hundreds of digits. */
    private static final double MAX_COMPUTED = 1e15;

    private static final int DECIMALS_SHOWN = 12;

    final int number;
    private final List<GCode> codes = new ArrayList<>();
    private final List<Word> miscellaneous = new ArrayList<>();
    private final @Nullable Word[] words = new Word[LETTERS];

    /** @param written the number as it stands in the file; null for the result of an expression */
    record Word(char letter, double value, @Nullable String written) {
        boolean lacksPoint() {
            return written != null && written.indexOf('.') < 0;
        }

        boolean isWhole(int least, int most) {
            return value == Math.rint(value) && value >= least && value <= most;
        }

        String text() {
            return letter
                    + (written != null
                            ? written
                            : BigDecimal.valueOf(value)
                                    .setScale(DECIMALS_SHOWN, RoundingMode.HALF_EVEN)
                                    .stripTrailingZeros()
                                    .toPlainString());
        }
    }

    Line(int number) {
        this.number = number;
    }

    void put(char letter, double value, @Nullable String written) {
        if (!Double.isFinite(value) || (written == null && Math.abs(value) > MAX_COMPUTED)) {
            throw fault("the number of " + letter + " is too large");
        }
        Word word = new Word(letter, value, written);
        if (letter == 'G') {
            add(GCode.of(number, word));
        } else if (letter == 'M') {
            miscellaneous.add(word);
        } else if (letter != 'N') {
            if (has(letter)) {
                throw fault(letter + " stands twice on the line; remove one, or split the line");
            }
            words[slot(letter)] = word;
        }
        if (miscellaneous.size() > MAX_CODES) {
            throw fault("the line has more than " + MAX_CODES + " M codes");
        }
    }

    private void add(GCode code) {
        for (GCode other : codes) {
            if (other == code) {
                return;
            }
            if (code.conflictsWith(other)) {
                throw fault(other + " and " + code + " cannot stand on one line; remove one, or split the line");
            }
        }
        codes.add(code);
    }

    /** The G codes not yet taken. */
    List<GCode> codes() {
        return codes.isEmpty() ? List.of() : List.copyOf(codes);
    }

    boolean has(GCode code) {
        return codes.contains(code);
    }

    boolean take(GCode code) {
        return codes.remove(code);
    }

    @Nullable
    GCode motion() {
        return codeOf(GCode.Group.MOTION);
    }

    @Nullable
    GCode codeOf(GCode.Group group) {
        for (GCode code : codes) {
            if (code.group == group) {
                return code;
            }
        }
        return null;
    }

    /** The words not yet taken, on a line of their own. */
    Line copy() {
        Line copy = new Line(number);
        copy.codes.addAll(codes);
        copy.miscellaneous.addAll(miscellaneous);
        System.arraycopy(words, 0, copy.words, 0, LETTERS);
        return copy;
    }

    /** A bit for each axis that has a word. */
    int namedAxes() {
        int named = 0;
        for (int axis = 0; axis < AXES.length(); axis++) {
            named |= has(AXES.charAt(axis)) ? 1 << axis : 0;
        }
        return named;
    }

    List<Word> miscellaneous() {
        return miscellaneous.isEmpty() ? List.of() : List.copyOf(miscellaneous);
    }

    boolean hasMiscellaneous(int code) {
        for (Word word : miscellaneous) {
            if (word.value() == code) {
                return true;
            }
        }
        return false;
    }

    List<Word> takeMiscellaneous() {
        List<Word> taken = miscellaneous();
        miscellaneous.clear();
        return taken;
    }

    boolean has(char letter) {
        return words[slot(letter)] != null;
    }

    boolean hasAny(String letters) {
        for (int i = 0; i < letters.length(); i++) {
            if (has(letters.charAt(i))) {
                return true;
            }
        }
        return false;
    }

    /** The word stays on the line. */
    @Nullable
    Word word(char letter) {
        return words[slot(letter)];
    }

    @Nullable
    Word take(char letter) {
        Word word = words[slot(letter)];
        words[slot(letter)] = null;
        return word;
    }

    double take(char letter, double otherwise) {
        Word word = take(letter);
        return word == null ? otherwise : word.value();
    }

    /** The value of a word, which stays on the line; NaN if there is none. */
    double peek(char letter) {
        Word word = words[slot(letter)];
        return word == null ? Double.NaN : word.value();
    }

    Word require(char letter, Object needer) {
        Word word = take(letter);
        if (word == null) {
            throw fault(letter + " is missing; " + needer + " needs it");
        }
        return word;
    }

    boolean isEmpty() {
        for (Word word : words) {
            if (word != null) {
                return false;
            }
        }
        return codes.isEmpty() && miscellaneous.isEmpty();
    }

    /** Refuses the line if a word has not been taken. */
    void requireSpent(String context) {
        String left = leftover();
        if (left != null) {
            throw fault(
                    "UVW".indexOf(left.charAt(0)) >= 0
                            ? left
                                    + ": the axes U, V and W, which are increments on a lathe, are not supported; post the program for a mill with X, Y, Z, A, B and C"
                            : left + " is not supported " + context
                                    + ", and may change the path; remove it if it does not");
        }
    }

    FormatException fault(String reason) {
        return new FormatException(number, reason);
    }

    private static int slot(char letter) {
        return letter == '$' ? LETTERS - 1 : letter - 'A';
    }

    private @Nullable String leftover() {
        if (!codes.isEmpty()) {
            return codes.get(0).toString();
        }
        for (Word word : words) {
            if (word != null) {
                return word.text();
            }
        }
        return miscellaneous.isEmpty() ? null : miscellaneous.get(0).text();
    }
}
