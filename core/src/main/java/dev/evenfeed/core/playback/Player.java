package dev.evenfeed.core.playback;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.curve.CurveCursor;
import dev.evenfeed.core.curve.CurvePatches;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FittedBlock;
import dev.evenfeed.core.fit.FittedToolpath;

/**
 * Yields one point per period: t gives s, s gives u, u gives the point, each by one precomputed polynomial.
 *
 * <p>A tick allocates nothing, and searches only after a seek or when it skips a whole span. It depends on its number
 * alone, so its bits are the same however it is reached. The last tick is the toolpath's end. For one thread.
 */
public final class Player {
    final PathTables tables;
    private final FeedProfile profile;
    private final double periodS;
    private final long lastTick;
    private final boolean hasRotaryAxes;
    private final FeedCursor feed;
    private final MapCursor map;
    private final CurveCursor linear;
    private final CurveCursor rotary;
    private final double endParameter;
    private final Tick scratch = new Tick();
    private long nextTick;
    private int block;
    private boolean blockTurns;

    private Player(FittedToolpath path, FeedProfile profile, Period period) {
        this.tables = new PathTables(path);
        this.profile = profile;
        periodS = period.seconds();
        lastTick = profile.tickCount(period) - 1;
        hasRotaryAxes = path.toolpath().hasRotaryAxes();
        feed = new FeedCursor(profile);
        map = new MapCursor(tables);
        linear = new CurveCursor(tables.linear[0]);
        rotary = new CurveCursor(tables.linear[0]);
        FittedBlock last = path.blocks().get(path.blocks().size() - 1);
        endParameter = last.map().parameterAt(last.lengthMm());
        enter(0);
    }

    /** A player at tick 0. The profile must have been made along this path. */
    public static Player of(FittedToolpath path, FeedProfile profile, Period period) {
        if (profile.lengthMm() != path.lengthMm()) {
            throw new InvalidInputException(
                    "profile",
                    "it covers " + Numbers.exact(profile.lengthMm()) + " mm but the path is "
                            + Numbers.exact(path.lengthMm()) + " mm long; it must be made along this path");
        }
        return new Player(path, profile, period);
    }

    public long tickCount() {
        return lastTick + 1;
    }

    /** The number of the tick that comes next. */
    public long nextTick() {
        return nextTick;
    }

    /** Whether ticks have a, b and c. If not, they are zero. */
    public boolean hasRotaryAxes() {
        return hasRotaryAxes;
    }

    /** Makes {@code tick} the next one. {@link #tickCount()} is allowed, and leaves nothing to play. */
    public void seek(long tick) {
        if (tick < 0 || tick > tickCount()) {
            throw new InvalidInputException(
                    "from_tick", tick + " is out of range; the path has " + tickCount() + " ticks, counted from 0");
        }
        nextTick = tick;
    }

    /** Writes the next tick into {@code out}; returns false, leaving it alone, when none is left. */
    public boolean next(Tick out) {
        long tick = nextTick;
        if (tick >= lastTick) {
            return finish(out);
        }
        nextTick = tick + 1;
        double t = (double) tick * periodS;
        feed.moveTo(t);
        double s = feed.distance(t);
        if (map.moveTo(s) && map.block() != block) {
            enter(map.block());
        }
        out.index = tick;
        out.timeS = t;
        out.distanceMm = s;
        out.feedMmPerS = feed.feed(t);
        place(map.parameter(s), out);
        return true;
    }

    /** Overwrites {@code out} with as many of the next ticks as it holds, and returns how many: 0 at the end. */
    public int fill(TickBatch out) {
        out.firstTick = nextTick;
        out.periodS = periodS;
        int row = 0;
        for (; row < out.x.length && next(scratch); row++) {
            out.blocks[row] = scratch.block;
            out.distances[row] = scratch.distanceMm;
            out.parameters[row] = scratch.parameter;
            out.feeds[row] = scratch.feedMmPerS;
            out.x[row] = scratch.xMm;
            out.y[row] = scratch.yMm;
            out.z[row] = scratch.zMm;
            out.a[row] = scratch.aDeg;
            out.b[row] = scratch.bDeg;
            out.c[row] = scratch.cDeg;
        }
        out.size = row;
        return row;
    }

    private boolean finish(Tick out) {
        if (nextTick > lastTick) {
            return false;
        }
        nextTick++;
        out.index = lastTick;
        out.timeS = (double) lastTick * periodS;
        out.distanceMm = profile.lengthMm();
        out.feedMmPerS = profile.endFeedMmPerS();
        map.moveTo(Double.MAX_VALUE);
        enter(map.block());
        place(endParameter, out);
        return true;
    }

    private void place(double mapped, Tick out) {
        double u = linear.moveWithin(mapped);
        linear.evaluate(u);
        out.block = block;
        out.parameter = u;
        out.xMm = linear.x();
        out.yMm = linear.y();
        out.zMm = linear.z();
        if (blockTurns) {
            rotary.moveTo(u);
            rotary.evaluate(u);
        }
        out.aDeg = blockTurns ? rotary.x() : 0;
        out.bDeg = blockTurns ? rotary.y() : 0;
        out.cDeg = blockTurns ? rotary.z() : 0;
    }

    private void enter(int index) {
        block = index;
        linear.reset(tables.linear[index]);
        CurvePatches turning = tables.rotary[index];
        blockTurns = turning != null;
        if (turning != null) {
            rotary.reset(turning);
        }
    }
}
