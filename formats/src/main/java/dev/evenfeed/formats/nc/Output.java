package dev.evenfeed.formats.nc;

import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Interlude;
import dev.evenfeed.core.curve.Note;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.events.NoteMark;
import dev.evenfeed.formats.FormatException;
import dev.evenfeed.formats.Reading;
import java.util.OptionalDouble;

/** Makes blocks of moves, and gives each the notes and pauses that came since the one before. */
final class Output {
    private static final int MAX_NOTES = 2_000_000;

    private final Reading reading;
    private final Interlude before = new Interlude();
    private final Interlude after = new Interlude();

    /** What stood beside moves that turned out to have no length. */
    private final Interlude carried = new Interlude();

    private int noteCount;
    private int heldNoteCount;
    private boolean exactStopMode;
    private boolean awaitingMove;

    /** All of a programmed move but its shape, which under cutter compensation is settled some lines later. */
    final class OpenMove {
        private final int line;
        private final boolean rapid;
        private final OptionalDouble feedMmPerS;
        private final boolean exactStop = exactStopMode;
        private final Interlude opening = new Interlude().drain(before);
        private final Interlude closing = new Interlude();

        private OpenMove(int line, boolean rapid, OptionalDouble feedMmPerS) {
            this.line = line;
            this.rapid = rapid;
            this.feedMmPerS = feedMmPerS;
        }

        /** Adds a block, unless the curve has no length. What follows the move waits for its last piece. */
        void follow(NurbsCurve curve, boolean last) {
            carried.drain(opening);
            if (Position.moves(curve, 0) || Position.moves(curve, Position.LINEAR_AXES)) {
                reading.add(block(curve, last));
                heldNoteCount = reading.streams() ? 0 : heldNoteCount;
                carried.clear();
            } else if (last) {
                carried.drain(closing);
            }
        }

        private Block block(NurbsCurve curve, boolean last) {
            Block block = Block.of(curve).withSourceLine(line);
            block = rapid ? block.asRapid() : block;
            block = feedMmPerS.isPresent() ? block.withFeedMmPerS(feedMmPerS.getAsDouble()) : block;
            block = carried.on(block, false);
            return last ? closing.on(exactStop ? block.withPauseAfterS(0) : block, true) : block;
        }
    }

    Output(Reading reading) {
        this.reading = reading;
    }

    /**
     * The line has one move, and "after the move" means after the next that is opened, which for a spline is many lines
     * on. Without this call it means after all the moves of the line.
     */
    void awaitMove() {
        awaitingMove = true;
    }

    OpenMove open(int line, boolean rapid, OptionalDouble feedMmPerS) {
        OpenMove move = new OpenMove(line, rapid, feedMmPerS);
        if (awaitingMove) {
            move.closing.drain(after);
        }
        awaitingMove = false;
        return move;
    }

    void note(int line, String words, boolean afterMove) {
        noteCount++;
        if (++heldNoteCount > MAX_NOTES) {
            throw new LimitExceededException(
                    "the program has more than the limit of " + MAX_NOTES + " lines of words that are not moves");
        }
        (afterMove ? after : before).add(new Note(line, words, afterMove));
    }

    void note(int line, String words, NoteMark mark) {
        note(line, mark.on(words), false);
    }

    /** Stops the tool where it is, for the control to run the words. */
    void handOver(int line, String words) {
        note(line, words, NoteMark.HANDOVER);
        pause(0);
    }

    int noteCount() {
        return noteCount;
    }

    void pause(double seconds) {
        before.pause(seconds);
    }

    void stopAfterMove() {
        after.pause(0);
    }

    void exactStopMode(boolean on) {
        exactStopMode = on;
    }

    /** What was to follow a move, and has gone with none, comes before the next. */
    void endLine() {
        if (!awaitingMove) {
            before.drain(after);
        }
    }

    /** What follows the last move goes to it. */
    void finish(int lastLine) {
        int last = reading.blocks().size() - 1;
        if (last < 0) {
            throw new FormatException(lastLine, "the program ends without having moved the tool");
        }
        carried.drain(before);
        Block block = reading.blocks().get(last);
        reading.replace(last, new Interlude().add(block, true).drain(carried).on(block, true));
    }
}
