package dev.evenfeed.core.planning;

import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.feed.Feed;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.playback.MapCursor;
import dev.evenfeed.core.playback.PathTables;
import java.util.List;

/** What one plan is made from: the path cut into cells, and the machine's limits on the channels that it moves. */
final class Route {
    /** A map that errs less than this is taken as exact, and a curve that turns less as straight. */
    private static final double EXACT = 1e-9;

    final FittedToolpath path;
    final PathTables tables;
    final Machine machine;
    final Period period;
    final Channels channels;
    final List<PathCell> cells;
    private final double[] cellStarts;

    /** In a part of a toolpath, distances mean nothing to the user. */
    private final boolean isWhole;

    Route(FittedToolpath path, Feed ceiling, Machine machine, Period period, boolean isWhole) {
        this.isWhole = isWhole;
        this.path = path;
        this.machine = machine;
        this.period = period;
        channels = new Channels(path, machine, period.seconds());
        tables = new PathTables(path);
        cells = PathCutter.cut(tables, ceiling.ceilingAlong(path), ceiling.rapidCeilingMmPerS());
        cellStarts = cells.stream().mapToDouble(PathCell::start).toArray();
    }

    double start(Leg leg) {
        return cells.get(leg.firstCell()).start();
    }

    double end(Leg leg) {
        return cells.get(leg.endCell() - 1).end();
    }

    /** The cell that holds a distance; on a border, the one after it. */
    int cellAt(double distanceMm) {
        return Numbers.floorIndex(cellStarts, 0, cellStarts.length, distanceMm);
    }

    boolean isRapid(PathCell cell) {
        return path.blocks().get(cell.block()).block().rapid();
    }

    /** Says where a distance is, for a message. */
    String place(double distanceMm) {
        MapCursor map = new MapCursor(tables);
        map.moveTo(distanceMm);
        String block = path.toolpath().name(map.block(), map.parameter(distanceMm));
        return isWhole ? "s = " + Numbers.rounded(distanceMm) + " mm (" + block + ")" : block;
    }

    /** Whether a cell is straight in every channel and has an exact map. */
    boolean isLine(PathCell cell, PathGeometry geometry) {
        if (cell.stalled() || path.blocks().get(cell.block()).fluctuationBound() > EXACT) {
            return false;
        }
        double length = path.blocks().get(cell.block()).lengthMm();
        for (int end = 0; end < 2; end++) {
            geometry.evaluate(cell, end == 0 ? cell.start() : cell.end());
            for (int channel = 0; channel < channels.count; channel++) {
                double turn =
                        (Math.abs(geometry.second[channel]) + Math.abs(geometry.third[channel]) * length) * length;
                if (turn > EXACT * Math.max(1, Math.abs(geometry.first[channel]))) {
                    return false;
                }
            }
        }
        return true;
    }

    /** The time that the path takes at its ceilings, which no plan beats. */
    double leastDurationS() {
        return cells.stream()
                .mapToDouble(cell ->
                        cell.dwellS() + 2 * (cell.end() - cell.start()) / (cell.startCeiling() + cell.endCeiling()))
                .sum();
    }
}
