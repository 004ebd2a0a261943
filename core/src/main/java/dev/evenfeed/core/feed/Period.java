package dev.evenfeed.core.feed;

import dev.evenfeed.core.Numbers;

/** The time between two ticks of a controller. */
public final class Period {
    private static final double MIN_SECONDS = 1e-6;
    private static final double MAX_SECONDS = 1;

    private final double seconds;

    private Period(double seconds) {
        this.seconds = seconds;
    }

    /** A period from a microsecond to a second. */
    public static Period ofSeconds(double seconds) {
        return new Period(Numbers.requireWithin("period_s", seconds, MIN_SECONDS, MAX_SECONDS, "s"));
    }

    public double seconds() {
        return seconds;
    }
}
