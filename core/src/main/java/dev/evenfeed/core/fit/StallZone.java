package dev.evenfeed.core.fit;

/**
 * A stretch of at most 2e-6 mm around a place where the curve's parametric speed vanishes. No polynomial map has a
 * bounded relative error there, so the fluctuation bound does not cover it.
 *
 * @param fromMm where it starts, from the start of its block
 * @param toMm where it ends
 */
public record StallZone(double fromMm, double toMm) {}
