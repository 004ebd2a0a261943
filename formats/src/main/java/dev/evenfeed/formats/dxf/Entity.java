package dev.evenfeed.formats.dxf;

import static dev.evenfeed.formats.FormatException.quote;

import dev.evenfeed.core.Doubles;
import dev.evenfeed.core.Numbers;
import dev.evenfeed.formats.FormatException;
import java.util.List;
import java.util.regex.Pattern;

/** A tag of code 0 and those up to the next, {@code [first, end)}. Each look-up passes over them once. */
record Entity(Tags tags, int first, int end) {
    /** From x to y and from y to z among the group codes of a point. */
    private static final int NEXT_AXIS = 10;

    /** AutoCAD allows 255 characters; an escaped one takes up to 8. */
    private static final int MAX_NAME_LENGTH = 2049;

    private static final int EMBEDDED_OBJECT = 101;
    private static final Pattern PLAIN_TYPE = Pattern.compile("\\w{1,40}");

    /** The entity at a tag. Its end is before what it embeds, which uses the same codes for other things. */
    static Entity at(Tags tags, int first) {
        int end = first + 1;
        while (end < tags.size() && tags.code(end) != 0 && !embeds(tags, end)) {
            end++;
        }
        return new Entity(tags, first, end);
    }

    private static boolean embeds(Tags tags, int tag) {
        return tags.code(tag) == EMBEDDED_OBJECT
                || (tags.code(tag) == 100 && tags.value(tag).equalsIgnoreCase("AcDbHelix"));
    }

    String type() {
        return tags.word(first);
    }

    /** The type as it may stand in a message. */
    String shownType() {
        String type = type();
        return PLAIN_TYPE.matcher(type).matches() ? type : quote(type);
    }

    int line() {
        return tags.line(first);
    }

    boolean has(int code) {
        return find(code, first + 1) >= 0;
    }

    /** The first value of a code, or an empty text. */
    String name(int code) {
        int tag = find(code, first + 1);
        String name = tag < 0 ? "" : tags.value(tag);
        if (name.length() > MAX_NAME_LENGTH) {
            throw error("the name " + quote(name) + " is longer than " + MAX_NAME_LENGTH + " characters");
        }
        return CodePages.unescape(name);
    }

    double number(int code, String meaning) {
        if (!has(code)) {
            throw error("its " + meaning + " (group code " + code + ") is missing");
        }
        return number(code, 0);
    }

    /** Two different values are refused: they are what is left of two entities when the line between them is lost. */
    double number(int code, double absent) {
        int tag = find(code, first + 1);
        if (tag < 0) {
            return absent;
        }
        double value = tags.number(tag);
        for (tag = find(code, tag + 1); tag >= 0; tag = find(code, tag + 1)) {
            if (tags.number(tag) != value) {
                throw error("group code " + code + " has a second, different value on line " + tags.line(tag));
            }
        }
        return value;
    }

    int wholeNumber(int code, int absent) {
        double value = number(code, absent);
        if (value != (int) value) {
            throw error("group code " + code + " needs a small whole number, not " + Numbers.exact(value));
        }
        return (int) value;
    }

    Vector point(int code, String meaning) {
        return new Vector(
                number(code, meaning + "'s x"),
                number(code + NEXT_AXIS, meaning + "'s y"),
                number(code + 2 * NEXT_AXIS, 0));
    }

    Vector point(int code, Vector absent) {
        return new Vector(
                number(code, absent.x()),
                number(code + NEXT_AXIS, absent.y()),
                number(code + 2 * NEXT_AXIS, absent.z()));
    }

    double[] numbers(int code) {
        Doubles numbers = new Doubles();
        for (int tag = find(code, first + 1); tag >= 0; tag = find(code, tag + 1)) {
            numbers.add(tags.number(tag));
        }
        return numbers.toArray();
    }

    /** For each tag of {@code leader}, the value of {@code code} that follows it before the next, or else 0. */
    double[] numbersFollowing(int leader, int code) {
        Doubles numbers = new Doubles();
        for (int tag = first + 1; tag < end; tag++) {
            if (tags.code(tag) == leader) {
                numbers.add(0);
            } else if (tags.code(tag) == code && numbers.size() > 0) {
                numbers.drop(1);
                numbers.add(tags.number(tag));
            }
        }
        return numbers.toArray();
    }

    /** All points of a code, whether their coordinates come point by point or axis by axis. */
    List<Vector> points(int code) {
        double[] x = numbers(code);
        double[] y = numbers(code + NEXT_AXIS);
        double[] z = numbers(code + 2 * NEXT_AXIS);
        if (x.length != y.length) {
            throw error("it has " + x.length + " x values (group code " + code + ") but " + y.length + " y values");
        }
        z = z.length == x.length ? z : numbersFollowing(code, code + 2 * NEXT_AXIS);
        Vector[] points = new Vector[x.length];
        for (int i = 0; i < x.length; i++) {
            points[i] = new Vector(x[i], y[i], z[i]);
        }
        return List.of(points);
    }

    FormatException error(String reason) {
        return new FormatException(line(), shownType() + ": " + reason);
    }

    private int find(int code, int from) {
        for (int tag = from; tag < end; tag++) {
            if (tags.code(tag) == code) {
                return tag;
            }
        }
        return -1;
    }
}
