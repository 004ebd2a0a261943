package dev.evenfeed.core.playback;

import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.fit.StallZone;
import java.util.List;

/** Tells which of a run of rising distances lie in stall zones. For one thread. */
final class StallFinder {
    private final FittedToolpath path;
    private int block = -1;
    private double startMm;
    private List<StallZone> stalls = List.of();
    private int stall;

    StallFinder(FittedToolpath path) {
        this.path = path;
    }

    /** Allows the next distance to be an earlier one. */
    void rewind() {
        block = -1;
    }

    boolean holds(int inBlock, double distanceMm) {
        if (inBlock != block) {
            block = inBlock;
            startMm = path.startMm(block);
            stalls = path.blocks().get(block).stalls();
            stall = 0;
        }
        while (stall < stalls.size() && startMm + stalls.get(stall).toMm() < distanceMm) {
            stall++;
        }
        return stall < stalls.size() && startMm + stalls.get(stall).fromMm() <= distanceMm;
    }
}
