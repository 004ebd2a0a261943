package dev.evenfeed.core.baseline;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.playback.Fluctuation;

/**
 * What was measured on all of a method's ticks.
 *
 * @param path the true arc length between ticks against the commanded step
 * @param chord the straight distance between ticks against the commanded step
 * @param maxDriftMm the farthest that a tick was from its commanded place, along the path
 * @param measuredStepCount the steps in {@code path}
 * @param rescuedTickCount the ticks at which the method's formula broke down and a search stood in for it
 * @param iterationsPerTick the mean number of trial points, or zero for a method that does not iterate
 */
@Internal
public record Accuracy(
        Fluctuation path,
        Fluctuation chord,
        double maxDriftMm,
        long measuredStepCount,
        long rescuedTickCount,
        double iterationsPerTick) {}
