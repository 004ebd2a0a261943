package dev.evenfeed.core.events;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Interlude;
import dev.evenfeed.core.curve.Note;
import dev.evenfeed.core.curve.Toolpath;
import java.util.List;
import java.util.stream.Collectors;

/** Leaves out a toolpath's first lines. */
@Internal
public final class Restart {
    /** The field that failures name. */
    public static final String FIELD = "from_line";

    private static final int MAX_CODES_NAMED = 10;

    private Restart() {}

    /**
     * The toolpath from the first move of a line or a later one. Its first notes restore what the notes left out had set.
     *
     * @throws InvalidInputException if there is no such move, or the blocks' lines do not tell which it is
     */
    public static Toolpath from(Toolpath toolpath, int line) {
        int first = firstBlock(toolpath, line);
        MachineState state = new MachineState();
        for (int joint = 0; joint < first; joint++) {
            for (Note note : toolpath.interludeAt(joint).notes()) {
                if (note.sourceLine() >= line) {
                    throw new InvalidInputException(
                            FIELD,
                            "a note of line " + note.sourceLine() + " stands before the move of line "
                                    + lineOf(toolpath, joint) + ", so the lines do not tell where to start");
                }
                state.follow(note);
            }
        }
        Interlude kept = toolpath.interludeAt(first);
        List<Note> notes = kept.notes();
        int ofMoveBefore = (int) notes.stream().filter(Note::afterMove).count();
        int leftOut = 0;
        while (leftOut < notes.size() && isEarlier(notes.get(leftOut), line)) {
            leftOut++;
        }
        // A dwell has no line. What is not known to come before the line stays.
        double dwelledS = leftOut == 0 ? 0 : notes.get(leftOut - 1).afterDwellS();
        if (first > 0 && leftOut >= ofMoveBefore) {
            dwelledS = Math.max(
                    dwelledS, toolpath.blocks().get(first - 1).pauseAfterS().orElse(0));
        }
        kept.takeFirst(leftOut, dwelledS).notes().forEach(state::follow);

        Interlude opening = new Interlude();
        state.restoring().forEach(opening::add);
        Block block = opening.drain(kept).on(toolpath.blocks().get(first), false);
        return toolpath.startingWith(first, block, warnings(state.notRestored()));
    }

    private static boolean isEarlier(Note note, int line) {
        return note.sourceLine() > 0 ? note.sourceLine() < line : note.afterMove();
    }

    private static int firstBlock(Toolpath toolpath, int line) {
        int earlier = 0;
        int reached = 0;
        for (int block = 0; block < toolpath.blocks().size(); block++) {
            int own = lineOf(toolpath, block);
            if (own < reached) {
                throw new InvalidInputException(
                        FIELD,
                        "the move of line " + own + " comes after that of line " + reached
                                + ", so the lines do not tell where to start");
            }
            reached = own;
            earlier += own < line ? 1 : 0;
        }
        if (reached < line) {
            throw new InvalidInputException(
                    FIELD, "nothing moves on line " + line + " or later; the last move is on line " + reached);
        }
        return earlier;
    }

    private static int lineOf(Toolpath toolpath, int block) {
        return toolpath.blocks()
                .get(block)
                .sourceLine()
                .orElseThrow(() -> new InvalidInputException(
                        FIELD, toolpath.name(block) + " has no source_line; a restart needs that of every block"));
    }

    private static List<String> warnings(List<Note> notRestored) {
        if (notRestored.isEmpty()) {
            return List.of();
        }
        String codes = notRestored.stream()
                .limit(MAX_CODES_NAMED)
                .map(note -> note.words() + (note.sourceLine() > 0 ? " (line " + note.sourceLine() + ")" : ""))
                .collect(Collectors.joining(", "));
        int more = notRestored.size() - MAX_CODES_NAMED;
        return List.of("the restart does not repeat " + codes + (more > 0 ? " and " + more + " more" : "")
                + "; check that the machine is as the lines left out would leave it");
    }
}
