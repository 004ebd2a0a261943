package dev.evenfeed.core.planning;

import dev.evenfeed.core.Gauss;
import dev.evenfeed.core.feed.FeedState;

/**
 * Turns a speed along the leg's length into the commanded distance over time, a span at a time.
 *
 * <p>The two differ by the map's error, whose ripple can take a machine's whole jerk. So the motion gets a state at each
 * knot of the map too, corrected for the error there, and the ripple cancels in the points. A quintic that strays from
 * the speed between its states is halved.
 */
final class MotionWriter {
    private static final Gauss RULE = Gauss.FIVE;

    /** The quadrature of the time is exact to rounding while the squared speed changes by less than this factor. */
    private static final double MAX_SQUARE_RATIO = 1.5;

    private static final int MAX_HALVINGS = 16;

    /** States nearer than this share of a period add rounding and nothing else. */
    private static final double SHORTEST_PERIODS = 1e-3;

    /** A ripple that moves the third difference by less than this share of its limit is left in. */
    private static final double INVISIBLE_RIPPLE = 1e-3;

    /** The share of the acceleration and the jerk that a quintic's own error may take. */
    private static final double QUINTIC_SHARE = 4e-3;

    private static final double EVEN_MAP = 1e-5;

    final Motion motion;
    private final LegSamples samples;
    private final SpeedEstimate estimate;
    private final SpeedSpline spline;
    private final double periodS;

    /** At the start of each span that has been written, and after the last: the time, and the states so far. */
    private final double[] nodeTimes;

    private final int[] stateCounts;
    private int written;

    /** A place that the tool passes, in the span that is being written. */
    private record Place(int interval, double distanceMm, double length, double timeS) {}

    MotionWriter(LegSamples samples, SpeedEstimate estimate, SpeedSpline spline) {
        this.samples = samples;
        this.estimate = estimate;
        this.spline = spline;
        periodS = samples.route.channels.periodS;
        motion = new Motion(samples.leg.rotaryWeight() > 0 ? 0 : samples.route.channels.distanceGrainMm());
        nodeTimes = new double[spline.spanCount() + 1];
        stateCounts = new int[spline.spanCount() + 1];
        motion.add(new FeedState(0, samples.distances[0], 0, 0));
        stateCounts[0] = 1;
    }

    /** Extends the motion to the start of span {@code end}. */
    void writeUpTo(int end) {
        for (; written < end; written++) {
            nodeTimes[written + 1] = writeSpan(written);
            stateCounts[written + 1] = motion.stateCount();
        }
    }

    /** Takes back the motion from the start of a span on. */
    void rewindTo(int span) {
        written = Math.min(written, span);
        motion.keepFirst(stateCounts[written]);
    }

    private double writeSpan(int span) {
        double start = spline.nodes[span];
        double end = spline.nodes[span + 1];
        int first = samples.intervalAt(start);
        Place from = new Place(first, spline.distances[span], start, nodeTimes[span]);
        int sample = first + 1;
        for (; samples.lengths[sample] < end; sample++) {
            if (needsState(sample)) {
                Place to = place(span, from, sample - 1, samples.distances[sample], samples.lengths[sample]);
                travel(span, from, to);
                from = to;
            }
        }
        Place to = place(span, from, sample - 1, spline.distances[span + 1], end);
        travel(span, from, to);
        return to.timeS;
    }

    private boolean needsState(int sample) {
        return (samples.cell(sample).start() == samples.distances[sample] || samples.leg.rotaryWeight() > 0)
                && (isUneven(sample - 1) || isUneven(sample));
    }

    /** Whether length and distance differ by enough to show. */
    private boolean isUneven(int interval) {
        PathCell cell = samples.cell(interval);
        double bound = samples.route.path.blocks().get(cell.block()).fluctuationBound();
        double resolution = Math.min(estimate.jerk(interval) * periodS / 8, estimate.acceleration(interval) / 4)
                * periodS
                * periodS;
        return bound > EVEN_MAP
                || bound * (cell.end() - cell.start()) > INVISIBLE_RIPPLE * resolution
                || cell.stalled()
                || samples.leg.rotaryWeight() > 0;
    }

    private void travel(int span, Place from, Place to) {
        if (to.length == samples.length()) {
            double timeS = Math.max(to.timeS, Math.nextUp(motion.durationS()));
            join(span, from, to, new FeedState(timeS, to.distanceMm, 0, 0), 0);
            return;
        }
        int next = to.interval + 1;
        boolean steps = to.length == samples.lengths[next] && stretchSteps(next);
        if (to.timeS - motion.durationS() > (steps ? 0 : SHORTEST_PERIODS * periodS)) {
            join(span, from, to, state(span, to, to.interval), 0);
        }
        if (steps) {
            motion.add(state(span, to, next));
        }
    }

