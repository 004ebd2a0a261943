package dev.evenfeed.core.live;

import dev.evenfeed.core.playback.RateBounds;

/** The most that a stretch asks of any axis, in the terms of {@link RateBounds}, and before their rounding. */
final class Demand {
    /** Bounds keep this many bits after their first, so that they seldom change along a plan. */
    private static final int BITS = 4;

    /** Keeps a quotient from being zero. Against an axis that asks less, the rate can change within a tick. */
    private static final double LEAST = 0x1p-10;

    /** Less use than this is not worth a record. */
    private static final double LEAST_USE = 0x1p-4;

    private double acceleration;
    private double deceleration;
    private double jerk;
    private double speedOverAcceleration;
    private double accelerationOverJerk;
    private double speedOverJerk;

    /** Takes in an axis's three differences, and the inverses of its limits on the last two. */
    void add(double first, double second, double third, double perAcceleration, double perJerk) {
        double v = Math.abs(first);
        double a = Math.abs(second);
        // The spline pairs this acceleration with the speeds up to two ticks away, which may have the other sign.
        boolean mayTurn = v * perAcceleration <= 2;
        boolean gains = first > 0 == second > 0;
        acceleration = larger(acceleration, mayTurn || gains ? a * perAcceleration : 0);
        deceleration = larger(deceleration, mayTurn || !gains ? a * perAcceleration : 0);
        jerk = larger(jerk, Math.abs(third) * perJerk);
        speedOverAcceleration = larger(speedOverAcceleration, v * perAcceleration);
        accelerationOverJerk = larger(accelerationOverJerk, a * perJerk);
        speedOverJerk = larger(speedOverJerk, v * perJerk);
    }

    void add(Demand other) {
        acceleration = larger(acceleration, other.acceleration);
        deceleration = larger(deceleration, other.deceleration);
        jerk = larger(jerk, other.jerk);
        speedOverAcceleration = larger(speedOverAcceleration, other.speedOverAcceleration);
        accelerationOverJerk = larger(accelerationOverJerk, other.accelerationOverJerk);
        speedOverJerk = larger(speedOverJerk, other.speedOverJerk);
    }

    boolean isWithin(Demand other) {
        return acceleration <= other.acceleration
                && deceleration <= other.deceleration
                && jerk <= other.jerk
                && speedOverAcceleration <= other.speedOverAcceleration
                && accelerationOverJerk <= other.accelerationOverJerk
                && speedOverJerk <= other.speedOverJerk;
    }

    /** Rounded to the safe side. */
    RateBounds bounds() {
        return new RateBounds(
                room(acceleration),
                room(deceleration),
                room(jerk),
                up(speedOverAcceleration),
                up(accelerationOverJerk),
                up(speedOverJerk));
    }

    private static double room(double use) {
        double room = 1 - Math.max(LEAST_USE, use);
        return Math.floor(room / step(room)) * step(room);
    }

    private static double up(double value) {
        double floored = Math.max(LEAST, value);
        return Math.ceil(floored / step(floored)) * step(floored);
    }

    private static double step(double value) {
        return Math.scalb(1.0, Math.getExponent(value) - BITS);
    }

    /** Math.max spends most of its time on zeros and NaN, which cannot matter here. */
    private static double larger(double first, double second) {
        return second > first ? second : first;
    }
}
