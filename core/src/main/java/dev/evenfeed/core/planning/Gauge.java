package dev.evenfeed.core.planning;

import dev.evenfeed.core.InvalidInputException;
import java.util.Optional;

/** One limit that is measured: its kind, and its axis if it has one. */
record Gauge(Limit limit, Optional<Axis> axis) {
    /** The power of the speed that the measured value goes with, where the path is smooth. */
    int order() {
        return switch (limit) {
            case FEED, VELOCITY -> 1;
            case ACCELERATION, TANGENTIAL_ACCELERATION, CHORD_ERROR, CHORD_FLUCTUATION -> 2;
            case JERK, TANGENTIAL_JERK -> 3;
        };
    }

    /** Which of the optimiser's constraints keeps this limit: 0 the cap on speed, 1 acceleration, 2 jerk. */
    int constraint() {
        return limit == Limit.CHORD_ERROR || limit == Limit.CHORD_FLUCTUATION ? 0 : order() - 1;
    }

    InvalidInputException impossible(String reason) {
        return new InvalidInputException(Machine.field(limit, axis), reason).within("machine");
    }
}
