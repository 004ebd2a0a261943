package dev.evenfeed.core.planning;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FitOptions;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The limits of a machine. Every axis that a toolpath moves needs its own. Immutable.
 *
 * <p>The methods that take a limit throw {@link InvalidInputException} if it is out of range.
 */
public final class Machine {
    private static final double LEAST = 1e-6;
    private static final double MAX_VELOCITY = 1e6;
    private static final double MAX_ACCELERATION = 1e9;
    private static final double MAX_JERK = 1e15;
    private static final double LEAST_CHORD_ERROR_MM = 1e-7;
    private static final double MAX_CHORD_ERROR_MM = 1000;
    private static final double FURTHEST_POSITION = 1e9;

    /** The map takes this share of the chord fluctuation, and cannot be fitted tighter than 1e-6. */
    private static final double MAP_SHARE = 0.25;

    private static final double LEAST_CHORD_FLUCTUATION = 4e-6;
    private static final double MAX_CHORD_FLUCTUATION = 0.5;

    private static final double DEFAULT_OVERRIDE_ALLOWANCE = 0.01;
    private static final double LEAST_OVERRIDE_ALLOWANCE = 0.005;

    /** Some machine files give a velocity that only stands for "no limit". */
    private static final double FASTEST_LIKELY = 2000;

    /** Less rounding fits between what a plan is measured to and what it promises. */
    private static final double LEAST_SLOWING = 1.00002;

    /** The estimate of the rounding is on the high side, and the final points are measured. */
    private static final double MOST_SLOWING = 1.05;

    private final Map<Axis, AxisLimits> axes;
    private final double chordErrorMm;
    private final Map<Limit, Double> options;
    private final Map<Axis, Travel> travel;
    private final OptionalDouble overrideAllowance;

