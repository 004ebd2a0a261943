package dev.evenfeed.core.review;

import dev.evenfeed.core.planning.Slowdown;
import java.util.Arrays;
import java.util.Comparator;

/** Seconds by cause. */
@SuppressWarnings("EnumOrdinal") // A map would box several times a tick.
final class Losses {
    private final double[] seconds = new double[Slowdown.values().length];

    void add(Slowdown cause, double lostS) {
        seconds[cause.ordinal()] += lostS;
    }

    double of(Slowdown cause) {
        return seconds[cause.ordinal()];
    }

    Slowdown largest() {
        return Arrays.stream(Slowdown.values())
                .max(Comparator.comparingDouble(this::of))
                .orElseThrow();
    }
}
