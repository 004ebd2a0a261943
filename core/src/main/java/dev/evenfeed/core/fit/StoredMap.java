package dev.evenfeed.core.fit;

import java.util.List;

/** A map that was read from somewhere, and is not trusted until it has been proven again. Immutable. */
public final class StoredMap {
    final ParameterMap map;
    final List<StallZone> stalls;

    private StoredMap(ParameterMap map, List<StallZone> stalls) {
        this.map = map;
        this.stalls = stalls;
    }

    /** Any numbers are taken; the fit judges them. */
    public static StoredMap of(double[] knots, double[] coefficients, List<StallZone> stalls) {
        return new StoredMap(new ParameterMap(knots.clone(), coefficients.clone()), List.copyOf(stalls));
    }
}
