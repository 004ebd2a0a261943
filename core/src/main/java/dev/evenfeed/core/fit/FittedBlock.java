package dev.evenfeed.core.fit;

import dev.evenfeed.core.curve.Block;
import java.util.List;

/** A block with its map and the proven bound on that map's fluctuation. Immutable. */
public final class FittedBlock {
    private final Block block;
    private final ParameterMap map;
    private final double fluctuationBound;
    private final List<StallZone> stalls;
    private final boolean mapWasStored;

    FittedBlock(Block block, ParameterMap map, double fluctuationBound, List<StallZone> stalls, boolean mapWasStored) {
        this.block = block;
        this.map = map;
        this.fluctuationBound = fluctuationBound;
        this.stalls = List.copyOf(stalls);
        this.mapWasStored = mapWasStored;
    }

    public Block block() {
        return block;
    }

    /** The arc length in x, y and z; or in degrees along the rotary axes when only they move. */
    public double lengthMm() {
        return map.lengthMm();
    }

    public ParameterMap map() {
        return map;
    }

    /** A fraction that the relative error of the feed exceeds at no distance outside the stall zones. */
    public double fluctuationBound() {
        return fluctuationBound;
    }

    /** Whether the map came with the block, and was proven again in place of a fit. */
    public boolean mapWasStored() {
        return mapWasStored;
    }

    /** The stall zones, in order. */
    public List<StallZone> stalls() {
        return stalls;
    }
}