    /** The map has a corner at the edge of a stall zone, and a weighted length at any joint. */
    private boolean stretchSteps(int sample) {
        PathCell left = samples.cell(sample - 1);
        PathCell right = samples.cell(sample);
        return left.stalled()
                || right.stalled()
                || (samples.leg.rotaryWeight() > 0 && (left.block() != right.block() || left.patch() != right.patch()));
    }

    /** Adds a state, and before it as many as the quintics need to follow the speed. */
    private void join(int span, Place from, Place to, FeedState end, int depth) {
        double halfMm = (from.distanceMm + to.distanceMm) / 2;
        if (depth < MAX_HALVINGS
                && to.timeS - from.timeS > 4 * SHORTEST_PERIODS * periodS
                && from.distanceMm < halfMm
                && halfMm < to.distanceMm) {
            double length = Math.max(from.length, Math.min(to.length, samples.lengthAt(halfMm)));
            Place half = place(span, from, samples.intervalAt(length), halfMm, length);
            if (from.length < length && length < to.length && strays(motion.last(), end, half)) {
                join(span, from, half, state(span, half, half.interval), depth + 1);
                join(span, half, to, end, depth + 1);
                return;
            }
        }
        motion.add(end);
    }

    /** The error of a quintic goes with (x (1 - x))^3, whose derivatives peak at 0.375 and 6. */
    private boolean strays(FeedState from, FeedState to, Place between) {
        double[] terms = from.quinticTo(to);
        double t = between.timeS - from.timeS();
        double gained = t * (terms[1] + t * (terms[2] + t * (terms[3] + t * (terms[4] + t * terms[5]))));
        double error = Math.abs(gained - (between.distanceMm - from.distanceMm()));
        if (error < 16 * Math.ulp(between.distanceMm) + 16 * Math.ulp(to.timeS()) * to.feed()) {
            return false;
        }
        double time = to.timeS() - from.timeS();
        double shape = t / time * (1 - t / time);
        double size = error * stretch(between.interval, between.distanceMm) / (shape * shape * shape);
        double jerk =
                estimate.jerk(between.interval) * Math.max(time * time * time / 6, 8 * periodS * periodS * periodS);
        double acceleration =
                estimate.acceleration(between.interval) * Math.max(time * time / 0.375, 16 * periodS * periodS);
        return size > QUINTIC_SHARE * Math.min(jerk, acceleration);
    }

    private double stretch(int interval, double distanceMm) {
        return isUneven(interval) ? samples.geometry.stretch(samples.cell(interval), distanceMm) : 1;
    }

    /** With the stretch g = dl/ds: l' = g s' and l'' = g s'' + g' s'^2. */
    private FeedState state(int span, Place place, int interval) {
        double stretch = stretch(interval, place.distanceMm);
        double slope = isUneven(interval) ? samples.geometry.stretchSlope() : 0;
        double feed = Math.sqrt(spline.squareAt(span, share(span, place.length))) / stretch;
        double acceleration = (spline.apply(spline.slope, span) / 2 - slope * feed * feed) / stretch;
        return new FeedState(place.timeS, place.distanceMm, feed, acceleration);
    }

    private Place place(int span, Place from, int interval, double distanceMm, double length) {
        return new Place(interval, distanceMm, length, from.timeS + time(span, from.length, length, 0));
    }

    private double time(int span, double from, double to, int depth) {
        if (spline.isRamp(span)) {
            // Under constant jerk the time from rest goes with the cube root of the distance.
            double rest = span == 0 ? 0 : samples.length();
            double width = spline.width(span);
            double roots =
                    StrictMath.cbrt(Math.abs(to - rest) / width) - StrictMath.cbrt(Math.abs(from - rest) / width);
            return 3 * width / Math.sqrt(spline.squareAt(span, span == 0 ? 1 : 0)) * Math.abs(roots);
        }
        double first = spline.squareAt(span, share(span, from));
        double middle = spline.squareAt(span, (share(span, from) + share(span, to)) / 2);
        double end = spline.squareAt(span, share(span, to));
        if (depth < MAX_HALVINGS
                && Math.max(first, Math.max(middle, end)) > MAX_SQUARE_RATIO * Math.min(first, Math.min(middle, end))) {
            return time(span, from, (from + to) / 2, depth + 1) + time(span, (from + to) / 2, to, depth + 1);
        }
        double mean = 0;
        for (int point = 0; point < RULE.count(); point++) {
            double y = RULE.point(point);
            mean += RULE.weight(point)
                    / Math.sqrt((1 - y) * (1 - 2 * y) * first + 4 * y * (1 - y) * middle + y * (2 * y - 1) * end);
        }
        return mean * (to - from);
    }

    private double share(int span, double length) {
        return (length - spline.nodes[span]) / spline.width(span);
    }
}
