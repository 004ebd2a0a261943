package dev.evenfeed.core.smoothing;

import static dev.evenfeed.core.smoothing.CubicSpline.ORDER;

import dev.evenfeed.core.Work;
import java.util.Arrays;

/**
 * Moves a spline's control points inside a tube: first to its middle, then to where the nominal motion costs least.
 *
 * <p>The second is a primal-dual interior-point method, with the barrier -log(1 - offset^2) on each probe. Every step ends
 * inside the tube, so stopping early costs only time on the machine. A little of the barrier stays to the end: where the
 * jerk is no hindrance, it keeps the spline on the programmed path.
 */
final class TubeSolver {
    private static final int MAX_STEPS = 60;

    /** The barrier counts by the time that the tool takes, so these are shares of the cycle time. */
    private static final double FIRST_BARRIER = 0.5;

    private static final double FINAL_BARRIER = 0.004;
    private static final double BARRIER_FALL = 0.4;

    /** A step leaves each probe at least this share of its room. */
    private static final double ROOM_KEPT = 0.2;

    /** No multiplier falls below this share of its due. A probe would else slide along the wall, and stall every step. */
    private static final double CENTRALITY = 0.7;

    /** The work ends with a step that moves no probe by more than this many radii. */
    private static final double SETTLED = 0.03;

    /** A pin is this much stiffer than its span, so that closing the rest bends nothing. */
    private static final double PIN_STIFFNESS = 1e8;

    /** A probe this near the middle of the tube is about as stiff in every direction, which is cheaper to add. */
    private static final double ISOTROPIC_SQUARE = 0.05;

    private final CubicSpline spline;
    private final Tube tube;
    private final boolean[] fixed;
    private final boolean[] pinned;
    private final int channels;

    /** Summed over the probes of the span in hand, since it is the same for every channel. */
    private final double[] spanStiffness = new double[ORDER * ORDER];

    /** The square of the furthest that the last solved step moves a probe. */
    private double largestSquare;

    /**
     * @param fixed by control point and channel, those that keep their value
     * @param pinned the spans that start on the polyline itself
     */
    TubeSolver(CubicSpline spline, Tube tube, boolean[] fixed, boolean[] pinned) {
        this.spline = spline;
        this.tube = tube;
        this.fixed = fixed;
        this.pinned = pinned;
        channels = spline.channels;
    }

    /** Fits the spline to the polyline by least squares. False if rounding prevents it. */
    boolean fit() {
        CoupledBandSystem system = new CoupledBandSystem(spline.pointCount(), channels);
        tube.measure();
        for (int span = 0; span < spline.spanCount(); span++) {
            for (int probe = tube.firstProbes[span]; probe < tube.firstProbes[span + 1]; probe++) {
                pull(system, span, probe, tube.lengths[probe], tube.lengths[probe]);
            }
            finishSpan(system, span, spline.width(span));
        }
        if (!system.solve(fixed)) {
            return false;
        }
        move(system, 1);
        return true;
    }

    /** The spline must be inside the tube. The cost is not convex and a step may raise it, so the best is kept. */
    void minimise(boolean restsAtStart, boolean restsAtEnd, Work work) {
        CoupledBandSystem system = new CoupledBandSystem(spline.pointCount(), channels + 1);
        boolean[] held = new boolean[spline.pointCount() * system.channels];
        for (int at = 0; at < fixed.length; at++) {
            held[at + at / channels] = fixed[at];
        }
        NominalMotion motion = new NominalMotion(spline, restsAtStart, restsAtEnd);
        held[channels] = restsAtStart;
        held[held.length - 1] = restsAtEnd;
        double[] multipliers = new double[tube.lengths.length];
        double[] changes = new double[tube.lengths.length];
        double[] best = spline.points.clone();
        double leastCost = Double.POSITIVE_INFINITY;
        double barrier = FIRST_BARRIER;
        for (int step = 0; step <= MAX_STEPS; step++) {
            work.checkCancelled();
            system.clear();
            double cost = motion.addTo(system, tube.radius);
            if (cost < leastCost) {
                leastCost = cost;
                System.arraycopy(spline.points, 0, best, 0, best.length);
            }
            if (step == MAX_STEPS || (barrier == FINAL_BARRIER && largestSquare < SETTLED * SETTLED)) {
                break;
            }
            addBarrier(system, motion, barrier, multipliers);
            if (!system.solve(held)) {
                break;
            }
            double share = stepShare(system, changes);
            for (int probe = 0; probe < multipliers.length; probe++) {
                double now = multipliers[probe];
                double aimed = (barrier - now * changes[probe]) / (1 - tube.square(probe));
                multipliers[probe] = Math.max(ROOM_KEPT * now, now + share * (aimed - now));
            }
            move(system, share);
            motion.move(system.values, share);
            barrier = Math.max(FINAL_BARRIER, barrier * (1 - share * (1 - BARRIER_FALL)));
        }
        System.arraycopy(best, 0, spline.points, 0, best.length);
    }

