package dev.evenfeed.core.planning;

/**
 * What one axis can do, in seconds and in the axis's unit.
 *
 * @param maxVelocity per second
 * @param maxAcceleration per second squared
 * @param maxJerk per second cubed
 */
public record AxisLimits(double maxVelocity, double maxAcceleration, double maxJerk) {}
