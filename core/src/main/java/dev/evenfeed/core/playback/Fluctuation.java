package dev.evenfeed.core.playback;

/**
 * A measured relative error of the feed, as fractions. Both are zero if nothing was measured.
 *
 * @param max the largest absolute value
 * @param rms the root mean square
 */
public record Fluctuation(double max, double rms) {}
