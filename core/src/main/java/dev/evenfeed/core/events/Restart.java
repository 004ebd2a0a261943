package dev.evenfeed.core.events;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.BlockSink;
import dev.evenfeed.core.curve.Interlude;
import dev.evenfeed.core.curve.Note;
import dev.evenfeed.core.curve.Toolpath;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Leaves out a toolpath's first lines. */
@Internal
public final class Restart implements BlockSink {
    /** The field that failures name. */
    public static final String FIELD = "from_line";

    private static final int MAX_CODES_NAMED = 10;

    private final int line;
    private final BlockSink sink;
    private final MachineState state = new MachineState();
    private @Nullable Block before;
    private int reached;

    /** Passes on the blocks that {@link #from} keeps, and throws as that does. */
    public Restart(int line, BlockSink sink) {
        this.line = line;
        this.sink = sink;
    }

    /**
     * The toolpath from the first move of a line or a later one. Its first notes restore what the notes left out had set.
     *
     * @throws InvalidInputException if there is no such move, or the blocks' lines do not tell which it is
     */
    public static Toolpath from(Toolpath toolpath, int line) {
        Toolpath.Builder rest = new Toolpath.Builder(toolpath.hasRotaryAxes());
        Restart restart = new Restart(line, rest);
        toolpath.passTo(restart, 0, toolpath.blocks().size());
        return rest.build(Stream.concat(toolpath.warnings().stream(), restart.finish().stream())
                .toList());
    }

    @Override
    public void add(Block block, int sourceIndex) {
        int own = block.sourceLine()
                .orElseThrow(() -> new InvalidInputException(
                        FIELD,
                        Toolpath.name(sourceIndex, 0) + " has no source_line; a restart needs that of every block"));
        if (own < reached) {
            throw new InvalidInputException(
                    FIELD,
                    "the move of line " + own + " comes after that of line " + reached
                            + ", so the lines do not tell where to start");
        }
        if (own >= line) {
            sink.add(reached >= line ? block : opening(block), sourceIndex);
        } else {
            Interlude.between(before, block).notes().forEach(note -> leaveOut(note, own));
            before = block;
        }
        reached = own;
    }

    /** Returns the warnings. */
    public List<String> finish() {
        if (reached < line) {
            throw new InvalidInputException(
                    FIELD, "nothing moves on line " + line + " or later; the last move is on line " + reached);
        }
        return warnings(state.notRestored());
    }

    private void leaveOut(Note note, int lineOfMove) {
        if (note.sourceLine() >= line) {
            throw new InvalidInputException(
                    FIELD,
                    "a note of line " + note.sourceLine() + " stands before the move of line " + lineOfMove
                            + ", so the lines do not tell where to start");
        }
        state.follow(note);
    }

    private Block opening(Block first) {
        Interlude kept = Interlude.between(before, first);
        List<Note> notes = kept.notes();
        int ofMoveBefore = (int) notes.stream().filter(Note::afterMove).count();
        int leftOut = 0;
        while (leftOut < notes.size() && isEarlier(notes.get(leftOut), line)) {
            leftOut++;
        }
        // A dwell has no line. What is not known to come before the line stays.
        double dwelledS = leftOut == 0 ? 0 : notes.get(leftOut - 1).afterDwellS();
        if (before != null && leftOut >= ofMoveBefore) {
            dwelledS = Math.max(dwelledS, before.pauseAfterS().orElse(0));
        }
        kept.takeFirst(leftOut, dwelledS).notes().forEach(state::follow);

        Interlude opening = new Interlude();
        state.restoring().forEach(opening::add);
        return opening.drain(kept).on(first, false);
    }

    private static boolean isEarlier(Note note, int line) {
        return note.sourceLine() > 0 ? note.sourceLine() < line : note.afterMove();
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
