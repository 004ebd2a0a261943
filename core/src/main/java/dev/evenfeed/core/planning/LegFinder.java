package dev.evenfeed.core.planning;

import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;

/** Divides a route into legs: at the stops that the program or the geometry forces, then at those that save time. */
final class LegFinder {
    /**
     * A turn of 11.5 degrees, as the change in the unit tangent. It could be passed at 5 J T^2, which saves less than
     * one period over stopping.
     */
    private static final double SHARP_TURN = 0.2;

    /** A gap may take this share of a limit, which leaves a little for moving. */
    private static final double MAX_GAP_LOAD = 0.8;

    /** Where a curve turns a rotary axis by more degrees to the mm, distance is a poor measure of its progress. */
    static final double STEEP_DEGREES_PER_MM = 20;

    private static final double STEEP_ROTARY_WEIGHT = 0.25;

    private final Route route;
    private final List<PathCell> cells;
    private final Channels channels;
    private final PathGeometry before;
    private final PathGeometry after;

    private LegFinder(Route route, double rotaryWeight) {
        this.route = route;
        cells = route.cells;
        channels = route.channels;
        before = new PathGeometry(route, rotaryWeight);
        after = new PathGeometry(route, rotaryWeight);
    }

    static List<Leg> legs(Route route, Work work) {
        List<Leg> forced = new LegFinder(route, 0).betweenForcedStops();
        AtomicReferenceArray<List<Leg>> divided = new AtomicReferenceArray<>(forced.size());
        work.forEach(forced.size(), index -> divided.set(index, divide(route, forced.get(index))));
        return IntStream.range(0, forced.size())
                .mapToObj(divided::get)
                .flatMap(List::stream)
                .toList();
    }

    private static List<Leg> divide(Route route, Leg leg) {
        return route.channels.hasRotaryAxes() && new LegFinder(route, 0).isSteep(leg)
                ? new LegFinder(route, STEEP_ROTARY_WEIGHT).divideSteep(leg)
                : StopChoice.atLikelyStops(route, leg);
    }

    private List<Leg> betweenForcedStops() {
        List<Leg> legs = new ArrayList<>();
        List<Kink> kinks = new ArrayList<>();
        int firstCell = 0;
        for (int index = 1; index < cells.size(); index++) {
            PathCell left = cells.get(index - 1);
            PathCell right = cells.get(index);
            boolean stop = left.endCeiling() == 0 || right.startCeiling() == 0 || right.stops();
            if (mayKink(index)) {
                boolean stalled = left.stalled() || right.stalled();
                evaluate(index);
                stop |= stalled ? isStallPoint(index) : isCorner();
                Kink kink = new Kink(route, index, right.start(), before, after, stop || stalled);
                requireNoGap(kink, right);
                if (kink.matters(channels)) {
                    kinks.add(kink);
                }
            }
            if (stop) {
                legs.add(leg(firstCell, index, kinks));
                kinks.clear();
                firstCell = index;
            }
        }
        legs.add(leg(firstCell, cells.size(), kinks));
        return legs;
    }

    private Leg leg(int firstCell, int endCell, List<Kink> kinks) {
        return new Leg(
                firstCell,
                endCell,
                0,
                cells.get(firstCell).start(),
                cells.get(endCell - 1).end(),
                List.copyOf(kinks));
    }

    private boolean isSteep(Leg leg) {
        for (PathCell cell : cells.subList(leg.firstCell(), leg.endCell())) {
            if (!cell.stalled() && route.tables.rotary(cell.block()) != null && !route.isLine(cell, before)) {
                before.evaluate(cell, (cell.start() + cell.end()) / 2);
                if (before.rotaryRate() > STEEP_DEGREES_PER_MM) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Measures the leg's kinks again, with the rotary axes counted in its length. */
    private List<Leg> divideSteep(Leg leg) {
        List<Kink> kinks = new ArrayList<>();
        double length = 0;
        for (int index = leg.firstCell() + 1; index <= leg.endCell(); index++) {
            PathCell left = cells.get(index - 1);
            length += before.length(left, left.start(), left.end());
            if (index < cells.size() && mayKink(index)) {
                evaluate(index);
                boolean atRest = index == leg.endCell()
                        || left.stalled()
                        || cells.get(index).stalled();
                Kink kink = new Kink(route, index, length, before, after, atRest);
                if (kink.matters(channels)) {
                    kinks.add(kink);
                }
            }
        }
        return StopChoice.atLikelyStops(
                route, new Leg(leg.firstCell(), leg.endCell(), STEEP_ROTARY_WEIGHT, 0, length, kinks));
    }

    private boolean mayKink(int index) {
        PathCell left = cells.get(index - 1);
        PathCell right = cells.get(index);
        return left.block() != right.block() || left.patch() != right.patch() || left.stalled() || right.stalled();
    }

    private void evaluate(int index) {
        before.evaluate(cells.get(index - 1), cells.get(index - 1).end());
        after.evaluate(cells.get(index), cells.get(index).start());
    }

    /** A stall zone has one cell or one to each side of its stall; the tool stops where the curve is slowest. */
    private boolean isStallPoint(int index) {
        PathCell left = cells.get(index - 1);
        PathCell right = cells.get(index);
        if (left.stalled() && right.stalled()) {
            return true;
        }
        PathCell stalled = left.stalled() ? left : right;
        int beyond = left.stalled() ? index - 2 : index + 1;
        if (left.block() == right.block()
                && (beyond < 0 || beyond == cells.size() || cells.get(beyond).stalled())) {
            // The stall is at the far end, unless the zone also ends in a corner.
            return left.patch() != right.patch() && isRough(left, right);
        }
        if (left.block() != right.block() || (left.patch() != right.patch() && isRough(left, right))) {
            return true;
        }
        double near = before.speed(stalled, right.start());
        return near <= before.speed(stalled, left.stalled() ? stalled.start() : stalled.end());
    }

    private boolean isRough(PathCell left, PathCell right) {
        double knot = route.tables.linear(right.block()).start(right.patch());
        return right.patch() > left.patch() + 1
                || route.path.blocks().get(right.block()).block().curve().continuityAt(knot) < 1;
    }

    private boolean isCorner() {
        double squares = 0;
        for (int channel = 0; channel < channels.linearCount; channel++) {
            double step = after.first[channel] - before.first[channel];
            squares += step * step;
        }
        // A chord across a turn by the angle t falls short by up to t^2 / 8.
        return before.rotaryOnly() != after.rotaryOnly()
                || squares > SHARP_TURN * SHARP_TURN
                || squares / 8 > channels.chordShortfall / 2;
    }

    private void requireNoGap(Kink kink, PathCell cell) {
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
                                    + route.place(cell.start()) + "; close the gap to within "
                                    + Numbers.rounded(allowed) + unit);
                }
            }
        }
    }
}
