package dev.evenfeed.core.planning;

import dev.evenfeed.core.planning.Stations.Speeds;
import java.util.ArrayList;
import java.util.List;

/**
 * A rough speed along a leg, from one pass each way over what a steady speed could be. It is not a plan: it sets the
 * scale of the optimiser's grid, its first guess, and how far each kink reaches.
 */
final class SpeedEstimate {
    /** The tool cruises where it could hold this many times its cap, for all that the curve and the kinks ask. */
    private static final double CRUISE_MARGIN = 1.15;

    private static final double CRUISE_LOAD = 0.65;

    /** A relative change of the cap that the grid need not follow. */
    private static final double EVEN_CAP = 1e-3;

    /** The optimiser may pass the steady speed by this much, by trading one term of the jerk against another. */
    private static final double STEADY_EXCESS = 1.3;

    /** A kink's load lasts 1.5 periods to each side, and the tool is a little faster there than on it. */
    private static final double REACH_PERIODS = 1.75;

    /** Kinks this near, as a share of a step, and no larger, have much the same load. */
    private static final double SAME_LOAD_SHARE = 1.0 / 64;

    /** A kink, with what it takes from the limits within {@code reach} of it and the cap that its chord sets there. */
    record Passage(double distanceMm, double reach, double cap, KinkLoad load) {}

    final List<Passage> passages = new ArrayList<>();
    private final Stations stations;
    private final double[] speeds;

    /** For each station, the nearest one at or before it, and at or after it, where the tool does not simply cruise. */
    private final int[] busyBefore;

    private final int[] busyAfter;

    SpeedEstimate(Stations stations, List<Kink> kinks) {
        this.stations = stations;
        int count = stations.count();
        speeds = new double[count + 1];
        boolean[] busy = new boolean[count + 1];
        busy[0] = true;
        busy[count] = true;
        for (int station = 1; station < count; station++) {
            Speeds left = stations.atEnd(station - 1);
            Speeds right = stations.atStart(station);
            double cap = Math.min(left.cap(), right.cap());
            double steady = Math.min(left.steady(), right.steady());
            speeds[station] = Math.min(cap, steady);
            double highest = Math.max(
                    Math.max(left.cap(), stations.atStart(station - 1).cap()),
                    Math.max(right.cap(), stations.atEnd(station).cap()));
            double lowest = Math.min(
                    cap,
                    Math.min(
                            stations.atStart(station - 1).cap(),
                            stations.atEnd(station).cap()));
            busy[station] = steady < CRUISE_MARGIN * cap || highest > (1 + EVEN_CAP) * lowest;
        }
        addKinks(kinks, busy);
        for (int i = 0; i < count; i++) {
            speeds[i + 1] = Math.min(speeds[i + 1], reach(speeds[i], i, width(i)));
        }
        for (int i = count - 1; i >= 0; i--) {
            speeds[i] = Math.min(speeds[i], reach(speeds[i + 1], i, width(i)));
        }
        double periodS = stations.route.channels.periodS;
        passages.replaceAll(kink -> {
            double time = REACH_PERIODS * periodS;
            int interval = stations.intervalBefore(kink.distanceMm());
            double speed = at(kink.distanceMm());
            double gain = Math.min(jerk(interval) * time * time / 6, acceleration(interval) * time / 2);
            return new Passage(kink.distanceMm(), time * (speed + gain), kink.cap(), kink.load());
        });
        busyBefore = new int[count + 1];
        busyAfter = new int[count + 1];
        for (int station = 0; station <= count; station++) {
            busyBefore[station] = busy[station] ? station : busyBefore[station - 1];
            busyAfter[count - station] = busy[count - station] ? count - station : busyAfter[count - station + 1];
        }
    }

