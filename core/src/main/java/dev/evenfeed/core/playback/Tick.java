package dev.evenfeed.core.playback;

/** One interpolation point. The caller owns it and {@link Player#next} overwrites it, so a tick allocates nothing. */
public final class Tick {
    long index;
    double timeS;
    int block;
    double distanceMm;
    double parameter;
    double feedMmPerS;
    double xMm;
    double yMm;
    double zMm;
    double aDeg;
    double bDeg;
    double cDeg;

    /** The tick's number, from 0. */
    public long index() {
        return index;
    }

    public double timeS() {
        return timeS;
    }

    /** The index of the tick's block among the fitted blocks. */
    public int block() {
        return block;
    }

    /** The commanded distance from the toolpath's start. */
    public double distanceMm() {
        return distanceMm;
    }

    /** The parameter u on the block's curve. */
    public double parameter() {
        return parameter;
    }

    /** The commanded feed. */
    public double feedMmPerS() {
        return feedMmPerS;
    }

    public double xMm() {
        return xMm;
    }

    public double yMm() {
        return yMm;
    }

    public double zMm() {
        return zMm;
    }

    public double aDeg() {
        return aDeg;
    }

    public double bDeg() {
        return bDeg;
    }

    public double cDeg() {
        return cDeg;
    }
}