    private void addBarrier(CoupledBandSystem system, NominalMotion motion, double barrier, double[] multipliers) {
        double[] row = new double[ORDER * system.channels];
        double perSpeed = 0;
        for (int span = 0; span < spline.spanCount(); span++) {
            double before = perSpeed;
            perSpeed = 1 / motion.speed(span);
            for (int probe = tube.firstProbes[span]; probe < tube.firstProbes[span + 1]; probe++) {
                double square = tube.square(probe);
                double room = 1 - square;
                multipliers[probe] = Math.max(multipliers[probe], CENTRALITY * barrier / room);
                // A probe on a knot belongs to both spans, or the result would depend on the direction of travel.
                double time =
                        tube.lengths[probe] * (probe == tube.firstProbes[span] ? (before + perSpeed) / 2 : perSpeed);
                double stiffness = time * multipliers[probe];
                pull(system, span, probe, stiffness, time * barrier / room);
                if (square > ISOTROPIC_SQUARE) {
                    for (int i = 0; i < ORDER; i++) {
                        for (int channel = 0; channel < channels; channel++) {
                            row[system.channels * i + channel] =
                                    tube.weights[ORDER * probe + i] * tube.offsets[channels * probe + channel];
                        }
                    }
                    system.addRow(span, row, 2 * stiffness / room, 0);
                }
            }
            finishSpan(system, span, spline.width(span) * perSpeed);
        }
    }

    /** Adds a span's pin, at the scale of its other terms, and hands the stiffness of all its probes to the system. */
    private void finishSpan(CoupledBandSystem system, int span, double scale) {
        if (pinned[span]) {
            pull(system, span, tube.firstProbes[span], PIN_STIFFNESS * scale, PIN_STIFFNESS * scale);
        }
        system.addToFirst(channels, span, spanStiffness);
        Arrays.fill(spanStiffness, 0);
    }

    /** Draws a probe toward the polyline, with a force in proportion to its offset. */
    private void pull(CoupledBandSystem system, int span, int probe, double stiffness, double force) {
        double w0 = tube.weights[ORDER * probe];
        double w1 = tube.weights[ORDER * probe + 1];
        double w2 = tube.weights[ORDER * probe + 2];
        double w3 = tube.weights[ORDER * probe + 3];
        spanStiffness[0] += stiffness * w0 * w0;
        spanStiffness[1] += stiffness * w0 * w1;
        spanStiffness[2] += stiffness * w0 * w2;
        spanStiffness[3] += stiffness * w0 * w3;
        spanStiffness[ORDER + 1] += stiffness * w1 * w1;
        spanStiffness[ORDER + 2] += stiffness * w1 * w2;
        spanStiffness[ORDER + 3] += stiffness * w1 * w3;
        spanStiffness[2 * ORDER + 2] += stiffness * w2 * w2;
        spanStiffness[2 * ORDER + 3] += stiffness * w2 * w3;
        spanStiffness[3 * ORDER + 3] += stiffness * w3 * w3;
        for (int channel = 0; channel < channels; channel++) {
            system.push(span, tube.weights, ORDER * probe, channel, -force * tube.offsets[channels * probe + channel]);
        }
    }

    /** The share of the solved step that stays inside. Leaves each probe's change in room, to first order. */
    private double stepShare(CoupledBandSystem system, double[] changes) {
        double share = 1;
        largestSquare = 0;
        for (int span = 0; span < spline.spanCount(); span++) {
            for (int probe = tube.firstProbes[span]; probe < tube.firstProbes[span + 1]; probe++) {
                double along = 0;
                double square = 0;
                for (int channel = 0; channel < channels; channel++) {
                    double move = 0;
                    for (int i = 0; i < ORDER; i++) {
                        move += tube.weights[ORDER * probe + i] * system.values[system.channels * (span + i) + channel];
                    }
                    along += move * tube.offsets[channels * probe + channel];
                    square += move * move;
                }
                changes[probe] = -2 * along;
                largestSquare = Math.max(largestSquare, square);
                double spare = (1 - ROOM_KEPT) * (1 - tube.square(probe));
                if (share * (2 * along + share * square) > spare) {
                    share = spare / (along + Math.sqrt(along * along + square * spare));
                }
            }
        }
        return share;
    }

    private void move(CoupledBandSystem system, double share) {
        for (int point = 0; point < spline.pointCount(); point++) {
            for (int channel = 0; channel < channels; channel++) {
                spline.points[channels * point + channel] +=
                        share * tube.radius * system.values[system.channels * point + channel];
            }
        }
        tube.measure();
    }
}
