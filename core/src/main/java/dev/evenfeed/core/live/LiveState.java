package dev.evenfeed.core.live;

/** What a live player did in one period. Except with {@link #BUFFERING}, the caller's point is the one to command. */
public enum LiveState {
    /** Too little has arrived to start. The caller's point is unchanged. The client's player opens after that. */
    BUFFERING,
    /** The motion goes on, or slows down for a hold. */
    RUNNING,
    /** The tool stands, since a hold or an override of 0 is commanded. */
    HELD,
    /** The tool stands until the events of its tick have been taken, and those that wait have been acknowledged. */
    WAITING,
    /** The tool slows down, since the segments in hand would soon not be enough to stop in, or the player is closed. */
    BRAKING,
    /** The tool stands for lack of segments, and goes on when they arrive. */
    STARVED,
    /** The tool stands for good, short of the end: no more segments will come, or the player is closed. */
    FAILED,
    /** The tool had reached the plan's end before this period. */
    FINISHED
}
