package dev.evenfeed.formats.nc;

import dev.evenfeed.formats.FormatException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Takes the comments out of a line. */
final class Comments {
    private static final Pattern STARTS_AS_MOVE =
            Pattern.compile("\\s*+(?:N\\d++\\s*+)?[GXYZ][-+]?[\\d.]++\\s*+(?:[A-Z][-+]?[\\d.]|;|$)");

    private Comments() {}

    /** The code of a line, in upper case and trimmed, with one space for each run of blanks and comments. */
    static String strip(int number, String source, Warnings warnings) {
        StringBuilder code = new StringBuilder(source.length());
        boolean gap = false;
        int at = 0;
        while (at < source.length()) {
            char c = source.charAt(at);
            if (c == ';') {
                if (!code.isEmpty() && startsAsMove(source.substring(at + 1))) {
                    warnings.once(
                            number,
                            "what follows ; is read as a comment, though it looks like code; if ; ends a block here,"
                                    + " as in Fanuc's manuals, put each block on a line of its own");
                }
                break;
            }
            if (c == '(' || isBlank(c)) {
                at = c == '(' ? closing(number, source, at) : at;
                gap = !code.isEmpty();
            } else {
                if (gap) {
                    code.append(' ');
                }
                code.append(c >= 'a' && c <= 'z' ? Character.toUpperCase(c) : c);
                gap = false;
            }
            at++;
        }
        return code.toString();
    }

    /** The comments of a line, with their marks. A semicolon alone is the end of a block, and no comment. */
    static List<String> remarks(int number, String source) {
        List<String> remarks = new ArrayList<>();
        for (int at = 0; at < source.length(); at++) {
            if (source.charAt(at) == ';') {
                if (!source.substring(at + 1).isBlank()) {
                    remarks.add(source.substring(at));
                }
                break;
            }
            if (source.charAt(at) == '(') {
                int opening = at;
                at = closing(number, source, opening);
                remarks.add(source.substring(opening, at + 1));
            }
        }
        return remarks;
    }

    /** Includes what editors and joined files leave: no-break spaces and byte-order marks. */
    static boolean isBlank(char c) {
        if (c > ' ' && c <= '~') {
            return false;
        }
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B';
    }

    private static boolean startsAsMove(String comment) {
        return STARTS_AS_MOVE.matcher(comment.toUpperCase(Locale.ROOT)).lookingAt();
    }

    /** Posts nest parentheses in tool names, so they are paired where they can be. */
    private static int closing(int number, String source, int opening) {
        int depth = 0;
        for (int at = opening; at < source.length(); at++) {
            depth += source.charAt(at) == '(' ? 1 : source.charAt(at) == ')' ? -1 : 0;
            if (depth == 0) {
                return at;
            }
        }
        int first = source.indexOf(')', opening);
        if (first >= 0 && source.substring(first + 1).isBlank()) {
            return first;
        }
        throw new FormatException(number, "a comment is opened with ( and not closed on its line");
    }
}
