package dev.evenfeed.core.review;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.planning.Slowdown;
import dev.evenfeed.core.planning.SpeedCaps;
import dev.evenfeed.core.smoothing.DeviationGauge;
import org.jspecify.annotations.Nullable;

/** The period that ends on a tick, or a run of periods at rest. {@link MotionWalk} overwrites it for the next. */
@Internal
public final class Step {
    /** As {@code SegmentReader.evaluate} gives them. */
    static final int DISTANCE = 6;

    static final int PARAMETER = 7;
    static final int FEED = 8;

    /** A planned stop leaves no more than rounding. */
    private static final double AT_REST_MM_PER_S = 1e-9;

    /** Starts with x, y, z, a, b and c. */
    public final double[] point = new double[FEED + 1];

    /** Without a machine its times are all the step's own. */
    final SpeedCaps.Allowance allowed = new SpeedCaps.Allowance();

    /** The last of its ticks. */
    public long tick;

    /** 0 for the first tick of a walk. */
    public long periods;

    public double lengthMm;

    /** The part of its time that is spent on cuts. */
    public double cutS;

    public boolean rapid;

    /** Whether its length and feed are in degrees. */
    public boolean rotaryOnly;

    /** Counted from 0 among the source's blocks. */
    public int block;

    /** 0 if there is none. */
    public int line;

    /** Null unless smoothing has made its block. */
    public @Nullable DeviationGauge gauge;

    /** From the programmed path. */
    public double deviationMm;

    @Nullable
    SpeedCaps caps;

    /** Where the distances of the caps start. */
    double capsOriginMm;

    public double distanceMm() {
        return point[DISTANCE];
    }

    public double feedMmPerS() {
        return point[FEED] < AT_REST_MM_PER_S ? 0 : point[FEED];
    }

    /** The time that its cuts would take at their programmed feed. */
    public double programmedS() {
        return allowed.programmedS;
    }

    /** The programmed feed of its cuts, if it has any. */
    public double programmedMmPerS() {
        return allowed.cutMm / allowed.programmedS;
    }

    /** Whether the tool comes to rest with it. */
    public boolean stops() {
        return lengthMm > 0 && feedMmPerS() == 0;
    }

    /** Why the tool was as slow as a feed at a distance nearby. */
    Slowdown causeAt(double distanceMm, double feedMmPerS) {
        return caps == null || distanceMm == 0
                ? Slowdown.PROGRAM_STOP
                : caps.causeAt(distanceMm - capsOriginMm, feedMmPerS);
    }
}
