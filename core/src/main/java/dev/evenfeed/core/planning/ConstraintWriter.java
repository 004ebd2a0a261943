package dev.evenfeed.core.planning;

import static dev.evenfeed.core.planning.KinkLoad.TERMS;

import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.planning.SpeedEstimate.Passage;
import java.util.Arrays;

/**
 * Writes a machine's limits as constraints on a speed spline. With x1, x2 and x3 a channel's derivatives by arc
 * length, its acceleration is x2 b + x1 b' / 2 and its jerk is v (x3 b + 3 x2 b' / 2 + x1 b'' / 2).
 */
final class ConstraintWriter {
    /** The kinds of constraint that mending can tighten, as {@link Gauge#constraint()} numbers them. */
    static final int KINDS = 3;

    /** Shares of a ramp's length, from rest, that divide its time into about equal parts. */
    private static final double[] RAMP_SAMPLES = {1.0 / 64, 1.0 / 8, 0.42, 1};

    /** A station whose geometry adds this share of a limit to what the span's own samples suggest is sampled too. */
    private static final double HIDDEN_LOAD = 0.004;

    /** A span whose cap dips further than this below a straight line gets an even cap at the bottom of the dip. */
    private static final double MAX_CAP_DIP = 0.9;

    /** A kink's reach ends on a node when it has nodes of its own, and must not spill over by rounding. */
    private static final double REACH_SHARE = 0.98;

    /** A row is left out if it would not bind at this multiple of the estimate. Should it after all, mending adds it. */
    private static final double FASTER_THAN_ESTIMATE = 1.5;

    private static final double[] MIDDLE_POINT = {0, 1, 0};

    private final Stations stations;
    private final SpeedEstimate estimate;
    private final SpeedSpline spline;
    private final Channels channels;
    private final Geometry geometry;
    private final double[] kinkDistances;
    private final double longestReach;

    /** For each span and kind, the factor by which mending has tightened it. */
    final double[] tightening;

    private final Constraints constraints = new Constraints();
    private final double[] load;

    /** Each channel's x2 and x3 at the start, middle and end of the span. */
    private final double[] sampled;

    private final double[] worstExcess;
    private final int[] worstPlace;
    private double kinkCap;
    private double speed;
    private double weight;

    ConstraintWriter(Stations stations, SpeedEstimate estimate, SpeedSpline spline) {
        this.stations = stations;
        this.estimate = estimate;
        this.spline = spline;
        channels = stations.route.channels;
        geometry = stations.geometry;
        kinkDistances = new double[estimate.passages.size()];
        double reach = 0;
        for (int kink = 0; kink < kinkDistances.length; kink++) {
            kinkDistances[kink] = estimate.passages.get(kink).distanceMm();
            reach = Math.max(reach, estimate.passages.get(kink).reach());
        }
        longestReach = reach;
        tightening = new double[KINDS * spline.spanCount()];
        Arrays.fill(tightening, 1);
        load = new double[TERMS * channels.count];
        sampled = new double[6 * channels.count];
        worstExcess = new double[4 * channels.count];
        worstPlace = new int[4 * channels.count];
    }

    /** The constraints of the spans {@code [from, to)}, valid until the next call. */
    Constraints write(int from, int to) {
        constraints.count = 0;
        for (int span = from; span < to; span++) {
            double start = spline.distances[span];
            double end = spline.distances[span + 1];
            speed = estimate.at((start + end) / 2);
            weight = spline.width(span) / speed;
            gatherLoads(start, end);
            if (spline.isRamp(span)) {
                writeRamp(span, start, end);
            } else {
                writeSpan(span, start, end);
            }
        }
        return constraints;
    }

    private void gatherLoads(double start, double end) {
        Arrays.fill(load, 0);
        kinkCap = Double.POSITIVE_INFINITY;
        int kink = Numbers.floorIndex(kinkDistances, 0, kinkDistances.length, start - longestReach);
        for (; kink < kinkDistances.length && kinkDistances[kink] < end + longestReach; kink++) {
            Passage passage = estimate.passages.get(kink);
            double reach = REACH_SHARE * passage.reach();
            if (passage.distanceMm() + reach > start && passage.distanceMm() - reach < end) {
                kinkCap = Math.min(kinkCap, passage.cap());
                for (int term = 0; term < load.length; term++) {
                    load[term] = Math.max(load[term], passage.load().terms[term]);
                }
            }
        }
    }

