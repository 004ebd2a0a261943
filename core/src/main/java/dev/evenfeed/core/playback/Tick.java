package dev.evenfeed.core.playback;

import org.jspecify.annotations.Nullable;

/**
 * One interpolation point, which {@link Player#next} moves on. The caller owns it, so a tick allocates nothing.
 *
 * <p>It also holds the player's look-ahead, about 20 KB: make one and reuse it. It has no values until it is played.
 */
public final class Tick {
    final TickBatch rows = new TickBatch(Player.LOOK_AHEAD_TICKS);

    /** The player or segment whose ticks the rows are. */
    @Nullable
    Object source;

    int row;

    /** The tick's number, from 0. */
    public long index() {
        return rows.firstTick + row;
    }

    public double timeS() {
        return rows.timeS(row);
    }

    /** The index of the tick's block among the fitted blocks. */
    public int block() {
        return rows.block(row);
    }

    /** The commanded distance from the toolpath's start. */
    public double distanceMm() {
        return rows.distanceMm(row);
    }

    /** The parameter u on the block's curve. */
    public double parameter() {
        return rows.parameter(row);
    }

    /** The commanded feed. */
    public double feedMmPerS() {
        return rows.feedMmPerS(row);
    }

    public double xMm() {
        return rows.xMm(row);
    }

    public double yMm() {
        return rows.yMm(row);
    }

    public double zMm() {
        return rows.zMm(row);
    }

    public double aDeg() {
        return rows.aDeg(row);
    }

    public double bDeg() {
        return rows.bDeg(row);
    }

    public double cDeg() {
        return rows.cDeg(row);
    }
}
