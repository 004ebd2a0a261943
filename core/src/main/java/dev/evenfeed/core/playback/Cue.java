package dev.evenfeed.core.playback;

import dev.evenfeed.core.Internal;

/** A record of version 2 that is not a polynomial. */
@Internal
public sealed interface Cue {
    long tick();

    /** The source line that is cut from this tick on. */
    record Line(long tick, int sourceLine) implements Cue {}

    /** The bounds that hold from this tick on. */
    record Bounds(long tick, RateBounds bounds) implements Cue {}

    /** An event waits at this tick. */
    record Rest(long tick) implements Cue {}
}
