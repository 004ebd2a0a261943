package dev.evenfeed.core.live;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.planning.Axis;
import dev.evenfeed.core.planning.Limit;
import dev.evenfeed.core.planning.LimitUse;
import dev.evenfeed.core.planning.Machine;
import dev.evenfeed.core.playback.ClockLimits;
import dev.evenfeed.core.playback.RateBounds;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;

/** A machine's limits in ticks, the most that one plan asks of them, and from those how long a hold can take. Immutable. */
@Internal
public final class LiveLimits {
    /** The six axes, and then the straight distance between ticks. */
    static final int CHANNELS = LivePoint.AXES + 1;

    private static final List<Axis> AXES = List.of(Axis.X, Axis.Y, Axis.Z, Axis.A, Axis.B, Axis.C);

    /** What a plan promises. */
    private static final double HIGHEST_USE = 1.001;

    /**
     * A straight stop settles its rate in the time that the acceleration takes to build up, and a curve needs a little longer.
     * More would let a busy stretch far ahead delay the start of a hold.
     */
    private static final double SETTLING_RISE_TIMES = 1.25;

    private static final int LEAST_SETTLING_TICKS = 24;

    /** A hold is simulated in about this many steps at most. */
    private static final int HOLD_STEPS = 4096;

    /** Under bounds that change, the clock is near the one under the worst of them, but not certain to be as quick. */
    private static final double BRAKING_MARGIN = 1.1;

    private static final int MAX_TICKS = 1 << 30;

    final double[] perAcceleration = new double[CHANNELS];
    final double[] perJerk = new double[CHANNELS];
    final Demand worst = new Demand();
    private final ClockLimits clock;

    /**
     * @param machine with its true limits
     * @param uses the plan's, as shares of the limits that {@code maxOverride} leaves
     */
    public LiveLimits(Machine machine, double maxOverride, Period period, List<LimitUse> uses) {
        this(machine, maxOverride, period, (limit, axis) -> peak(uses, limit, Optional.of(axis)));
    }

    /** With the peak use of each limit of each axis in place of the list; 0 for an axis that does not move. */
    public LiveLimits(Machine machine, double maxOverride, Period period, ToDoubleBiFunction<Limit, Axis> peaks) {
        double periodS = period.seconds();
        double allowed = 1 + machine.overrideAllowance();
        double riseTicks = 0;
        double pathSpeed = 0;
        for (int channel = 0; channel < CHANNELS; channel++) {
            Optional<Axis> axis = channel < LivePoint.AXES ? Optional.of(AXES.get(channel)) : Optional.empty();
            var limits = axis.flatMap(machine::limits);
            double acceleration = machine.maxTangentialAcceleration().orElse(Double.POSITIVE_INFINITY);
            double jerk = machine.maxTangentialJerk().orElse(Double.POSITIVE_INFINITY);
            double speed = pathSpeed;
            double reached = Double.POSITIVE_INFINITY;
            if (axis.isPresent()) {
                if (limits.isEmpty() || peaks.applyAsDouble(Limit.VELOCITY, axis.get()) == 0) {
                    continue;
                }
                acceleration = limits.get().maxAcceleration();
                jerk = limits.get().maxJerk();
                speed = HIGHEST_USE
                        * peaks.applyAsDouble(Limit.VELOCITY, axis.get())
                        * limits.get().maxVelocity()
                        * periodS;
                reached = peaks.applyAsDouble(Limit.ACCELERATION, axis.get()) * acceleration * periodS * periodS;
                pathSpeed = axis.get().isRotary() ? pathSpeed : StrictMath.hypot(pathSpeed, speed);
            }
            acceleration *= periodS * periodS;
            jerk *= periodS * periodS * periodS;
            perAcceleration[channel] = 1 / (allowed * acceleration);
            perJerk[channel] = 1 / (allowed * jerk);
            // No difference is more than twice the one below it, which also bounds one that has no limit.
            double a = HIGHEST_USE * Math.min(Math.min(acceleration, reached + 2 * jerk), 2 * maxOverride * speed);
            double j = Math.min(HIGHEST_USE * jerk, 2 * maxOverride * a);
            worst.add(speed, a, j, perAcceleration[channel], perJerk[channel]);
            worst.add(speed, -a, j, perAcceleration[channel], perJerk[channel]);
            riseTicks = Math.max(riseTicks, Math.min(a / jerk, Math.sqrt(speed / jerk)));
        }
        int settling = (int) Math.min(MAX_TICKS, Math.max(LEAST_SETTLING_TICKS, SETTLING_RISE_TIMES * riseTicks));
        // The rate may be rising when the hold begins, and the spline reads four ticks ahead.
        double braking = maxOverride * (BRAKING_MARGIN * holdTicks(worst.bounds(), settling) + settling + 1)
                + ControlPoints.COUNT;
        clock = new ClockLimits((int) Math.min(MAX_TICKS, Math.ceil(braking)), settling, maxOverride);
    }

    public ClockLimits clock() {
        return clock;
    }

    private static double peak(List<LimitUse> uses, Limit limit, Optional<Axis> axis) {
        return uses.stream()
                .filter(use -> use.limit() == limit && use.axis().equals(axis))
                .mapToDouble(LimitUse::peak)
                .sum();
    }

    /** The integral of the rate over a hold from 1. Where that is long it takes several ticks as one, which is slower. */
    private static double holdTicks(RateBounds bounds, int settlingTicks) {
        double longest = Math.max(
                bounds.speedOverAcceleration(), Math.max(settlingTicks, bounds.speedOverJerk() / settlingTicks));
        double stride = Math.max(1, longest / HOLD_STEPS);
        RateBounds coarse = new RateBounds(
                bounds.accelerationRoom(),
                bounds.decelerationRoom(),
                bounds.jerkRoom(),
                bounds.speedOverAcceleration() / stride,
                bounds.accelerationOverJerk() / stride,
                bounds.speedOverJerk() / (stride * stride));
        RateClock clock = new RateClock(settlingTicks / stride);
        clock.jumpTo(1);
        double ticks = 0;
        while (!clock.isStopped() && ticks < MAX_TICKS) {
            ticks += stride * clock.advance(0, coarse);
        }
        return ticks;
    }
}
