package dev.evenfeed.core.planning;

import dev.evenfeed.core.Doubles;
import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.planning.Cells.Cell;
import dev.evenfeed.core.planning.Route.Leg;
import java.util.ArrayList;
import java.util.List;

/** Places along a leg, close enough that its geometry changes little between two. Interval i starts at station i. */
final class Stations {
    /** Estimates of the heap that a leg takes while it is planned, for each station and each node of its grid. */
    private static final int BYTES_PER_STATION = 300;

    private static final int BYTES_PER_NODE = 400;

    /** The part of that which stays, as the leg's motion and then in the profile. */
    private static final double KEPT_SHARE = 0.4;

    private static final double MAX_TURN = 0.15;
    private static final int MAX_HALVINGS = 8;
    private static final double FEED_AIM = 0.99995;
    private static final double CHORD_AIM = 0.99;

    /**
     * What the limits allow at one end of an interval.
     *
     * @param cap the speed that is never exceeded
     * @param steady the fastest constant speed within acceleration and jerk
     * @param acceleration along the path, were it straight
     * @param jerk likewise
     */
    record Speeds(double cap, double steady, double acceleration, double jerk) {}

    final Route route;
    final Geometry geometry;
    final double[] distances;

    /** The true arc length from the leg's start. */
    final double[] lengths;

    private final List<Cell> cells = new ArrayList<>();
    private final List<Speeds> speeds = new ArrayList<>();
    private final Doubles places = new Doubles();
    private final Work work;
    private long reservedBytes;
    private int hint;

    /** The leg must have a cell that is not stalled. */
    Stations(Route route, Leg leg, Work work) {
        this.work = work;
        this.route = route;
        geometry = new Geometry(route.tables, route.channels);
        for (int index = leg.firstCell(); index < leg.endCell(); index++) {
            Cell cell = route.cells.get(index);
            if (cell.stalled()) {
                boolean ahead =
                        index + 1 < leg.endCell() && !route.cells.get(index + 1).stalled();
                Cell moving = route.cells.get(ahead ? index + 1 : index - 1);
                Speeds edge = speeds(moving, ahead ? moving.start() : moving.end());
                add(cell, cell.start(), edge, edge);
            } else {
                Speeds start = speeds(cell, cell.start());
                double turning = turning();
                Speeds end = speeds(cell, cell.end());
                divide(cell, cell.start(), cell.end(), start, end, turning, turning(), 0);
            }
        }
        places.add(route.end(leg));
        distances = places.toArray();
        lengths = new double[distances.length];
        // Summing the map's error, not the lengths, keeps rounding from piling up on a long leg.
        double excess = 0;
        for (int i = 0; i < count(); i++) {
            excess += geometry.length(cell(i), distances[i], distances[i + 1]) - (distances[i + 1] - distances[i]);
            lengths[i + 1] = distances[i + 1] - distances[0] + excess;
        }
    }

    /** The number of intervals. */
    int count() {
        return cells.size();
    }

    double start() {
        return distances[0];
    }

    double end() {
        return distances[count()];
    }

    Cell cell(int interval) {
        return cells.get(interval);
    }

    Speeds atStart(int interval) {
        return speeds.get(2 * interval);
    }

    Speeds atEnd(int interval) {
        return speeds.get(2 * interval + 1);
    }

    /** The interval that holds a distance; at a station, the one after it. */
    int intervalAt(double distanceMm) {
        hint = Numbers.floorIndexNear(distances, count(), distanceMm, hint);
        return hint;
    }

    /** As {@link #intervalAt}, but at a station the one before it. */
    int intervalBefore(double distanceMm) {
        return intervalAt(Math.nextDown(distanceMm));
    }

    double lengthAt(double distanceMm) {
        int i = intervalAt(distanceMm);
        return lengths[i] + geometry.length(cell(i), distances[i], distanceMm);
    }

    /** Evaluates {@link #geometry}; inside a stall zone, at its edge. */
    void evaluate(int interval, double distanceMm) {
        if (!cell(interval).stalled()) {
            geometry.evaluate(cell(interval), distanceMm);
        } else if (interval + 1 < count() && !cell(interval + 1).stalled()) {
            geometry.evaluate(cell(interval + 1), distances[interval + 1]);
        } else {
            geometry.evaluate(cell(interval - 1), distances[interval]);
        }
    }

