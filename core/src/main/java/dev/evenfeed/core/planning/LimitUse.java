package dev.evenfeed.core.planning;

import java.util.Optional;

/** How near a plan comes to one limit, and where. Immutable. */
public final class LimitUse {
    private final Gauge gauge;
    private final double peak;
    private final double timeS;
    private final double distanceMm;
    private final double bindingTimeS;

    LimitUse(Gauge gauge, double peak, double timeS, double distanceMm, double bindingTimeS) {
        this.gauge = gauge;
        this.peak = peak;
        this.timeS = timeS;
        this.distanceMm = distanceMm;
        this.bindingTimeS = bindingTimeS;
    }

    public Limit limit() {
        return gauge.limit();
    }

    /** The axis, for velocity, acceleration and jerk. */
    public Optional<Axis> axis() {
        return gauge.axis();
    }

    /** The largest value over the limit; at most 1.001. */
    public double peak() {
        return peak;
    }

    /** When the peak occurs. */
    public double timeS() {
        return timeS;
    }

    /** Where the peak occurs, from the toolpath's start. */
    public double distanceMm() {
        return distanceMm;
    }

    /** For how long in all this is the limit that binds: the one most used, and used to 90 % or more. */
    public double bindingTimeS() {
        return bindingTimeS;
    }
}
