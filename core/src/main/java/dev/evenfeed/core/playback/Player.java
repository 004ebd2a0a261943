package dev.evenfeed.core.playback;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.curve.CurveCursor;
import dev.evenfeed.core.curve.CurvePatches;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FittedToolpath;
import java.util.Arrays;

/**
 * Yields one point per period: t gives s, s gives u, u gives the point, each by one precomputed polynomial.
 *
 * <p>A tick allocates nothing, and searches only after a seek or when it skips a whole span. It depends on its number
 * alone, so its bits are the same however it is reached. The last tick is the toolpath's end. For one thread.
 */
public final class Player {
    /** {@link #next} works out this many ticks at a time, in about a microsecond, since rows run as vector code. */
    @Internal
    public static final int LOOK_AHEAD_TICKS = 256;

    final PathTables tables;
    private final ParameterSource source;
    private final boolean hasRotaryAxes;
    private final CurveCursor linear;
    private final CurveCursor rotary;
    private long nextTick;
    private int block = -1;

    private Player(PathTables tables, FeedProfile profile, Period period) {
        this.tables = tables;
        source = new ParameterSource(tables, profile, period);
        hasRotaryAxes = tables.path.toolpath().hasRotaryAxes();
        linear = new CurveCursor(tables.linear[0]);
        rotary = new CurveCursor(tables.linear[0]);
    }

    /** A player at tick 0. The profile must have been made along this path. */
    public static Player of(FittedToolpath path, FeedProfile profile, Period period) {
        if (profile.lengthMm() != path.lengthMm()) {
            throw new InvalidInputException(
                    "profile",
                    "it covers " + Numbers.exact(profile.lengthMm()) + " mm but the path is "
                            + Numbers.exact(path.lengthMm()) + " mm long; it must be made along this path");
        }
        return new Player(new PathTables(path), profile, period);
    }

    /** A player on tables that are already made, for a profile that may cover only a part of their path. */
    @Internal
    public static Player of(PathTables tables, FeedProfile profile, Period period) {
        return new Player(tables, profile, period);
    }

    public long tickCount() {
        return source.tickCount();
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

    /** Moves {@code out} to the next tick; returns false, leaving it alone, when none is left. */
    public boolean next(Tick out) {
        long tick = nextTick;
        long row = tick - out.rows.firstTick;
        if (out.source != this || row < 0 || row >= out.rows.size) {
            if (tick == tickCount()) {
                return false;
            }
            compute(tick, out.rows);
            out.source = this;
            row = 0;
        }
        out.row = (int) row;
        nextTick = tick + 1;
        return true;
    }

    /** Overwrites {@code out} with as many of the next ticks as it holds, and returns how many: 0 at the end. */
    public int fill(TickBatch out) {
        int size = compute(nextTick, out);
        nextTick += size;
        return size;
    }

    private int compute(long firstTick, TickBatch out) {
        int size = source.fill(firstTick, out);
        out.hasRotaryAxes = hasRotaryAxes;
        for (int first = 0; first < size; ) {
            enter(out.blocks[first]);
            int end = out.blocks[size - 1] == block ? size : first + 1;
            while (end < size && out.blocks[end] == block) {
                end++;
            }
            placeRows(out, first, end);
            first = end;
        }
        return size;
    }

    /** Turns the parameters of rows that all lie in the current block into points. */
    private void placeRows(TickBatch out, int first, int end) {
        for (int at = first; at < end; ) {
            out.parameters[at] = linear.moveWithin(out.parameters[at]);
            at = linear.evaluateRun(out.parameters, at, end, out.x, out.y, out.z);
        }
        if (tables.rotary[block] != null) {
            for (int at = first; at < end; ) {
                rotary.moveTo(out.parameters[at]);
                at = rotary.evaluateRun(out.parameters, at, end, out.a, out.b, out.c);
            }
        } else if (hasRotaryAxes) {
            Arrays.fill(out.a, first, end, 0);
            Arrays.fill(out.b, first, end, 0);
            Arrays.fill(out.c, first, end, 0);
        }
    }

    private void enter(int index) {
        if (index == block) {
            return;
        }
        block = index;
        linear.reset(tables.linear[index]);
        CurvePatches turning = tables.rotary[index];
        if (turning != null) {
            rotary.reset(turning);
        }
    }
}
