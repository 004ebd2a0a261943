package dev.evenfeed.core.planning;

import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.planning.Cells.Cell;
import dev.evenfeed.core.planning.Route.Leg;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Plans one leg from rest to rest, checks the result on its points, and mends what fails. */
final class LegPlanner {
    /** Well inside the promised 0.1 %, since the points round a little differently once the leg has its place in time. */
    private static final double ACCEPTED_USE = 1.0003;

    /** Slowing the whole leg by this much is cheaper than another round of the optimiser is worth. */
    private static final double SMALL_SLOWING = 1.0005;

    private static final int LOCAL_ROUNDS = 12;
    private static final int MAX_ROUNDS = 40;
    private static final double MAX_SLOWING = 2;

    /** A map that errs less than this is taken as exact. */
    private static final double EXACT_MAP = 1e-9;

    /** A leg shorter than this is too short for a grid. It is planned as if straight, and slowed until it passes. */
    private static final double TINY_LEG_MM = 1e-5;

    private final Route route;
    private final Leg leg;
    private final Work work;
    private final LongConsumer ticksTaken;
    private long ticksCounted;
    private String failure = "";
    private @Nullable Gauge worstGauge;

    /** {@code ticksTaken} hears of the ticks before they are played, and may throw to stop the work. */
    LegPlanner(Route route, Leg leg, Work work, LongConsumer ticksTaken) {
        this.route = route;
        this.leg = leg;
        this.work = work;
        this.ticksTaken = ticksTaken;
    }

    Motion plan() {
        if (isStraight() || route.end(leg) - route.start(leg) < TINY_LEG_MM) {
            return slowUntilPassing(straightMove());
        }
        Stations stations = new Stations(route, leg, work);
        Motion motion = optimise(stations);
        stations.release();
        return motion;
    }

    private Motion optimise(Stations stations) {
        SpeedEstimate estimate = new SpeedEstimate(stations, leg.kinks());
        SpeedOptimiser optimiser = new SpeedOptimiser(stations, estimate, work);
        for (int round = 1; ; round++) {
            optimiser.solve();
            Motion motion = MotionWriter.write(stations, estimate, optimiser.spline);
            double slowing = check(motion, optimiser);
            if (slowing == 1) {
                return motion;
            }
            if (slowing <= SMALL_SLOWING || round == LOCAL_ROUNDS) {
                return slowUntilPassing(motion.slowed(slowing));
            }
        }
    }

    private Motion slowUntilPassing(Motion start) {
        Motion motion = start;
        for (int round = 0; ; round++) {
            double slowing = check(motion, null);
            if (slowing == 1) {
                return motion;
            }
            Gauge gauge = worstGauge;
            if (round == MAX_ROUNDS && gauge != null) {
                throw gauge.impossible("slowing down does not keep it: " + failure);
            }
            // A kink's load falls only with the first power of the speed, so later rounds go further.
            motion = motion.slowed(Math.min(MAX_SLOWING, 1 + (slowing - 1) * (1 + round)));
        }
    }

    /** Returns 1 if the motion keeps every limit, and otherwise by how much the worst place asks to be slowed. */
    private double check(Motion motion, @Nullable SpeedOptimiser optimiser) {
        double periodS = route.channels.periodS;
        long periods = motion.periods(periodS);
        ticksTaken.accept(periods - ticksCounted);
        ticksCounted = periods;
        FeedProfile.Builder profile = new FeedProfile.Builder();
        motion.appendTo(profile, 0, periodS);
        LimitMonitor monitor = new LimitMonitor(
                route, profile.build((double) (periods + 2) * periodS, route.end(leg), 0), leg.firstCell(), periods);
        double slowing = 1;
        while (monitor.next()) {
            if (monitor.tick() % FeedPlanner.TICKS_BETWEEN_CHECKS == 0) {
                work.checkCancelled();
            }
            for (int index = 0; index < monitor.uses.length; index++) {
                double use = monitor.uses[index];
                if (use <= ACCEPTED_USE) {
                    continue;
                }
                Gauge gauge = monitor.gauges.get(index);
                double excess = Double.isNaN(use) ? Double.POSITIVE_INFINITY : use;
                double asked = Math.min(MAX_SLOWING, StrictMath.pow(excess, 1.0 / gauge.order()));
                if (asked > slowing) {
                    slowing = asked;
                    worstGauge = gauge;
                    failure = "it reads " + Numbers.rounded(use) + " times the limit at " + monitor.place();
                }
                if (optimiser != null) {
                    optimiser.tighten(gauge, excess, monitor.windowStartMm(gauge), monitor.distanceMm());
                }
            }
        }
        return slowing;
    }

    /** Whether the leg is lines in one direction, with exact maps and one ceiling. */
    private boolean isStraight() {
        Cell first = route.cells.get(leg.firstCell());
        Geometry geometry = new Geometry(route.tables, route.channels);
        for (Cell cell : route.cells.subList(leg.firstCell(), leg.endCell())) {
            if (cell.stalled()
                    || cell.startCeiling() != first.startCeiling()
                    || cell.endCeiling() != first.startCeiling()
                    || !isExactLine(cell, geometry)) {
                return false;
            }
        }
        return leg.kinks().isEmpty();
    }

    private boolean isExactLine(Cell cell, Geometry geometry) {
        if (route.path.blocks().get(cell.block()).fluctuationBound() > EXACT_MAP) {
            return false;
        }
        double length = route.end(leg) - route.start(leg);
        for (double distance : new double[] {cell.start(), cell.end()}) {
            geometry.evaluate(cell, distance);
            for (int channel = 0; channel < route.channels.count; channel++) {
                if ((Math.abs(geometry.second[channel]) + Math.abs(geometry.third[channel]) * length) * length
                        > EXACT_MAP) {
                    return false;
                }
            }
        }
        return true;
    }

    private Motion straightMove() {
        Channels channels = route.channels;
        double start = route.start(leg);
        double end = route.end(leg);
        Geometry from = new Geometry(route.tables, channels);
        Geometry to = new Geometry(route.tables, channels);
        Cell first = route.cells.get(leg.firstCell());
        from.evaluate(first, start);
        to.evaluate(route.cells.get(leg.endCell() - 1), end);
        double speed = Math.max(first.startCeiling(), first.endCeiling());
        double acceleration = Double.POSITIVE_INFINITY;
        double jerk = Double.POSITIVE_INFINITY;
        for (int channel = 0; channel < channels.count; channel++) {
            double share = channel == channels.axes.size()
                    ? from.first[channel]
                    : Math.abs(to.position[channel] - from.position[channel]) / (end - start);
            // A tiny leg may end where it began, and still moves at up to 1 mm per mm.
            share = end - start < TINY_LEG_MM ? Math.max(1, share) : share;
            AxisLimits limits = channels.limits(route.machine, channel);
            speed = Math.min(speed, limits.maxVelocity() / share);
            acceleration = Math.min(acceleration, limits.maxAcceleration() / share);
            jerk = Math.min(jerk, limits.maxJerk() / share);
        }
        return SCurve.between(start, end, speed, acceleration, jerk);
    }
}
