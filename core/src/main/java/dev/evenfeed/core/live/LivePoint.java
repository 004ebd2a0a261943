package dev.evenfeed.core.live;

/** Where the tool is to be in one period of a live run. The caller owns it, so a tick allocates nothing. */
public final class LivePoint {
    static final int AXES = 6;
    static final int DISTANCE = 6;
    static final int PARAMETER = 7;
    static final int FEED = 8;
    static final int VALUES = 9;

    final double[] values = new double[VALUES];
    long planTick;
    int block;
    int sourceLine;
    double override;

    /** The last of the plan's ticks that the tool has reached. */
    public long planTick() {
        return planTick;
    }

    /** The index of that tick's block among the fitted blocks. */
    public int block() {
        return block;
    }

    /** The line of the program that is being cut, counted from 1; 0 if the source has no lines. */
    public int sourceLine() {
        return sourceLine;
    }

    /** The override in effect, as a factor. It follows the commanded one as fast as the limits allow. */
    public double override() {
        return override;
    }

    /** The commanded distance from the toolpath's start. */
    public double distanceMm() {
        return values[DISTANCE];
    }

    /** The parameter u on the block's curve. Between two of the plan's ticks it is interpolated. */
    public double parameter() {
        return values[PARAMETER];
    }

    /** The commanded feed, with the override in it. */
    public double feedMmPerS() {
        return values[FEED];
    }

    public double xMm() {
        return values[0];
    }

    public double yMm() {
        return values[1];
    }

    public double zMm() {
        return values[2];
    }

    public double aDeg() {
        return values[3];
    }

    public double bDeg() {
        return values[4];
    }

    public double cDeg() {
        return values[5];
    }
}