    /** The cap on the speed that the feed, the axes' velocities and the chords set, after {@link #evaluate}. */
    double cap(int interval, double distanceMm) {
        return cap(cell(interval), distanceMm);
    }

    /** The speed at which a chord strays or falls short as far as allowed, over a curvature and one turn. */
    double chordCap(double curvature, double turn) {
        // The chord of length c strays by k c^2 / 8 + t c / 4, and falls short by (k c)^2 / 24 + t^2 / 8.
        double error = CHORD_AIM * route.machine.chordErrorMm();
        double chord = 2 * error / (turn / 4 + Math.sqrt(turn * turn / 16 + curvature * error / 2));
        double shortfall = Math.max(route.chordShortfall / 2, route.chordShortfall - turn * turn / 8);
        return Math.min(chord, Math.sqrt(24 * CHORD_AIM * shortfall) / curvature) / route.channels.periodS;
    }

    private double cap(Cell cell, double distanceMm) {
        double cap = Math.min(FEED_AIM * cell.ceilingAt(distanceMm), chordCap(geometry.curvature(), 0));
        for (int channel = 0; channel < route.channels.count; channel++) {
            cap = Math.min(cap, route.channels.velocity[channel] / Math.abs(geometry.first[channel]));
        }
        return cap;
    }

    private Speeds speeds(Cell cell, double distanceMm) {
        geometry.evaluate(cell, distanceMm);
        Channels channels = route.channels;
        double square = Double.POSITIVE_INFINITY;
        double cube = Double.POSITIVE_INFINITY;
        double acceleration = Double.POSITIVE_INFINITY;
        double jerk = Double.POSITIVE_INFINITY;
        for (int channel = 0; channel < channels.count; channel++) {
            square = Math.min(square, channels.acceleration[channel] / Math.abs(geometry.second[channel]));
            cube = Math.min(cube, channels.jerk[channel] / Math.abs(geometry.third[channel]));
            acceleration = Math.min(acceleration, channels.acceleration[channel] / Math.abs(geometry.first[channel]));
            jerk = Math.min(jerk, channels.jerk[channel] / Math.abs(geometry.first[channel]));
        }
        return new Speeds(
                cap(cell, distanceMm), Math.min(Math.sqrt(square), StrictMath.cbrt(cube)), acceleration, jerk);
    }

    /** How fast the direction of travel changes, per mm. */
    private double turning() {
        double turning = 0;
        for (int channel = 0; channel < route.channels.count; channel++) {
            double scale = Math.max(1, Math.abs(geometry.first[channel]));
            double second = Math.abs(geometry.second[channel]) / scale;
            turning = Math.max(turning, Math.max(second, Math.sqrt(Math.abs(geometry.third[channel]) / scale / 2)));
        }
        return turning;
    }

    private void divide(
            Cell cell,
            double from,
            double to,
            Speeds start,
            Speeds end,
            double startTurning,
            double endTurning,
            int depth) {
        double middle = (from + to) / 2;
        if (depth == MAX_HALVINGS
                || (to - from) * Math.max(startTurning, endTurning) <= MAX_TURN
                || middle == from
                || middle == to) {
            add(cell, from, start, end);
            return;
        }
        Speeds between = speeds(cell, middle);
        double turning = turning();
        divide(cell, from, middle, start, between, startTurning, turning, depth + 1);
        divide(cell, middle, to, between, end, turning, endTurning, depth + 1);
    }

    /** Called before each node of the grid, whose number only the machine's limits bound. */
    void reserveNode() {
        reserve(BYTES_PER_NODE);
    }

    /** Gives back what the leg needs no more once it is planned. */
    void release() {
        work.reserve(-(long) ((1 - KEPT_SHARE) * (double) reservedBytes));
    }

    private void reserve(int bytes) {
        work.checkCancelled();
        work.reserve(bytes);
        reservedBytes += bytes;
    }

    private void add(Cell cell, double from, Speeds start, Speeds end) {
        reserve(BYTES_PER_STATION);
        cells.add(cell);
        places.add(from);
        speeds.add(start);
        speeds.add(end);
    }
}
