package dev.evenfeed.core.planning;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.fit.FittedToolpath;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The quantities whose derivatives are limited: the axes that a toolpath moves, then, if it has limits, the distance
 * along the path as one more axis.
 */
final class Channels {
    /** Planning aims this far inside the limits, so that what its samples miss seldom needs mending. */
    private static final double VELOCITY_AIM = 0.9999;

    private static final double ACCELERATION_AIM = 0.998;
    private static final double JERK_AIM = 0.99;

    /** Rounding of the points may take this share of a limit, and no more. */
    private static final double MAX_NOISE_SHARE = 0.25;

    /** The roundings, at the size of the coordinates or of the distance, that a point carries. */
    private static final double POINT_ROUNDINGS = 4;

    final double periodS;
    final List<Axis> axes = new ArrayList<>();
    final int count;
    final boolean hasTangential;

    /** What planning aims at, by channel. */
    final double[] velocity;

    final double[] acceleration;
    final double[] jerk;

    Channels(FittedToolpath path, Machine machine, double periodS) {
        this.periodS = periodS;
        double size = findMovingAxes(path);
        hasTangential = machine.maxTangentialAcceleration().isPresent()
                || machine.maxTangentialJerk().isPresent();
        count = axes.size() + (hasTangential ? 1 : 0);
        velocity = new double[count];
        acceleration = new double[count];
        jerk = new double[count];
        double rounding = POINT_ROUNDINGS * Numbers.ROUNDOFF * Math.max(size, path.lengthMm());
        for (int channel = 0; channel < count; channel++) {
            AxisLimits limits = limits(machine, channel);
            velocity[channel] = VELOCITY_AIM * limits.maxVelocity();
            acceleration[channel] = ACCELERATION_AIM * afterNoise(limits.maxAcceleration(), rounding, channel, 2);
            jerk[channel] = JERK_AIM * afterNoise(limits.maxJerk(), rounding, channel, 3);
        }
    }

    AxisLimits limits(Machine machine, int channel) {
        if (channel == axes.size()) {
            return new AxisLimits(
                    Double.POSITIVE_INFINITY,
                    machine.maxTangentialAcceleration().orElse(Double.POSITIVE_INFINITY),
                    machine.maxTangentialJerk().orElse(Double.POSITIVE_INFINITY));
        }
        Axis axis = axes.get(channel);
        return machine.limits(axis)
                .orElseThrow(() -> new InvalidInputException(
                        "machine." + axis.field(),
                        "the toolpath moves axis " + axis + ", so its velocity, acceleration and jerk must be given"));
    }

    /** The gauge of a channel's first, second or third difference. */
    Gauge gauge(int channel, int order) {
        if (channel == axes.size()) {
            return new Gauge(order == 2 ? Limit.TANGENTIAL_ACCELERATION : Limit.TANGENTIAL_JERK, Optional.empty());
        }
        Limit limit = order == 1 ? Limit.VELOCITY : order == 2 ? Limit.ACCELERATION : Limit.JERK;
        return new Gauge(limit, Optional.of(axes.get(channel)));
    }

    private double afterNoise(double limit, double rounding, int channel, int order) {
        double noise = rounding * StrictMath.pow(2 / periodS, order);
        if (noise > MAX_NOISE_SHARE * limit) {
            throw gauge(channel, order)
                    .impossible(Numbers.exact(limit) + " cannot be kept at a period of " + Numbers.exact(periodS)
                            + " s, where the rounding of the points alone can show as " + Numbers.rounded(noise)
                            + "; lengthen the period");
        }
        return limit - noise;
    }

    /** Returns the largest coordinate. */
    private double findMovingAxes(FittedToolpath path) {
        int all = Axis.values().length;
        boolean[] moves = new boolean[all];
        double[] first = null;
        double size = 0;
        for (Block block : path.toolpath().blocks()) {
            double[] coordinates = block.curve().coordinates();
            int dimension = block.curve().dimension();
            if (first == null) {
                first = new double[all];
                System.arraycopy(coordinates, 0, first, 0, dimension);
            }
            for (int at = 0; at < coordinates.length; at += dimension) {
                for (int axis = 0; axis < all; axis++) {
                    double value = axis < dimension ? coordinates[at + axis] : 0;
                    moves[axis] |= value != first[axis];
                    size = Math.max(size, Math.abs(value));
                }
            }
        }
        for (Axis axis : Axis.values()) {
            if (moves[axis.coordinate]) {
                axes.add(axis);
            }
        }
        return size;
    }
}
