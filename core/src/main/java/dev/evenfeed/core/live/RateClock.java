package dev.evenfeed.core.live;

import dev.evenfeed.core.playback.RateBounds;

/**
 * The rate r of a player's clock, as a share of the highest override. Time is in ticks, and r'' is constant within each.
 *
 * <p>A steady rate keeps every limit. So the clock takes a step only if it has shown that r' can be brought back to zero
 * after it, within the stretch that the bounds cover. When it finds no such step it does just that.
 */
final class RateClock {
    private static final int BISECTIONS = 10;

    /** A rate this near its target has missed it by rounding alone. */
    private static final double ROUNDING = 1e-13;

    private final double settlingTicks;
    private double rate;
    private double slope;

    /** The size of r'' with which the slope has been shown to reach zero safely. */
    private double settling;

    RateClock(double settlingTicks) {
        this.settlingTicks = settlingTicks;
    }

    double rate() {
        return rate;
    }

    boolean isStopped() {
        return rate == 0 && slope == 0;
    }

    /** Only while the tool is at rest, where the rate moves nothing. */
    void jumpTo(double target) {
        rate = target;
        slope = 0;
        settling = 0;
    }

    /** Moves a tick toward a target from 0 to 1, and returns the mean rate over that tick. */
    double advance(double target, RateBounds bounds) {
        if (slope == 0 && rate == target) {
            return rate;
        }
        double sign = target > rate ? 1 : -1;
        double gap = sign * (target - rate);
        double toward = sign * slope;
        double least = -Math.min(settling, toward);
        double most = toward >= 0 ? strongestPush(sign, gap, toward, bounds) : least;
        if (most <= least || !admits(least, sign, gap, toward, bounds)) {
            return settle(target, toward < 0 || toward * toward > 2 * settling * (gap + ROUNDING), bounds);
        }
        double push = most;
        if (!admits(most, sign, gap, toward, bounds)) {
            for (int round = 0; round < BISECTIONS; round++) {
                double middle = (least + most) / 2;
                if (admits(middle, sign, gap, toward, bounds)) {
                    least = middle;
                } else {
                    most = middle;
                }
            }
            push = least;
        }
        double mean = rate + sign * (toward / 2 + push / 6);
        double moved = toward + push / 2;
        rate += sign * moved;
        slope = sign * (toward + push);
        settling = gentlestSettling(toward + push, gap - moved);
        return mean;
    }

    /** Near the largest r'' toward the target that can be admitted, so that a few bisections find that. */
    private double strongestPush(double sign, double gap, double toward, RateBounds bounds) {
        // A rate that rises takes more of the room while it settles.
        double rising = sign > 0 ? settlingTicks : 0;
        double byAcceleration = accelerationRoom(sign, rate, 0, bounds)
                / (bounds.speedOverAcceleration() + rising * rate * (1 - bounds.accelerationRoom()));
        double byJerk = jerkRoom(rate, 0, bounds)
                / (3 * bounds.accelerationOverJerk() * rate
                        + bounds.speedOverJerk() / settlingTicks
                        + 1.5 * rising * rate * rate * (1 - bounds.jerkRoom()));
        double steepest = Math.min(byAcceleration, byJerk);
        return Math.min(
                Math.min(steepest - toward, 2 * (gap - toward)),
                jerkRoom(rate, toward, bounds) / bounds.speedOverJerk());
    }

    /** Whether a tick with this r'' keeps the limits, and the slope can be settled after it short of the target. */
    private boolean admits(double push, double sign, double gap, double toward, RateBounds bounds) {
        double moved = toward + push / 2;
        if (moved >= gap) {
            return false;
        }
        double after = toward + push;
        double reached = rate + sign * moved;
        double bend = gentlestSettling(after, gap - moved);
        double highest = sign > 0 && after > 0 ? reached + after * after / (2 * bend) : reached;
        return keeps(sign, Math.max(rate, reached), Math.max(toward, after), Math.abs(push), bounds)
                && keeps(sign, highest, after, bend, bounds);
    }

    private double gentlestSettling(double toward, double gap) {
        return Math.max(toward * toward / (2 * gap), toward / settlingTicks);
    }

    private double settle(double target, boolean urgent, RateBounds bounds) {
        double size = Math.abs(slope);
        double mean = rate;
        if (size > 0) {
            double highest = slope > 0 ? rate + size * size / (2 * settling) : rate;
            if (urgent && accelerationRoom(Math.signum(slope), highest, size, bounds) >= 0) {
                settling = Math.max(settling, jerkRoom(highest, size, bounds) / bounds.speedOverJerk());
            }
            double time = Math.min(1, size / settling);
            double bend = slope > 0 ? -settling : settling;
            double end = rate + time * (slope + time * bend / 2);
            mean = time * (rate + time * (slope / 2 + time * bend / 6)) + (1 - time) * end;
            rate = Math.max(0, Math.min(1, end));
            slope = size <= settling ? 0 : slope + bend;
        }
        if (slope == 0 && Math.abs(target - rate) < ROUNDING) {
            rate = target;
        }
        return Math.max(0, mean);
    }

    private static boolean keeps(double sign, double rate, double slope, double bend, RateBounds bounds) {
        return accelerationRoom(sign, rate, slope, bounds) >= 0
                && jerkRoom(rate, slope, bounds) >= bounds.speedOverJerk() * bend;
    }

    /** An axis accelerates by a r^2 + v r'. The terms add up only where the plan and the rate change speed the same way. */
    private static double accelerationRoom(double sign, double rate, double slope, RateBounds bounds) {
        double room = sign > 0 ? bounds.accelerationRoom() : bounds.decelerationRoom();
        return 1 - (1 - room) * rate * rate - bounds.speedOverAcceleration() * slope;
    }

    /** Its jerk is j r^3 + 3 a r r' + v r''. This is the room for the last term. */
    private static double jerkRoom(double rate, double slope, RateBounds bounds) {
        return 1 - (1 - bounds.jerkRoom()) * rate * rate * rate - 3 * bounds.accelerationOverJerk() * rate * slope;
    }
}