    double at(double distanceMm) {
        int i = stations.intervalAt(distanceMm);
        double behind = Math.max(0, distanceMm - stations.distances[i]);
        double ahead = Math.max(0, stations.distances[i + 1] - distanceMm);
        Speeds start = stations.atStart(i);
        Speeds end = stations.atEnd(i);
        double first = Math.min(start.cap(), start.steady());
        double last = Math.min(end.cap(), end.steady());
        double allowed = Math.sqrt((ahead * first * first + behind * last * last) / (ahead + behind));
        return Math.min(allowed, Math.min(reach(speeds[i], i, behind), reach(speeds[i + 1], i, ahead)));
    }

    /** How far a distance is into a stretch where the tool has long settled at an even cap; negative outside one. */
    double cruiseDepth(double distanceMm) {
        int i = stations.intervalAt(distanceMm);
        double cap = Math.max(stations.atStart(i).cap(), stations.atEnd(i).cap());
        double settling = cap * (0.6 * cap / acceleration(i) + 1.2 * Math.sqrt(cap / jerk(i)));
        double[] distances = stations.distances;
        boolean curved =
                Math.min(stations.atStart(i).steady(), stations.atEnd(i).steady()) < CRUISE_MARGIN * cap;
        return curved
                ? -1
                : Math.min(distanceMm - distances[busyBefore[i]], distances[busyAfter[i + 1]] - distanceMm) - settling;
    }

    double acceleration(int interval) {
        return Math.min(
                stations.atStart(interval).acceleration(),
                stations.atEnd(interval).acceleration());
    }

    double jerk(int interval) {
        return Math.min(
                stations.atStart(interval).jerk(), stations.atEnd(interval).jerk());
    }

    private void addKinks(List<Kink> kinks, boolean[] busy) {
        Channels channels = stations.route.channels;
        KinkLoad load = null;
        int loaded = 0;
        for (int index = 0; index < kinks.size(); index++) {
            Kink kink = kinks.get(index);
            int before = stations.intervalBefore(kink.distanceMm);
            Speeds left = stations.atEnd(before);
            Speeds right = stations.atStart(Math.min(before + 1, stations.count() - 1));
            double ceiling = Math.min(
                    Math.max(left.cap(), right.cap()), STEADY_EXCESS * Math.min(left.steady(), right.steady()));
            ceiling = Math.max(ceiling, Double.MIN_NORMAL);
            if (load == null || !alike(kinks.get(loaded), kink, SAME_LOAD_SHARE * load.topSpeed * channels.periodS)) {
                load = new KinkLoad(channels, kinks, index, ceiling);
                loaded = index;
            }
            stations.evaluate(before, kink.distanceMm);
            double cap = stations.chordCap(stations.geometry.curvature(), load.turn);
            double top = Math.min(cap, load.topSpeed);
            busy[before + 1] |= top < speeds[before + 1] || load.share(speeds[before + 1]) > CRUISE_LOAD;
            speeds[before + 1] = Math.min(speeds[before + 1], top);
            passages.add(new Passage(kink.distanceMm, 0, cap, load));
        }
    }

    private boolean alike(Kink known, Kink kink, double near) {
        boolean alike = kink.distanceMm - known.distanceMm < near;
        for (int channel = 0; alike && channel < stations.route.channels.count; channel++) {
            alike = Math.abs(kink.slopeStep(channel)) <= 2 * Math.abs(known.slopeStep(channel));
        }
        return alike;
    }

    private double width(int interval) {
        return stations.distances[interval + 1] - stations.distances[interval];
    }

    /** The speed after a distance at the acceleration min(A, sqrt(2 J v)), which is exact from rest. */
    private double reach(double speed, int interval, double distanceMm) {
        double acceleration = acceleration(interval);
        double rate = 1.5 * Math.sqrt(2 * jerk(interval));
        double knee = acceleration * acceleration / (2 * jerk(interval));
        double power = speed * Math.sqrt(speed);
        double toKnee = Math.max(0, (knee * Math.sqrt(knee) - power) / rate);
        if (distanceMm <= toKnee) {
            double root = StrictMath.cbrt(power + rate * distanceMm);
            return root * root;
        }
        double from = Math.max(speed, knee);
        return Math.sqrt(from * from + 2 * acceleration * (distanceMm - toKnee));
    }
}
