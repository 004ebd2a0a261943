package dev.evenfeed.core.playback;

import dev.evenfeed.core.Internal;

/** What is added to a part's own ticks, distances and block indexes to give those of the plan. */
@Internal
public record Offset(long ticks, double distanceMm, int blocks) {}
