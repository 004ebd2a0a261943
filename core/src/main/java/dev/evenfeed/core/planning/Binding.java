package dev.evenfeed.core.planning;

import java.util.Optional;

/** A stretch of a plan on which one limit holds the tool back. Immutable. */
public final class Binding {
    private final Gauge gauge;
    private final double fromS;
    private final double toS;
    private final double fromMm;
    private final double toMm;

    Binding(Gauge gauge, double fromS, double toS, double fromMm, double toMm) {
        this.gauge = gauge;
        this.fromS = fromS;
        this.toS = toS;
        this.fromMm = fromMm;
        this.toMm = toMm;
    }

    public Limit limit() {
        return gauge.limit();
    }

    /** The axis, for velocity, acceleration and jerk. */
    public Optional<Axis> axis() {
        return gauge.axis();
    }

    public double fromS() {
        return fromS;
    }

    public double toS() {
        return toS;
    }

    /** From the toolpath's start. */
    public double fromMm() {
        return fromMm;
    }

    public double toMm() {
        return toMm;
    }
}
