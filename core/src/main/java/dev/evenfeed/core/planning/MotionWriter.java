package dev.evenfeed.core.planning;

import dev.evenfeed.core.planning.Cells.Cell;

/**
 * Turns a speed along true arc length into the commanded distance over time.
 *
 * <p>The two differ by the map's error, whose ripple can take a machine's whole jerk. So the motion gets a state at each
 * knot of the map too, corrected for the error there, and the ripple cancels in the points.
 */
final class MotionWriter {
    private static final double[] GAUSS_POINTS = {
        0.046910077030668004, 0.23076534494715845, 0.5, 0.7692346550528415, 0.953089922969332
    };
    private static final double[] GAUSS_WEIGHTS = {
        0.11846344252809454, 0.23931433524968324, 0.28444444444444444, 0.23931433524968324, 0.11846344252809454
    };

    /** A quintic follows the motion while the squared speed changes by less than this factor. */
    private static final double MAX_SQUARE_RATIO = 2.2;

    private static final int MAX_HALVINGS = 12;

    /** States nearer than this share of a period add rounding and nothing else. */
    private static final double SHORTEST_PERIODS = 1e-3;

    /** A ripple that moves the third difference by less than this share of its limit is left in. */
    private static final double INVISIBLE_RIPPLE = 1e-3;

    private static final double EVEN_MAP = 1e-5;

    private final Stations stations;
    private final SpeedEstimate estimate;
    private final SpeedSpline spline;
    private final Motion motion = new Motion();
    private double timeS;

    private MotionWriter(Stations stations, SpeedEstimate estimate, SpeedSpline spline) {
        this.stations = stations;
        this.estimate = estimate;
        this.spline = spline;
    }

    static Motion write(Stations stations, SpeedEstimate estimate, SpeedSpline spline) {
        MotionWriter writer = new MotionWriter(stations, estimate, spline);
        writer.motion.add(0, stations.start(), 0, 0);
        for (int span = 0; span < spline.spanCount(); span++) {
            writer.writeSpan(span);
        }
        return writer.motion;
    }

    private void writeSpan(int span) {
        double from = spline.distances[span];
        double end = spline.distances[span + 1];
        double x = 0;
        for (int station = stations.intervalAt(from) + 1; stations.distances[station] < end; station++) {
            if (ripples(station)) {
                double next = Math.max(
                        x, Math.min(1, (stations.lengths[station] - spline.lengths[span]) / spline.width(span)));
                travel(span, from, x, stations.distances[station], next, 0);
                from = stations.distances[station];
                x = next;
            }
        }
        travel(span, from, x, end, 1, 0);
    }

    private boolean ripples(int station) {
        Cell cell = stations.cell(station);
        return cell.start() == stations.distances[station] && (ripplesIn(station - 1) || ripplesIn(station));
    }

    private boolean ripplesIn(int interval) {
        Cell cell = stations.cell(interval);
        double bound = stations.route.path.blocks().get(cell.block()).fluctuationBound();
        double periodS = stations.route.channels.periodS;
        double resolution = Math.min(estimate.jerk(interval) * periodS / 8, estimate.acceleration(interval) / 4)
                * periodS
                * periodS;
        return bound > EVEN_MAP || bound * (cell.end() - cell.start()) > INVISIBLE_RIPPLE * resolution;
    }

    /** Moves from the share x of a span to the share {@code next}, and writes the state there. */
    private void travel(int span, double fromMm, double x, double toMm, double next, int depth) {
        boolean last = span == spline.spanCount() - 1;
        if (spline.isRamp(span)) {
            // Under constant jerk the time from rest goes with the cube root of the distance.
            double roots = last
                    ? StrictMath.cbrt(1 - x) - StrictMath.cbrt(1 - next)
                    : StrictMath.cbrt(next) - StrictMath.cbrt(x);
            timeS += 3 * spline.width(span) / Math.sqrt(square(span, last ? 0 : 1)) * roots;
        } else {
            double first = square(span, x);
            double middle = square(span, (x + next) / 2);
            double end = square(span, next);
            boolean steep =
                    Math.max(first, Math.max(middle, end)) > MAX_SQUARE_RATIO * Math.min(first, Math.min(middle, end));
            double halfMm = (fromMm + toMm) / 2;
            if (steep && depth < MAX_HALVINGS && fromMm < halfMm && halfMm < toMm) {
                double half = (stations.lengthAt(halfMm) - spline.lengths[span]) / spline.width(span);
                travel(span, fromMm, x, halfMm, half, depth + 1);
                travel(span, halfMm, half, toMm, next, depth + 1);
                return;
            }
            double mean = 0;
            for (int point = 0; point < GAUSS_POINTS.length; point++) {
                double y = GAUSS_POINTS[point];
                mean += GAUSS_WEIGHTS[point]
                        / Math.sqrt((1 - y) * (1 - 2 * y) * first + 4 * y * (1 - y) * middle + y * (2 * y - 1) * end);
            }
            timeS += mean * (next - x) * spline.width(span);
        }
        if (last && toMm == stations.end()) {
            motion.add(Math.max(timeS, Math.nextUp(motion.durationS())), toMm, 0, 0);
        } else if (timeS - motion.durationS() > SHORTEST_PERIODS * stations.route.channels.periodS) {
            writeState(span, toMm, next);
        }
    }

    private void writeState(int span, double distanceMm, double x) {
        int interval = stations.intervalAt(distanceMm);
        if (stations.cell(interval).stalled()) {
            interval = stations.intervalBefore(distanceMm);
        }
        if (stations.cell(interval).stalled() || (span == spline.spanCount() - 1 && x == 1)) {
            return;
        }
        // With the stretch g = dl/ds: l' = g s' and l'' = g s'' + g' s'^2.
        boolean corrected = ripplesIn(interval);
        double stretch = corrected ? stations.geometry.stretch(stations.cell(interval), distanceMm) : 1;
        double slope = corrected ? stations.geometry.stretchSlope() : 0;
        double feed = Math.sqrt(square(span, x)) / stretch;
        motion.add(timeS, distanceMm, feed, (spline.apply(spline.slope, span) / 2 - slope * feed * feed) / stretch);
    }

    private double square(int span, double x) {
        spline.weigh(span, x);
        return spline.apply(spline.value, span);
    }
}
