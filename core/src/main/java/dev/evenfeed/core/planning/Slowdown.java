package dev.evenfeed.core.planning;

import dev.evenfeed.core.Internal;

/** Why a cut is slower than its programmed feed. */
@Internal
public enum Slowdown {
    /** A stop between two cuts that the program does not ask for. */
    CORNER,
    /** A step in direction or curvature that is passed without a stop. */
    JOINT,
    /** The acceleration, jerk or chord error of a curve. */
    CURVE,
    /** The top speed of an axis. */
    AXIS_SPEED,
    /** A ramp between two programmed feeds. */
    FEED_CHANGE,
    /** A ramp at either end of the motion, a rapid, a dwell, a wait or an exact stop. */
    PROGRAM_STOP
}
