package dev.evenfeed.core.review;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.planning.Slowdown;

/**
 * A run of cuts that is slower than programmed, between two ticks.
 *
 * @param cause the one that takes the most of its time
 */
@Internal
public record SlowStretch(Mark first, Mark last, double cutS, double programmedS, Slowdown cause) {
    /** A tick with its source block, and its line or 0. */
    public record Mark(long tick, int block, int line) {}

    public double lostS() {
        return cutS - programmedS;
    }
}