    private void writeRamp(int span, double start, double end) {
        for (double share : RAMP_SAMPLES) {
            double x = span == 0 ? share : 1 - share;
            double distance = start + x * (end - start);
            int interval = stations.intervalAt(distance);
            sample(span, interval, distance, x);
            writeCap(span, spline.value, Math.min(kinkCap, stations.cap(interval, distance)));
        }
    }

    private void writeSpan(int span, double start, double end) {
        int first = stations.intervalAt(start);
        int last = stations.intervalBefore(end);
        double middle = (start + end) / 2;
        double[] caps = new double[3];
        for (int place = 0; place < 3; place++) {
            double distance = place == 0 ? start : place == 1 ? middle : end;
            int interval = place == 0 ? first : place == 1 ? stations.intervalAt(middle) : last;
            sample(span, interval, distance, place / 2.0);
            caps[place] = stations.cap(interval, distance);
            for (int channel = 0; channel < channels.count; channel++) {
                sampled[6 * channel + place] = geometry.second[channel];
                sampled[6 * channel + 3 + place] = geometry.third[channel];
            }
        }
        writeCaps(span, first, last, caps);
        if (first < last && estimate.cruiseDepth(middle) < 0) {
            sampleHiddenPeaks(span, first, last);
        }
    }

    /** A straight cap on b that is below the true one everywhere, put on the span's Bezier points. */
    private void writeCaps(int span, int first, int last, double[] caps) {
        double start = spline.distances[span];
        double width = spline.distances[span + 1] - start;
        double from = caps[0] * caps[0];
        double to = caps[2] * caps[2];
        double lowest = Math.min(caps[1], Math.min(caps[0], caps[2]));
        double dip = Math.min(1, 2 * caps[1] * caps[1] / (from + to));
        for (int station = first + 1; station <= last; station++) {
            double cap = Math.min(
                    stations.atEnd(station - 1).cap(), stations.atStart(station).cap());
            lowest = Math.min(lowest, cap);
            dip = Math.min(dip, cap * cap / (from + (to - from) * (stations.distances[station] - start) / width));
        }
        boolean even = dip < MAX_CAP_DIP || dip * (from + to) < 2 * lowest * lowest;
        double startCap = Math.min(kinkCap, even ? lowest : Math.sqrt(dip * from));
        double endCap = Math.min(kinkCap, even ? lowest : Math.sqrt(dip * to));
        writeCap(span, MIDDLE_POINT, Math.sqrt((startCap * startCap + endCap * endCap) / 2));
        if (tightening[KINDS * span] == 1 && Math.min(lowest, kinkCap) > FASTER_THAN_ESTIMATE * speed) {
            return;
        }
        spline.weigh(span, 0);
        writeCap(span, spline.value, startCap);
        spline.weigh(span, 1);
        writeCap(span, spline.value, endCap);
    }

    private void writeCap(int span, double[] weights, double cap) {
        int at = constraints.add(spline.firstCoefficient(span), weights, weight);
        constraints.addTerm(at + Constraints.Q, tightening[KINDS * span] / (cap * cap), weights);
    }

    /** Samples the stations at which some channel's x2 or x3 is furthest above or below the span's own samples. */
    private void sampleHiddenPeaks(int span, int first, int last) {
        double start = spline.distances[span];
        double width = spline.distances[span + 1] - start;
        Arrays.fill(worstExcess, HIDDEN_LOAD);
        Arrays.fill(worstPlace, -1);
        // Place 2 i is the end of interval i, and 2 i + 1 the start of the next.
        for (int place = 2 * first; place < 2 * last; place++) {
            int interval = (place + 1) / 2;
            if (place % 2 == 1 && samePatch(interval)) {
                continue;
            }
            double distance = stations.distances[place / 2 + 1];
            stations.evaluate(interval, distance);
            double x = 2 * (distance - start) / width;
            int half = x < 1 ? 0 : 1;
            for (int series = 0; series < 2 * channels.count; series++) {
                int channel = series / 2;
                double before = sampled[3 * series + half];
                double expected = before + (x - half) * (sampled[3 * series + half + 1] - before);
                double excess = series % 2 == 0
                        ? (geometry.second[channel] - expected) * speed * speed / channels.acceleration[channel]
                        : (geometry.third[channel] - expected) * speed * speed * speed / channels.jerk[channel];
                int slot = 2 * series + (excess < 0 ? 1 : 0);
                if (Math.abs(excess) > worstExcess[slot]) {
                    worstExcess[slot] = Math.abs(excess);
                    worstPlace[slot] = place;
                }
            }
        }
        Arrays.sort(worstPlace);
        for (int slot = 0; slot < worstPlace.length; slot++) {
            int place = worstPlace[slot];
            if (place >= 0 && (slot == 0 || place != worstPlace[slot - 1])) {
                double distance = stations.distances[place / 2 + 1];
                sample(span, (place + 1) / 2, distance, (distance - start) / width);
            }
        }
    }

