package dev.evenfeed.core.curve;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/** The notes and pauses of blocks that were dropped, waiting for a block that stays. */
final class Leftovers {
    private final List<Note> notes = new ArrayList<>();
    private OptionalDouble pauseS = OptionalDouble.empty();

    static OptionalDouble sum(OptionalDouble first, OptionalDouble second) {
        return first.isEmpty() ? second : OptionalDouble.of(first.getAsDouble() + second.orElse(0));
    }

    void take(Block dropped) {
        notes.addAll(dropped.notes());
        pauseS = sum(pauseS, sum(dropped.pauseBeforeS(), dropped.pauseAfterS()));
    }

    /** Hands everything to a block, to take effect before or after its move. */
    Block giveTo(Block block, boolean afterMove) {
        if (notes.isEmpty() && pauseS.isEmpty()) {
            return block;
        }
        notes.replaceAll(note -> new Note(note.sourceLine(), note.words(), afterMove));
        notes.addAll(afterMove ? 0 : notes.size(), block.notes());
        Block result = block.withNotes(notes);
        if (pauseS.isPresent()) {
            result = afterMove
                    ? result.withPauseAfterS(sum(pauseS, block.pauseAfterS()).orElseThrow())
                    : result.withPauseBeforeS(sum(pauseS, block.pauseBeforeS()).orElseThrow());
        }
        notes.clear();
        pauseS = OptionalDouble.empty();
        return result;
    }
}
