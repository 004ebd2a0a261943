package dev.evenfeed.formats;

import dev.evenfeed.core.Internal;

/** Content that cannot be read. The message gives the line and the cause; the caller knows the file's name. */
public final class FormatException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;
    private static final int MAX_QUOTED_LENGTH = 40;

    @Internal
    public FormatException(String reason) {
        super(reason);
    }

    @Internal
    public FormatException(long line, String reason) {
        super("line " + line + ": " + reason);
    }

    /** A user's text as it may stand in a message: short, on one line, and without terminal controls. */
    @Internal
    public static String quote(String text) {
        String shown = text.length() > MAX_QUOTED_LENGTH ? text.substring(0, MAX_QUOTED_LENGTH) + "..." : text;
        return '"' + shown.replaceAll("\\p{Cc}", " ") + '"';
    }
}
