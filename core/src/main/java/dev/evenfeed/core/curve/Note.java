package dev.evenfeed.core.curve;

import dev.evenfeed.core.Internal;

/**
 * Words of a program that do not change the path, such as {@code S12000 M3}, kept with the block they stand beside.
 *
 * @param sourceLine the line that they come from, counted from 1; 0 if it is not known
 * @param words the words as text
 * @param afterMove whether they take effect after the block's move, and not before it
 * @param afterDwellS how much of the dwell on their side of the move passes before they take effect
 */
public record Note(int sourceLine, String words, boolean afterMove, double afterDwellS) {
    /** Words that come before any dwell on their side of the move. */
    public Note(int sourceLine, String words, boolean afterMove) {
        this(sourceLine, words, afterMove, 0);
    }

    /** The same words at another place beside a move. */
    @Internal
    public Note placed(boolean followsMove, double followsDwellS) {
        return new Note(sourceLine, words, followsMove, followsDwellS);
    }
}