    /** An end without a limit is infinite. */
    private record Travel(double min, double max) {
        static final Travel UNLIMITED = new Travel(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    private Machine(
            Map<Axis, AxisLimits> axes,
            double chordErrorMm,
            Map<Limit, Double> options,
            Map<Axis, Travel> travel,
            OptionalDouble overrideAllowance) {
        this.overrideAllowance = overrideAllowance;
        this.travel = travel;
        this.axes = axes;
        this.chordErrorMm = chordErrorMm;
        this.options = options;
    }

    /** A machine whose path may depart from the straight line between two ticks by {@code chordErrorMm}. */
    public static Machine of(Map<Axis, AxisLimits> axes, double chordErrorMm) {
        Map<Axis, AxisLimits> sorted = new EnumMap<>(Axis.class);
        sorted.putAll(axes);
        sorted.forEach((axis, limits) -> {
            String field = axis.field() + ".max_";
            Numbers.requireWithin(field + "velocity", limits.maxVelocity(), LEAST, MAX_VELOCITY, axis.unit() + "/s");
            Numbers.requireWithin(
                    field + "acceleration", limits.maxAcceleration(), LEAST, MAX_ACCELERATION, axis.unit() + "/s^2");
            Numbers.requireWithin(field + "jerk", limits.maxJerk(), LEAST, MAX_JERK, axis.unit() + "/s^3");
        });
        Numbers.requireWithin("chord_error_mm", chordErrorMm, LEAST_CHORD_ERROR_MM, MAX_CHORD_ERROR_MM, "mm");
        return new Machine(sorted, chordErrorMm, Map.of(), Map.of(), OptionalDouble.empty());
    }

    public Machine withMaxTangentialAcceleration(double mmPerS2) {
        return with(Limit.TANGENTIAL_ACCELERATION, mmPerS2, LEAST, MAX_ACCELERATION, "mm/s^2");
    }

    public Machine withMaxTangentialJerk(double mmPerS3) {
        return with(Limit.TANGENTIAL_JERK, mmPerS3, LEAST, MAX_JERK, "mm/s^3");
    }

    public Machine withMaxChordFluctuation(double fraction) {
        return with(Limit.CHORD_FLUCTUATION, fraction, LEAST_CHORD_FLUCTUATION, MAX_CHORD_FLUCTUATION, "as a fraction");
    }

    /** By how much an axis may pass its acceleration and jerk while a player changes the override, from 0.005 to 1. */
    public Machine withOverrideAllowance(double fraction) {
        Numbers.requireWithin("override_allowance", fraction, LEAST_OVERRIDE_ALLOWANCE, 1, "as a fraction");
        return new Machine(axes, chordErrorMm, options, travel, OptionalDouble.of(fraction));
    }

    /** A fraction; 0.01 unless one was given. */
    public double overrideAllowance() {
        return overrideAllowance.orElse(DEFAULT_OVERRIDE_ALLOWANCE);
    }

    /** The machine to plan for, so that the plan keeps this one's limits when it is played {@code factor} times as fast. */
    @Internal
    public Machine slowedBy(double factor) {
        double square = factor * factor;
        double cube = square * factor;
        Map<Axis, AxisLimits> slowAxes = new EnumMap<>(Axis.class);
        axes.forEach((axis, limits) -> slowAxes.put(
                axis,
                new AxisLimits(
                        limits.maxVelocity() / factor, limits.maxAcceleration() / square, limits.maxJerk() / cube)));
        Map<Limit, Double> slowOptions = new EnumMap<>(Limit.class);
        options.forEach(
                (limit, value) -> slowOptions.put(limit, value / (limit == Limit.TANGENTIAL_JERK ? cube : square)));
        slowOptions.computeIfPresent(
                Limit.CHORD_FLUCTUATION, (limit, value) -> Math.max(LEAST_CHORD_FLUCTUATION, value));
        return new Machine(slowAxes, chordErrorMm / square, slowOptions, travel, overrideAllowance);
    }

    @Internal
    public boolean hasOverrideAllowance() {
        return overrideAllowance.isPresent();
    }

    /** A toolpath that goes below this, in mm or degrees, is refused. The axis must have its {@link AxisLimits}. */
    public Machine withMinPosition(Axis axis, double position) {
        return withTravel(axis, ".min_position", position, new Travel(position, travel(axis).max));
    }

    /** A toolpath that goes above this, in mm or degrees, is refused. The axis must have its {@link AxisLimits}. */
    public Machine withMaxPosition(Axis axis, double position) {
        return withTravel(axis, ".max_position", position, new Travel(travel(axis).min, position));
    }

    public OptionalDouble minPosition(Axis axis) {
        return ifFinite(travel(axis).min);
    }

    public OptionalDouble maxPosition(Axis axis) {
        return ifFinite(travel(axis).max);
    }

    @Internal
    public boolean hasTravelLimits() {
        return !travel.isEmpty();
    }

    @Internal
    public Machine withoutTravelLimits() {
        return new Machine(axes, chordErrorMm, options, Map.of(), overrideAllowance);
    }

    /**
     * This machine, slowed so that a plan for it keeps this one's limits when it is moved to any place in a longer plan.
     * There its times and distances are larger, and so round more.
     */
    @Internal
    public Machine withRoomForRounding(Period period, double lengthMm, double programmedS) {
        double fastest =
                axes.values().stream().mapToDouble(AxisLimits::maxVelocity).reduce(0, Math::max);
        double rounding = Numbers.ROUNDOFF * (3 * lengthMm + 2 * programmedS * Math.min(fastest, FASTEST_LIKELY));
        double step = 2 / period.seconds();
        double factor = 1;
        for (AxisLimits limits : axes.values()) {
            factor = Math.max(factor, Math.sqrt(1 + rounding * step * step / limits.maxAcceleration()));
            factor = Math.max(factor, StrictMath.cbrt(1 + rounding * step * step * step / limits.maxJerk()));
        }
        return factor < LEAST_SLOWING ? this : slowedBy(Math.min(factor, MOST_SLOWING));
    }

    public Optional<AxisLimits> limits(Axis axis) {
        return Optional.ofNullable(axes.get(axis));
    }

    public double chordErrorMm() {
        return chordErrorMm;
    }

    /** In mm/s^2. */
    public OptionalDouble maxTangentialAcceleration() {
        return option(Limit.TANGENTIAL_ACCELERATION);
    }

    /** In mm/s^3. */
    public OptionalDouble maxTangentialJerk() {
        return option(Limit.TANGENTIAL_JERK);
    }

    /** A fraction. */
    public OptionalDouble maxChordFluctuation() {
        return option(Limit.CHORD_FLUCTUATION);
    }

    /** The options with a tolerance tight enough to plan on: at most the default, and a quarter of the chord fluctuation. */
    public FitOptions tighten(FitOptions asked) {
        double needed = Math.min(
                FitOptions.defaults().tolerance(),
                MAP_SHARE * maxChordFluctuation().orElse(1));
        return asked.tolerance() <= needed ? asked : asked.withTolerance(needed);
    }

    /** The name of a limit in requests and machine files. */
    static String field(Limit limit, Optional<Axis> axis) {
        String prefix = axis.map(Axis::field).orElse("");
        return switch (limit) {
            case FEED -> "";
            case VELOCITY -> prefix + ".max_velocity";
            case ACCELERATION -> prefix + ".max_acceleration";
            case JERK -> prefix + ".max_jerk";
            case CHORD_ERROR -> "chord_error_mm";
            case TANGENTIAL_ACCELERATION -> "max_tangential_acceleration";
            case TANGENTIAL_JERK -> "max_tangential_jerk";
            case CHORD_FLUCTUATION -> "max_chord_fluctuation";
        };
    }

    private Machine with(Limit limit, double value, double least, double most, String unit) {
        Map<Limit, Double> changed = new EnumMap<>(Limit.class);
        changed.putAll(options);
        changed.put(limit, Numbers.requireWithin(field(limit, Optional.empty()), value, least, most, unit));
        return new Machine(axes, chordErrorMm, changed, travel, overrideAllowance);
    }

    private Machine withTravel(Axis axis, String key, double position, Travel range) {
        String field = axis.field() + key;
        if (!axes.containsKey(axis)) {
            throw new InvalidInputException(field, "the machine has no axis " + axis);
        }
        Numbers.requireWithin(field, position, -FURTHEST_POSITION, FURTHEST_POSITION, axis.unit());
        if (range.min > range.max) {
            throw new InvalidInputException(
                    field,
                    "the travel from " + Numbers.exact(range.min) + " to " + Numbers.exact(range.max) + " "
                            + axis.unit() + " is empty; the minimum must not be above the maximum");
        }
        Map<Axis, Travel> changed = new EnumMap<>(Axis.class);
        changed.putAll(travel);
        changed.put(axis, range);
        return new Machine(axes, chordErrorMm, options, changed, overrideAllowance);
    }

    private Travel travel(Axis axis) {
        return travel.getOrDefault(axis, Travel.UNLIMITED);
    }

    private static OptionalDouble ifFinite(double value) {
        return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
    }

    private OptionalDouble option(Limit limit) {
        Double value = options.get(limit);
        return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
    }
}
