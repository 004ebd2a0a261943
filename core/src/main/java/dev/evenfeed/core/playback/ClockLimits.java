package dev.evenfeed.core.playback;

import dev.evenfeed.core.Internal;

/**
 * What holds for a player's clock throughout a plan.
 *
 * @param brakingTicks no hold uses more of the plan's ticks; 0 if the plan allows no override
 * @param settlingTicks {@link RateBounds} look far enough ahead for a change of the rate to end within this many ticks
 * @param maxOverride the highest override, as a factor
 */
@Internal
public record ClockLimits(int brakingTicks, int settlingTicks, double maxOverride) {
    /** Those of a plan without a machine, whose limits are not known. */
    public static final ClockLimits FIXED = new ClockLimits(0, 0, 1);

    public boolean allowsOverride() {
        return brakingTicks > 0;
    }

    boolean isValid() {
        return equals(FIXED) || (brakingTicks > 0 && settlingTicks > 0 && maxOverride >= 1 && maxOverride <= 2);
    }
}
