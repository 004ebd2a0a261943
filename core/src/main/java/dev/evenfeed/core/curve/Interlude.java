package dev.evenfeed.core.curve;

import dev.evenfeed.core.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Collects the notes and pauses between two moves, in order. Each note knows how much dwell has come before it. */
@Internal
public final class Interlude {
    private final List<Note> notes = new ArrayList<>();
    private OptionalDouble pauseS = OptionalDouble.empty();

    static OptionalDouble sum(OptionalDouble first, OptionalDouble second) {
        return first.isEmpty() ? second : OptionalDouble.of(first.getAsDouble() + second.orElse(0));
    }

    /** What stands between two moves. */
    public static Interlude between(@Nullable Block before, Block after) {
        return (before == null ? new Interlude() : new Interlude().add(before, true)).add(after, false);
    }

    /** Appends a note, whose own dwell counts from the end of the dwell so far. */
    public void add(Note note) {
        notes.add(note.placed(note.afterMove(), pauseS.orElse(0) + note.afterDwellS()));
    }

    public void pause(double seconds) {
        pauseS = OptionalDouble.of(pauseS.orElse(0) + seconds);
    }

    /** Appends what stands on one side of a block's move. */
    public Interlude add(Block block, boolean afterMove) {
        for (Note note : block.notes()) {
            if (note.afterMove() == afterMove) {
                add(note);
            }
        }
        (afterMove ? block.pauseAfterS() : block.pauseBeforeS()).ifPresent(this::pause);
        return this;
    }

    /** Appends all of another, and empties that. */
    public Interlude drain(Interlude other) {
        other.notes.forEach(this::add);
        other.pauseS.ifPresent(this::pause);
        other.clear();
        return this;
    }

    /** Removes and returns the first notes, with the first seconds of the dwell. */
    public Interlude takeFirst(int noteCount, double dwellS) {
        Interlude first = new Interlude();
        first.notes.addAll(notes.subList(0, noteCount));
        notes.subList(0, noteCount).clear();
        if (dwellS > 0) {
            first.pause(dwellS);
            notes.replaceAll(note -> note.placed(note.afterMove(), Math.max(0, note.afterDwellS() - dwellS)));
            pauseS = OptionalDouble.of(Math.max(0, pauseS.orElse(0) - dwellS));
        }
        return first;
    }

    public void clear() {
        notes.clear();
        pauseS = OptionalDouble.empty();
    }

    public boolean isEmpty() {
        return notes.isEmpty() && pauseS.isEmpty();
    }

    public List<Note> notes() {
        return List.copyOf(notes);
    }

    /** Present if the tool stops, even for no time. */
    public OptionalDouble pauseS() {
        return pauseS;
    }

    /** The block with this in place of the notes on one side of its move, and of the pause there if this has one. */
    public Block on(Block block, boolean afterMove) {
        if (isEmpty() && block.notes().isEmpty()) {
            return block;
        }
        List<Note> all = new ArrayList<>(block.notes());
        all.removeIf(note -> note.afterMove() == afterMove);
        all.addAll(
                afterMove ? all.size() : 0,
                notes.stream()
                        .map(note -> note.placed(afterMove, note.afterDwellS()))
                        .toList());
        Block noted = block.withNotes(all);
        if (pauseS.isEmpty()) {
            return noted;
        }
        return afterMove ? noted.withPauseAfterS(pauseS.getAsDouble()) : noted.withPauseBeforeS(pauseS.getAsDouble());
    }
}
