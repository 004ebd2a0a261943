package dev.evenfeed.core.baseline;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.curve.CurveCursor;
import dev.evenfeed.core.curve.CurvePatches;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.playback.FeedCursor;

/**
 * One way to find the curve parameter at each tick. It yields as many ticks as a player does: the first is the
 * toolpath's start, and the last is its end, however far the method has drifted by then.
 *
 * <p>A tick allocates nothing. For one thread.
 */
@Internal
public abstract class Interpolator {
    final Course course;
    private final FeedCursor feed;
    private final double periodS;
    private final long lastTick;
    private final CurveCursor linear;
    private final CurveCursor rotary;
    private long nextTick;
    private boolean blockTurns;

    /** The cursor of the axes along which this block's length is measured. */
    CurveCursor curve;

    int block;
    double parameter;

    /** Set by a method whose search has left the point at {@link #parameter} in {@link #curve}. */
    boolean evaluated;

    Interpolator(Course course, FeedProfile profile, Period period) {
        this.course = course;
        feed = new FeedCursor(profile);
        periodS = period.seconds();
        lastTick = profile.tickCount(period) - 1;
        linear = new CurveCursor(course.linear[0]);
        rotary = new CurveCursor(course.linear[0]);
        curve = linear;
    }

    /** Makes tick 0 the next one. */
    public final void rewind() {
        nextTick = 0;
    }

    public final long tickCount() {
        return lastTick + 1;
    }

    /** Advances one tick and finds only {@link #block()} and {@link #parameter()}. False when no tick is left. */
    public final boolean nextParameter() {
        long tick = nextTick;
        if (tick == 0 || tick >= lastTick) {
            return firstOrLast(tick);
        }
        nextTick = tick + 1;
        double t = Period.timeOf(tick, periodS);
        feed.moveTo(t);
        advance(feed.distance(t));
        return true;
    }

    /** Advances one tick and finds its point too. False when no tick is left. */
    public final boolean nextPoint() {
        if (!nextParameter()) {
            return false;
        }
        if (!evaluated || blockTurns) {
            linear.moveTo(parameter);
            linear.evaluate(parameter);
        }
        if (blockTurns) {
            rotary.moveTo(parameter);
            rotary.evaluate(parameter);
        }
        return true;
    }

    public final int block() {
        return block;
    }

    public final double parameter() {
        return parameter;
    }

    public final double xMm() {
        return linear.x();
    }

    public final double yMm() {
        return linear.y();
    }

    public final double zMm() {
        return linear.z();
    }

    /** The numbers that a controller must be sent beside the curves and the feed profile. */
    public abstract long storedNumberCount();

    /** The ticks since the first at which the method's own formula broke down, and a search stood in for it. */
    long rescuedTickCount() {
        return 0;
    }

    /** The trial points that an iterating method has evaluated since it was made. */
    long iterationCount() {
        return 0;
    }

    /** Forgets earlier ticks. The block and parameter are already those of the toolpath's start. */
    abstract void restart();

    /** Sets the block and parameter for a commanded distance from the toolpath's start. */
    abstract void advance(double distanceMm);

    final void enter(int index) {
        block = index;
        linear.reset(course.linear[index]);
        CurvePatches turning = course.rotary[index];
        blockTurns = turning != null;
        if (turning != null) {
            rotary.reset(turning);
        }
        curve = course.onlyTurns(index) ? rotary : linear;
    }

    private boolean firstOrLast(long tick) {
        if (tick > lastTick) {
            return false;
        }
        nextTick = tick + 1;
        if (tick == 0) {
            enter(0);
            parameter = course.startParameter(0);
            restart();
        } else {
            enter(course.blockCount() - 1);
            parameter = course.endParameter(block);
        }
        evaluated = false;
        return true;
    }
}