    private boolean samePatch(int interval) {
        return stations.cell(interval).patch() == stations.cell(interval - 1).patch()
                && stations.cell(interval).block()
                        == stations.cell(interval - 1).block();
    }

    private void sample(int span, int interval, double distance, double x) {
        stations.evaluate(interval, distance);
        spline.weigh(span, x);
        double fastest = FASTER_THAN_ESTIMATE * speed;
        double jerk = FASTER_THAN_ESTIMATE * estimate.jerk(interval);
        double acceleration = Math.sqrt(2 * jerk * fastest);
        for (int channel = 0; channel < channels.count; channel++) {
            // On a straight line both limits peak at the ends of a span.
            if (geometry.second[channel] != 0 || geometry.third[channel] != 0 || x != 0.5) {
                limitAcceleration(span, channel, fastest, acceleration);
                limitJerk(span, channel, fastest, Math.min(acceleration, estimate.acceleration(interval)), jerk);
            }
        }
    }

    private void limitAcceleration(int span, int channel, double fastest, double acceleration) {
        double factor = tightening[KINDS * span + 1];
        double x1 = geometry.first[channel] * factor / channels.acceleration[channel];
        double x2 = geometry.second[channel] * factor / channels.acceleration[channel];
        double constant = load[TERMS * channel + KinkLoad.ACCELERATION];
        double bySpeed = factor * load[TERMS * channel + KinkLoad.ACCELERATION_BY_SPEED];
        if (factor == 1 && constant + fastest * (bySpeed + fastest * Math.abs(x2)) + acceleration * Math.abs(x1) < 1) {
            return;
        }
        int at = constraints.add(spline.firstCoefficient(span), spline.value, weight);
        constraints.addTerm(at + Constraints.Q, x2, spline.value);
        constraints.addTerm(at + Constraints.Q, x1 / 2, spline.slope);
        constraints.setLoad(at, constant, bySpeed, 0);
    }

    private void limitJerk(int span, int channel, double fastest, double acceleration, double jerk) {
        double factor = tightening[KINDS * span + 2];
        double x1 = geometry.first[channel] * factor / channels.jerk[channel];
        double x2 = geometry.second[channel] * factor / channels.jerk[channel];
        double x3 = geometry.third[channel] * factor / channels.jerk[channel];
        double constant = load[TERMS * channel + KinkLoad.JERK];
        double bySpeed = factor * load[TERMS * channel + KinkLoad.JERK_BY_SPEED];
        double bySquare = factor * load[TERMS * channel + KinkLoad.JERK_BY_SQUARE];
        double turning = factor * load[TERMS * channel + KinkLoad.JERK_BY_ACCELERATION];
        double most = constant
                + fastest * (bySpeed + fastest * (bySquare + fastest * Math.abs(x3)))
                + acceleration * (turning + 3 * fastest * Math.abs(x2))
                + jerk * Math.abs(x1);
        if (factor == 1 && most < 1) {
            return;
        }
        // |y| + k |a| <= 1 is the pair |y + k a| <= 1 and |y - k a| <= 1.
        int last = turning * acceleration > HIDDEN_LOAD ? 1 : 0;
        for (int sign = -last; sign <= last; sign += 2) {
            int at = constraints.add(spline.firstCoefficient(span), spline.value, weight);
            constraints.addTerm(at + Constraints.P, x3, spline.value);
            constraints.addTerm(at + Constraints.P, 1.5 * x2, spline.slope);
            constraints.addTerm(at + Constraints.P, x1 / 2, spline.bend);
            constraints.addTerm(at + Constraints.Q, sign * turning / 2, spline.slope);
            constraints.setLoad(at, constant, bySpeed, bySquare);
        }
    }
}
