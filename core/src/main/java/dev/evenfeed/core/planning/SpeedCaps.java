package dev.evenfeed.core.planning;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.feed.Feed;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FittedToolpath;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** What the planner was allowed along a path, to explain its plan afterwards. For one thread. */
@Internal
public final class SpeedCaps {
    /** A stop is at a joint within the rounding of a plan's distances. */
    private static final double SAME_PLACE_MM = 1e-6;

    /** A tool at this share of a cap is held back by it. */
    private static final double AT_CAP = 0.98;

    /** The slowest tick at a kink is within so many periods of it. */
    private static final int PERIODS_AROUND_KINK = 3;

    private final Route route;
    private final PathGeometry before;
    private final PathGeometry geometry;

    /** Sums over a length of path. Each time is that of its cuts, and none is shorter than the one before. */
    public static final class Allowance {
        public double cutMm;

        /** At the programmed feed. */
        public double programmedS;

        /** Also within the axes' top speeds. */
        public double withinAxesS;

        /** Also within what the curves allow for good. */
        public double withinCurvesS;

        public void clear() {
            cutMm = 0;
            programmedS = 0;
            withinAxesS = 0;
            withinCurvesS = 0;
        }
    }

    public SpeedCaps(FittedToolpath path, Feed ceiling, Machine machine, Period period) {
        route = new Route(path, ceiling, machine, period, false);
        before = new PathGeometry(route, 0);
        geometry = new PathGeometry(route, 0);
    }

    /** Adds what the path has between two distances. */
    public void add(double fromMm, double toMm, Allowance sum) {
        for (int index = route.cellAt(fromMm); index < route.cells.size(); index++) {
            PathCell cell = route.cells.get(index);
            if (cell.start() >= toMm) {
                return;
            }
            double start = Math.max(fromMm, cell.start());
            double lengthMm = Math.min(toMm, cell.end()) - start;
            double ceiling = cell.ceilingAt(start + lengthMm / 2);
            if (lengthMm > 0 && ceiling > 0 && !route.isRapid(cell)) {
                double withinAxes = ceiling;
                double withinCurves = ceiling;
                if (!cell.stalled()) {
                    geometry.evaluate(cell, start + lengthMm / 2);
                    withinAxes = Math.min(ceiling, LocalLimits.axisCap(route.channels, geometry));
                    // The planner's own margin under the feed is not the curve's doing.
                    double curveCap = LocalLimits.at(route.channels, geometry, Double.POSITIVE_INFINITY)
                            .speed();
                    withinCurves = Math.min(withinAxes, curveCap);
                }
                sum.cutMm += lengthMm;
                sum.programmedS += lengthMm / ceiling;
                sum.withinAxesS += lengthMm / withinAxes;
                sum.withinCurvesS += lengthMm / withinCurves;
            }
        }
    }

    /** Why the tool has slowed down to a feed at a distance, which is 0 at a stop. */
    public Slowdown causeAt(double distanceMm, double feedMmPerS) {
        if (feedMmPerS == 0) {
            return anyCell(distanceMm, 0, index -> isProgramStop(index, distanceMm))
                    ? Slowdown.PROGRAM_STOP
                    : Slowdown.CORNER;
        }
        double nearMm = PERIODS_AROUND_KINK * feedMmPerS * route.period.seconds();
        if (anyCell(distanceMm, nearMm, index -> feedMmPerS >= AT_CAP * ceiling(index, distanceMm))) {
            return Slowdown.FEED_CHANGE;
        }
        PathCell cell = route.cells.get(route.cellAt(distanceMm));
        if (cell.stalled()) {
            return Slowdown.CURVE;
        }
        geometry.evaluate(cell, Math.max(cell.start(), Math.min(cell.end(), distanceMm)));
        LocalLimits limits = LocalLimits.at(route.channels, geometry, Double.POSITIVE_INFINITY);
        if (feedMmPerS >= AT_CAP * limits.speed()) {
            return feedMmPerS >= AT_CAP * LocalLimits.axisCap(route.channels, geometry)
                    ? Slowdown.AXIS_SPEED
                    : Slowdown.CURVE;
        }
        if (hasKinkWithin(distanceMm, nearMm)) {
            return Slowdown.JOINT;
        }
        // The quickest motion is still braking where it meets a cap, so its slowest tick may lie a ramp away.
        double rampMm = feedMmPerS * SCurve.rampS(feedMmPerS, limits.acceleration(), limits.jerk());
        if (anyCell(distanceMm, rampMm, index -> isChangeOfFeed(ceiling(index, distanceMm), cell, feedMmPerS))) {
            return Slowdown.FEED_CHANGE;
        }
        return hasKinkWithin(distanceMm, rampMm) ? Slowdown.JOINT : Slowdown.CURVE;
    }

    private static boolean isChangeOfFeed(double otherCeiling, PathCell cell, double feedMmPerS) {
        return otherCeiling != cell.startCeiling() && 2 * feedMmPerS > Math.min(otherCeiling, cell.startCeiling());
    }

    private boolean anyCell(double distanceMm, double reachMm, IntPredicate test) {
        return IntStream.rangeClosed(
                        route.cellAt(distanceMm - reachMm - SAME_PLACE_MM),
                        route.cellAt(distanceMm + reachMm + SAME_PLACE_MM))
                .anyMatch(test);
    }

    private double ceiling(int cell, double distanceMm) {
        return route.cells.get(cell).ceilingAt(distanceMm);
    }

    private boolean isProgramStop(int index, double distanceMm) {
        PathCell cell = route.cells.get(index);
        boolean startsHere = cell.start() >= distanceMm - SAME_PLACE_MM;
        return route.isRapid(cell) || (startsHere && (cell.stops() || cell.startCeiling() == 0));
    }

    private boolean hasKinkWithin(double distanceMm, double reachMm) {
        return anyCell(
                distanceMm,
                reachMm,
                index -> index > 0 && route.cells.get(index).start() >= distanceMm - reachMm && hasKinkBefore(index));
    }

    private boolean hasKinkBefore(int index) {
        PathCell left = route.cells.get(index - 1);
        PathCell right = route.cells.get(index);
        if (left.stalled() || right.stalled()) {
            return false;
        }
        before.evaluate(left, left.end());
        geometry.evaluate(right, right.start());
        return new Kink(route, index, right.start(), before, geometry, false).matters(route.channels);
    }
}
