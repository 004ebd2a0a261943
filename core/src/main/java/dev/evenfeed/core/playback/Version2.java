package dev.evenfeed.core.playback;

/** The numbers of version 2 that its reader and its writer share. */
final class Version2 {
    /** What the header has beyond that of version 1. */
    static final int HEADER_BYTES = 32;

    // The types of records. The first three are followed by one for each further kind of polynomial.
    static final int PLAIN = 0;
    static final int NEXT_SPAN = 4;
    static final int ANY_SPAN = 8;
    static final int BLOCK = 12;
    static final int LINE = 13;
    static final int BOUNDS = 14;
    static final int REST = 15;

    /** A byte holds two small numbers. */
    static final int HALF_BITS = 4;

    static final int LOW_HALF = 15;

    static final int WAITS = 1;
    static final int HANDOVER = 3;

    private Version2() {}
}
