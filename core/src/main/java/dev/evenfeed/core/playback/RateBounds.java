package dev.evenfeed.core.playback;

import dev.evenfeed.core.Internal;

/**
 * What the stretch ahead of a tick leaves for changing the rate of the clock. With v, a and j the largest differences of an
 * axis there at the highest override, and A and J its limits with their allowance, each is the worst over the axes. Time
 * is in ticks. Each number is a float with its low 16 bits clear.
 *
 * @param accelerationRoom 1 - a / A, where the axis gains speed
 * @param decelerationRoom the same where it loses speed
 * @param jerkRoom 1 - j / J
 * @param speedOverAcceleration v / A
 * @param accelerationOverJerk a / J
 * @param speedOverJerk v / J
 */
@Internal
public record RateBounds(
        double accelerationRoom,
        double decelerationRoom,
        double jerkRoom,
        double speedOverAcceleration,
        double accelerationOverJerk,
        double speedOverJerk) {
    static final int COUNT = 6;

    static RateBounds ofCodes(int[] codes) {
        return new RateBounds(
                value(codes[0]), value(codes[1]), value(codes[2]), value(codes[3]), value(codes[4]), value(codes[5]));
    }

    int[] codes() {
        return new int[] {
            code(accelerationRoom),
            code(decelerationRoom),
            code(jerkRoom),
            code(speedOverAcceleration),
            code(accelerationOverJerk),
            code(speedOverJerk)
        };
    }

    private static double value(int code) {
        return Float.intBitsToFloat(code << Short.SIZE);
    }

    private static int code(double value) {
        return Float.floatToRawIntBits((float) value) >>> Short.SIZE;
    }
}
