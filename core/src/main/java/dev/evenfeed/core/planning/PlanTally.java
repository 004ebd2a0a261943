package dev.evenfeed.core.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Sums up a monitor's readings: the peak of each gauge, and which one binds where. */
final class PlanTally {
    private static final double BINDING_USE = 0.9;

    /** Keeps the report small enough for one message, however long the plan. */
    private static final int MAX_SLICES = 2000;

    private final LimitMonitor monitor;
    private final long lastTick;
    private final double periodS;
    private final long sliceTicks;
    private final double[] peaks;
    private final long[] peakTicks;
    private final double[] peakDistances;
    private final long[] bindingTicks;

    /** The ticks of the current slice on which each gauge binds, and last those on which none does. */
    private final long[] votes;

    private final List<Binding> bindings = new ArrayList<>();
    private int open = -1;
    private long sliceStart;
    private double sliceStartMm;

    /** Counts the ticks after the monitor's current one. */
    PlanTally(LimitMonitor monitor, long lastTick, double periodS) {
        sliceStart = monitor.tick();
        sliceStartMm = monitor.distanceMm();
        this.monitor = monitor;
        this.lastTick = lastTick;
        this.periodS = periodS;
        sliceTicks = (lastTick - sliceStart + MAX_SLICES - 1) / MAX_SLICES;
        int count = monitor.uses.length;
        peaks = new double[count];
        peakTicks = new long[count];
        peakDistances = new double[count];
        bindingTicks = new long[count];
        votes = new long[count + 1];
    }

    /** Takes in the monitor's current tick, and returns the gauge that reads highest. */
    int add() {
        double[] uses = monitor.uses;
        for (int gauge = 0; gauge < uses.length; gauge++) {
            if (uses[gauge] > peaks[gauge]) {
                peaks[gauge] = uses[gauge];
                peakTicks[gauge] = Math.min(lastTick, monitor.tick());
                peakDistances[gauge] = monitor.distanceMm();
            }
        }
        int highest = monitor.highest();
        if (monitor.tick() <= lastTick) {
            boolean binds = uses[highest] >= BINDING_USE;
            votes[binds ? highest : uses.length]++;
            bindingTicks[highest] += binds ? 1 : 0;
            if (monitor.tick() - sliceStart == sliceTicks || monitor.tick() == lastTick) {
                closeSlice();
            }
        }
        return highest;
    }

    /** So that a dwell costs no work for each tick. */
    void skipRest() {
        votes[peaks.length] += monitor.skipRest(Math.min(lastTick, sliceStart + sliceTicks) - 1);
    }

    List<LimitUse> uses() {
        List<LimitUse> uses = new ArrayList<>();
        for (int gauge = 0; gauge < peaks.length; gauge++) {
            uses.add(new LimitUse(
                    monitor.gauges.get(gauge),
                    peaks[gauge],
                    (double) peakTicks[gauge] * periodS,
                    peakDistances[gauge],
                    (double) bindingTicks[gauge] * periodS));
        }
        return uses;
    }

    List<Binding> bindings() {
        return bindings;
    }

    private void closeSlice() {
        int winner = 0;
        for (int gauge = 1; gauge < votes.length; gauge++) {
            winner = votes[gauge] > votes[winner] ? gauge : winner;
        }
        if (winner < peaks.length) {
            Binding before = winner == open ? bindings.remove(bindings.size() - 1) : null;
            bindings.add(new Binding(
                    monitor.gauges.get(winner),
                    before == null ? (double) sliceStart * periodS : before.fromS(),
                    (double) monitor.tick() * periodS,
                    before == null ? sliceStartMm : before.fromMm(),
                    monitor.distanceMm()));
        }
        open = winner;
        sliceStart = monitor.tick();
        sliceStartMm = monitor.distanceMm();
        Arrays.fill(votes, 0);
    }
}
