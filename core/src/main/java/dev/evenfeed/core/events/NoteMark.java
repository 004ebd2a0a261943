package dev.evenfeed.core.events;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.curve.Note;
import java.util.Arrays;
import java.util.Optional;

/**
 * Ends a note whose words must not simply be run. It is an NC comment, and the program's own comments never reach a
 * note, so the mark survives JSON and the API and cannot be mistaken.
 */
@Internal
public enum NoteMark {
    /** A motion that the toolpath lacks. The tool is at rest, and the control is to run the words. */
    HANDOVER("(HANDOVER)"),

    /** The toolpath's coordinates contain the effect already. */
    APPLIED("(APPLIED)"),

    /** The words change the control's tables, in the source's unit and place; the toolpath is as if they did not. */
    NOT_APPLIED("(NOT APPLIED)");

    private final String ending;

    NoteMark(String comment) {
        ending = " " + comment;
    }

    public static Optional<NoteMark> of(Note note) {
        return Arrays.stream(values()).filter(mark -> mark.isOn(note)).findFirst();
    }

    boolean isOn(Note note) {
        return note.words().endsWith(ending);
    }

    public String on(String words) {
        return words + ending;
    }
}
