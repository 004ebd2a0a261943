package dev.evenfeed.core.planning;

import dev.evenfeed.core.Doubles;
import dev.evenfeed.core.planning.SpeedEstimate.Passage;
import java.util.Map;
import java.util.TreeMap;

/** Chooses the nodes of a leg's speed spline: a few to each time scale of the machine, and few where the tool cruises. */
final class Grid {
    /** Spans to the time sqrt(v / J) that jerk takes to double the speed, and to the time v / A that acceleration takes. */
    private static final double SPANS_PER_JERK_TIME = 5;

    private static final double SPANS_PER_ACCELERATION_TIME = 16;
    private static final double LEAST_PERIODS = 2;
    private static final double MAX_SPEED_RATIO = 1.4;
    private static final double SHRINK = 0.7;
    private static final int MAX_SHRINKS = 60;
    private static final double LEAST_SPANS = 8;
    private static final double CRUISE_GROWTH = 0.3;

    /** A kink that takes this share of a limit gets nodes of its own, so that its load stays near it. */
    private static final double HEAVY_LOAD = 0.15;

    /** A ramp covers an eighth of the distance, so half the time, for which the estimate follows constant jerk. */
    private static final double RAMP_SHARE = 1.0 / 8;

    private static final double RAMP_AGREEMENT = 0.95;

    private final Stations stations;
    private final SpeedEstimate estimate;
    private final double periodS;

    private Grid(Stations stations, SpeedEstimate estimate) {
        this.stations = stations;
        this.estimate = estimate;
        this.periodS = stations.route.channels.periodS;
    }

    /** The nodes as commanded distances. The first and the last span are the ramps from and to rest. */
    static double[] nodes(Stations stations, SpeedEstimate estimate) {
        Grid grid = new Grid(stations, estimate);
        double first = stations.start() + grid.rampLength(stations.start(), 1);
        double last = stations.end() - grid.rampLength(stations.end(), -1);
        Doubles nodes = new Doubles();
        nodes.add(stations.start());
        nodes.add(first);
        for (Map.Entry<Double, Double> wanted : grid.wantedNodes().entrySet()) {
            if (Math.min(wanted.getKey() - nodes.last(), last - wanted.getKey()) > wanted.getValue()) {
                grid.march(nodes, wanted.getKey());
            }
        }
        grid.march(nodes, last);
        nodes.add(stations.end());
        return nodes.toArray();
    }

    private double rampLength(double rest, int direction) {
        double jerk = estimate.jerk(direction > 0 ? 0 : stations.count() - 1);
        double reach = (stations.end() - stations.start()) / 4;
        for (int halving = 0; halving < MAX_SHRINKS; halving++) {
            double speed = estimate.at(rest + direction * reach);
            if (speed >= RAMP_AGREEMENT * StrictMath.cbrt(4.5 * jerk * reach * reach) || reach < speed * periodS) {
                break;
            }
            reach /= 2;
        }
        return Math.max(RAMP_SHARE * reach, 16 * Math.ulp(stations.end()));
    }

    /** Places where a node pays, each with the least distance that it must keep from the node before. */
    private Map<Double, Double> wantedNodes() {
        Map<Double, Double> wanted = new TreeMap<>();
        for (int station = 1; station < stations.count(); station++) {
            if (stations.cell(station - 1).endCeiling()
                            != stations.cell(station).startCeiling()
                    && stations.cell(station).start() == stations.distances[station]) {
                wanted.put(stations.distances[station], fineStep(stations.distances[station]) / 4);
            }
        }
        for (Passage kink : estimate.passages) {
            if (kink.load().isolated && kink.load().share(estimate.at(kink.distanceMm())) > HEAVY_LOAD) {
                for (int side = -1; side <= 1; side++) {
                    wanted.put(kink.distanceMm() + side * kink.reach(), kink.reach() / 2);
                }
            }
        }
        return wanted;
    }

    private void march(Doubles nodes, double to) {
        while (true) {
            stations.reserveNode();
            double from = nodes.last();
            double step = Math.max(fineStep(from), CRUISE_GROWTH * estimate.cruiseDepth(from));
            double speed = estimate.at(from);
            for (int shrink = 0; shrink < MAX_SHRINKS && !even(speed, from, Math.min(step, to - from)); shrink++) {
                step = SHRINK * Math.min(step, to - from);
            }
            step = Math.max(step, 16 * Math.ulp(to));
            if (to - from <= 1.1 * step) {
                nodes.add(to);
                return;
            }
            nodes.add(from + (to - from < 2 * step ? (to - from) / 2 : step));
        }
    }

    private boolean even(double speed, double from, double step) {
        double middle = estimate.at(from + step / 2);
        double end = estimate.at(from + step);
        // A span that lasts under a period could gain nothing that the ticks would show.
        return Math.max(speed, Math.max(middle, end)) <= MAX_SPEED_RATIO * Math.min(speed, Math.min(middle, end))
                || step < Math.min(speed, Math.min(middle, end)) * periodS / 2;
    }

    private double fineStep(double distanceMm) {
        double speed = estimate.at(distanceMm);
        int interval = stations.intervalAt(distanceMm);
        double time = Math.max(
                Math.sqrt(speed / estimate.jerk(interval)) / SPANS_PER_JERK_TIME,
                speed / estimate.acceleration(interval) / SPANS_PER_ACCELERATION_TIME);
        return Math.min(
                speed * Math.max(time, LEAST_PERIODS * periodS), (stations.end() - stations.start()) / LEAST_SPANS);
    }
}
