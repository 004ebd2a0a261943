package dev.evenfeed.formats.ncout;

import dev.evenfeed.core.curve.Interlude;
import dev.evenfeed.core.curve.Note;
import dev.evenfeed.core.curve.NurbsCurve;
import java.util.List;
import java.util.OptionalDouble;

/**
 * A block of the toolpath as it is to be written, or a lift or plunge added for one.
 *
 * @param block the index of that block
 */
record Move(int block, NurbsCurve curve, boolean rapid, Between before, Between after) {
    /** What happens between two moves: notes and a dwell. */
    record Between(List<Note> notes, OptionalDouble pauseS) {
        static final Between NONE = new Between(List.of(), OptionalDouble.empty());

        static Between of(Interlude collected) {
            return collected.isEmpty() ? NONE : new Between(collected.notes(), collected.pauseS());
        }
    }
}
