package dev.evenfeed.core.planning;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.fit.FittedToolpath;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The quantities whose derivatives are limited: the axes that a toolpath moves, then, if it has limits, the distance
 * along the path as one more axis.
 */
final class Channels {
    /** Planning aims this far inside the limits, so that what its samples miss seldom needs a repair. */
    private static final double VELOCITY_AIM = 0.9999;

    private static final double ACCELERATION_AIM = 0.998;
    private static final double JERK_AIM = 0.99;

    private static final double CHORD_AIM = 0.99;

    /** Rounding of the points may take this share of a limit, and no more. */
    private static final double MAX_NOISE_SHARE = 0.25;

    /** The roundings, at the size of the coordinates or of the distance, that a point carries. */
    private static final double POINT_ROUNDINGS = 4;

    /** A third difference gathers eight half grains, which is then under a ten-thousandth of its limit. */
    private static final double GRAIN_SHARE = 2e-5;

    private static final double COARSEST_GRAIN_MM = 1e-9;

    final double periodS;
    final List<Axis> axes = new ArrayList<>();
    final int count;

    /** How many of the axes are x, y and z. They come first. */
    final int linearCount;

    /** What is left of the chord fluctuation after the map's share. */
    final double chordShortfall;

    private final double chordErrorMm;

    /** What planning aims at, by channel. */
    final double[] velocity;

    final double[] acceleration;
    final double[] jerk;

    Channels(FittedToolpath path, Machine machine, double periodS) {
        this.periodS = periodS;
        double size = findMovingAxes(path);
        boolean hasTangential = machine.maxTangentialAcceleration().isPresent()
                || machine.maxTangentialJerk().isPresent();
        count = axes.size() + (hasTangential ? 1 : 0);
        linearCount = (int) axes.stream().filter(axis -> axis.coordinate < 3).count();
        velocity = new double[count];
        acceleration = new double[count];
        jerk = new double[count];
        double rounding = POINT_ROUNDINGS * Numbers.ROUNDOFF * Math.max(size, path.lengthMm());
        requireRoomForRounding(machine, rounding);
        for (int channel = 0; channel < count; channel++) {
            AxisLimits limits = limits(machine, channel);
            velocity[channel] = VELOCITY_AIM * limits.maxVelocity();
            acceleration[channel] = ACCELERATION_AIM * (limits.maxAcceleration() - noise(rounding, 2));
            jerk[channel] = JERK_AIM * (limits.maxJerk() - noise(rounding, 3));
        }
        chordErrorMm = machine.chordErrorMm();
        chordShortfall = machine.maxChordFluctuation().orElse(Double.POSITIVE_INFINITY) - path.fluctuationBound();
        if (chordShortfall < path.fluctuationBound() / 10) {
            throw new Gauge(Limit.CHORD_FLUCTUATION, Optional.empty())
                    .impossible("the maps alone fluctuate by up to " + Numbers.percent(path.fluctuationBound())
                            + "; fit them with a tighter tolerance");
        }
    }

    /** A power of two by which a distance may be rounded with hardly a trace in any difference of the points. */
    double distanceGrainMm() {
        double least = Double.POSITIVE_INFINITY;
        for (int channel = 0; channel < count; channel++) {
            double perMm = channel >= linearCount && channel < axes.size() ? LegFinder.STEEP_DEGREES_PER_MM : 1;
            least = Math.min(least, Math.min(acceleration[channel], jerk[channel] * periodS) / perMm);
        }
        return Math.scalb(1.0, Math.getExponent(Math.min(COARSEST_GRAIN_MM, GRAIN_SHARE * least * periodS * periodS)));
    }

    boolean hasRotaryAxes() {
        return axes.size() > linearCount;
    }

    /** The feed at which a chord strays or falls short as far as allowed, over a curvature and one turn. */
    double chordCap(double curvature, double turn) {
        // The chord of length c strays by k c^2 / 8 + t c / 4, and falls short by (k c)^2 / 24 + t^2 / 8.
        double error = CHORD_AIM * chordErrorMm;
        double chord = 2 * error / (turn / 4 + Math.sqrt(turn * turn / 16 + curvature * error / 2));
        double shortfall = Math.max(chordShortfall / 2, chordShortfall - turn * turn / 8);
        return Math.min(chord, Math.sqrt(24 * CHORD_AIM * shortfall) / curvature) / periodS;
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

    /** The most that the rounding of the points adds to a difference quotient. */
    private double noise(double rounding, int order) {
        return rounding * StrictMath.pow(2 / periodS, order);
    }

    /** Names the limit that needs the longest period, so that the advice holds for all of them. */
    private void requireRoomForRounding(Machine machine, double rounding) {
        double neededS = periodS;
        InvalidInputException refusal = null;
        for (int channel = 0; channel < count; channel++) {
            for (int order = 2; order <= 3; order++) {
                AxisLimits limits = limits(machine, channel);
                double limit = order == 2 ? limits.maxAcceleration() : limits.maxJerk();
                double leastS = 2 * StrictMath.pow(rounding / (MAX_NOISE_SHARE * limit), 1.0 / order);
                if (leastS > neededS) {
                    neededS = leastS;
                    double adviceS = new BigDecimal(leastS, new MathContext(2, RoundingMode.UP)).doubleValue();
                    refusal = gauge(channel, order)
                            .impossible("at a period of " + Numbers.exact(periodS)
                                    + " s the rounding of the points alone can show as "
                                    + Numbers.rounded(noise(rounding, order)) + ", and it may take only a quarter ("
                                    + Numbers.rounded(MAX_NOISE_SHARE * limit) + ") of the limit of "
                                    + Numbers.exact(limit) + "; lengthen the period to " + Numbers.exact(adviceS)
                                    + " s or more");
                }
            }
        }
        if (refusal != null) {
            throw refusal;
        }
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
