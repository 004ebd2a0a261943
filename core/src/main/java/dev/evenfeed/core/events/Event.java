package dev.evenfeed.core.events;

/**
 * Words of the program that are due at a tick.
 *
 * @param index its number among the plan's events, from 0
 * @param tick the first tick at which the tool has reached the place of the words
 * @param sourceLine the line that they come from, counted from 1; 0 if it is not known
 * @param words at most {@link #MAX_WORDS_BYTES} in UTF-8
 * @param waits whether the motion may not go on until the controller says so
 * @param handover whether the words are a motion that the ticks lack, and that the control must make; it then also waits
 */
public record Event(long index, long tick, int sourceLine, String words, boolean waits, boolean handover) {
    /** So that any event fits in a segment, and in a firmware's buffer. Longer words are spread over several events. */
    public static final int MAX_WORDS_BYTES = 400;
}
