package dev.evenfeed.core.planning;

import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.feed.Feed;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.planning.Cells.Cell;
import dev.evenfeed.core.playback.PathTables;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A toolpath as the planner sees it: legs from rest to rest, and the kinks that the tool passes without stopping. */
final class Route {
    /**
     * A turn of 11.5 degrees, as the change in the unit tangent. It could be passed at 5 J T^2, which saves less than
     * one period over stopping.
     */
    private static final double SHARP_TURN = 0.2;

    /** The tool stops rather than pass a kink slower than it gets in this many periods from rest. */
    private static final double SLOWEST_PASS_PERIODS = 1;

    /** A kink that uses less than this share of a limit at full speed is left to the margins. */
    private static final double NEGLIGIBLE_LOAD = 1e-5;

    /** A gap may take this share of a limit, which leaves a little for moving. */
    private static final double MAX_GAP_LOAD = 0.8;

    /** The cells {@code [firstCell, endCell)}, which the tool enters and leaves at rest. */
    record Leg(int firstCell, int endCell, List<Kink> kinks) {}

    final FittedToolpath path;
    final PathTables tables;
    final Machine machine;
    final Period period;
    final Channels channels;
    final List<Cell> cells;
    final List<Leg> legs = new ArrayList<>();

    /** What is left of the chord fluctuation after the map's share. */
    final double chordShortfall;

    Route(FittedToolpath path, Feed ceiling, Machine machine, Period period) {
        this.path = path;
        this.machine = machine;
        this.period = period;
        channels = new Channels(path, machine, period.seconds());
        chordShortfall = machine.maxChordFluctuation().orElse(Double.POSITIVE_INFINITY) - path.fluctuationBound();
        if (chordShortfall < path.fluctuationBound() / 10) {
            throw new Gauge(Limit.CHORD_FLUCTUATION, Optional.empty())
                    .impossible("the maps alone fluctuate by up to " + Numbers.percent(path.fluctuationBound())
                            + "; fit them with a tighter tolerance");
        }
        tables = new PathTables(path);
        cells = Cells.of(tables, ceiling.ceilingAlong(path), ceiling.rapidCeilingMmPerS());
        findLegs();
    }

    double start(Leg leg) {
        return cells.get(leg.firstCell()).start();
    }

    double end(Leg leg) {
        return cells.get(leg.endCell() - 1).end();
    }

    /** The time that the path takes at its ceilings, which no plan beats. */
    double leastDurationS() {
        return cells.stream()
                .mapToDouble(cell ->
                        cell.dwellS() + 2 * (cell.end() - cell.start()) / (cell.startCeiling() + cell.endCeiling()))
                .sum();
    }

    private void findLegs() {
        Geometry before = new Geometry(tables, channels);
        Geometry after = new Geometry(tables, channels);
        List<Kink> kinks = new ArrayList<>();
        int firstCell = 0;
        for (int index = 1; index < cells.size(); index++) {
            Cell left = cells.get(index - 1);
            Cell right = cells.get(index);
            boolean stop = left.endCeiling() == 0 || right.startCeiling() == 0 || right.stops();
            boolean joint = left.block() != right.block() || left.patch() != right.patch();
            if (joint || left.stalled() || right.stalled()) {
                before.evaluate(left, left.end());
                after.evaluate(right, right.start());
                boolean stalled = left.stalled() || right.stalled();
                stop |= stalled ? isStallPoint(index, before) : isCorner(before, after);
                Kink kink = new Kink(right.start(), before, after, stop || stalled);
                requireNoGap(kink, right);
                if (kink.matters(channels, Math.min(left.endCeiling(), right.startCeiling()), NEGLIGIBLE_LOAD)) {
                    kinks.add(kink);
                }
            }
            if (stop) {
                legs.add(new Leg(firstCell, index, List.copyOf(kinks)));
                kinks.clear();
                firstCell = index;
            }
        }
        legs.add(new Leg(firstCell, cells.size(), List.copyOf(kinks)));
    }

    /** A stall zone has one cell or one to each side of its stall; the tool stops where the curve is slowest. */
    private boolean isStallPoint(int index, Geometry geometry) {
        Cell left = cells.get(index - 1);
        Cell right = cells.get(index);
        if (left.stalled() && right.stalled()) {
            return true;
        }
        Cell stalled = left.stalled() ? left : right;
        int beyond = left.stalled() ? index - 2 : index + 1;
        if (left.block() == right.block()
                && (beyond < 0 || beyond == cells.size() || cells.get(beyond).stalled())) {
            // The stall is at the far end, unless the zone also ends in a corner.
            return left.patch() != right.patch() && isRough(left, right);
        }
        if (left.block() != right.block() || (left.patch() != right.patch() && isRough(left, right))) {
            return true;
        }
        double near = geometry.speed(stalled, right.start());
        return near <= geometry.speed(stalled, left.stalled() ? stalled.start() : stalled.end());
    }

    private boolean isRough(Cell left, Cell right) {
        double knot = tables.linear(right.block()).start(right.patch());
        return right.patch() > left.patch() + 1
                || path.blocks().get(right.block()).block().curve().continuityAt(knot) < 1;
    }

    private boolean isCorner(Geometry before, Geometry after) {
        double squares = 0;
        double weakest = Double.POSITIVE_INFINITY;
        double tangentialJerk = Double.POSITIVE_INFINITY;
        for (int channel = 0; channel < channels.count; channel++) {
            double step = Math.abs(after.first[channel] - before.first[channel]);
            squares += channel < channels.axes.size() && channels.axes.get(channel).coordinate < 3 ? step * step : 0;
            double periodS = channels.periodS;
            weakest = Math.min(
                    weakest,
                    Math.min(channels.jerk[channel] * periodS, channels.acceleration[channel]) * periodS / step);
            double share = Math.max(Math.abs(before.first[channel]), Math.abs(after.first[channel]));
            tangentialJerk = Math.min(
                    tangentialJerk,
                    Math.min(channels.jerk[channel], 2 * channels.acceleration[channel] / periodS) / share);
        }
        double time = SLOWEST_PASS_PERIODS * channels.periodS;
        // A chord across a turn by the angle t falls short by up to t^2 / 8.
        return before.rotaryOnly() != after.rotaryOnly()
                || squares > SHARP_TURN * SHARP_TURN
                || squares / 8 > chordShortfall / 2
                || weakest < tangentialJerk * time * time / 2;
    }

    private void requireNoGap(Kink kink, Cell cell) {
        for (int channel = 0; channel < channels.axes.size(); channel++) {
            double gap = Math.abs(kink.positionStep(channel));
            for (int order = 1; order <= 3; order++) {
                double[] limits = order == 1 ? channels.velocity : order == 2 ? channels.acceleration : channels.jerk;
                double allowed =
                        MAX_GAP_LOAD * limits[channel] * StrictMath.pow(channels.periodS, order) / (order == 3 ? 2 : 1);
                if (gap > allowed) {
                    String unit = " " + channels.axes.get(channel).unit();
                    throw channels.gauge(channel, order)
                            .impossible("no feed keeps it across the gap of " + Numbers.rounded(gap) + unit + " at "
                                    + Cells.place(path, cell, cell.start()) + "; close the gap to within "
                                    + Numbers.rounded(allowed) + unit);
                }
            }
        }
    }
}
