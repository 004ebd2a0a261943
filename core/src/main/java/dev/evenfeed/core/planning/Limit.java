package dev.evenfeed.core.planning;

/** A kind of limit that a planned feed keeps. Each is measured on the points of consecutive ticks. */
public enum Limit {
    /** The straight distance between ticks, against the programmed or given feed. */
    FEED,

    /** The first difference of an axis. */
    VELOCITY,

    /** The second difference of an axis. */
    ACCELERATION,

    /** The third difference of an axis. */
    JERK,

    /** How far the path departs from the straight line between ticks. */
    CHORD_ERROR,

    /** The first difference of the straight distances between ticks. */
    TANGENTIAL_ACCELERATION,

    /** The second difference of the straight distances between ticks. */
    TANGENTIAL_JERK,

    /** The relative error of the straight distance between ticks against the commanded step. */
    CHORD_FLUCTUATION
}
