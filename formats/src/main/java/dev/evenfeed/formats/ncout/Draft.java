package dev.evenfeed.formats.ncout;

import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Note;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.formats.ncout.Comments.Group;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A block as its words gave it, while its comments refine it. */
final class Draft {
    final int line;
    final List<Note> notes;
    NurbsCurve curve;
    OptionalDouble feedMmPerS;
    boolean rapid;
    OptionalDouble pauseBeforeS;
    OptionalDouble pauseAfterS;

    /** Its comments, once they are known to describe this curve. */
    @Nullable
    Group comments;

    Draft(Block block) {
        line = block.sourceLine().orElse(1);
        notes = new ArrayList<>(block.notes());
        curve = Points.narrowed(block.curve());
        feedMmPerS = block.feedMmPerS();
        rapid = block.rapid();
        pauseBeforeS = block.pauseBeforeS();
        pauseAfterS = block.pauseAfterS();
    }

    boolean hasExactPoints() {
        return comments != null && comments.has(Key.POINTS);
    }

    OptionalDouble comment(Key key) {
        return comments == null ? OptionalDouble.empty() : comments.number(key);
    }

    /** Takes the notes that came during the first part of the dwell before the next move, which is this one's own. */
    void takeNotesOfDwell(Draft next, double writtenS) {
        List<Note> rest = new ArrayList<>();
        for (Note note : next.notes) {
            if (note.afterMove()) {
                rest.add(note);
            } else if (note.afterDwellS() < writtenS - Digits.STEP / 2) {
                notes.add(note.placed(true, note.afterDwellS()));
            } else {
                rest.add(note.placed(false, Math.max(0, Digits.round(note.afterDwellS() - writtenS))));
            }
        }
        next.notes.clear();
        next.notes.addAll(rest);
    }

    Block toBlock() {
        // An exact dwell can be a little shorter than its words.
        notes.replaceAll(note -> note.placed(
                note.afterMove(),
                Math.min(note.afterDwellS(), (note.afterMove() ? pauseAfterS : pauseBeforeS).orElse(0))));
        Block block = Block.of(curve).withSourceLine(line).withNotes(notes);
        block = rapid ? block.asRapid() : block;
        block = feedMmPerS.isPresent() ? block.withFeedMmPerS(feedMmPerS.getAsDouble()) : block;
        block = pauseBeforeS.isPresent() ? block.withPauseBeforeS(pauseBeforeS.getAsDouble()) : block;
        return pauseAfterS.isPresent() ? block.withPauseAfterS(pauseAfterS.getAsDouble()) : block;
    }
}
