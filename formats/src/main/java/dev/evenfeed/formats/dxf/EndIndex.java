package dev.evenfeed.formats.dxf;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A spatial hash of the ends of the strokes that are not yet used. End 2i starts stroke i, and end 2i + 1 ends it. */
final class EndIndex {
    static final int NONE = -1;

    /** Where more ends crowd into a cell, a search looks at the first only. That costs a rapid at worst. */
    private static final int MAX_ENDS_SEARCHED = 64;

    private static final int REACHES_PER_CELL = 4;

    private final List<Stroke> strokes;
    private final double reachMm;
    private final Map<Cell, Integer> firstInCell = new HashMap<>();
    private final int[] next;
    private final int[] previous;

    /** Comparable, so that cells whose hashes collide are still found quickly. */
    private record Cell(long x, long y, long z) implements Comparable<Cell> {
        @Override
        public int compareTo(Cell other) {
            return x != other.x
                    ? Long.compare(x, other.x)
                    : y != other.y ? Long.compare(y, other.y) : Long.compare(z, other.z);
        }
    }

    EndIndex(List<Stroke> strokes, double reachMm) {
        this.strokes = strokes;
        this.reachMm = reachMm;
        next = new int[2 * strokes.size()];
        previous = new int[next.length];
        Arrays.fill(previous, NONE);
    }

    /** Strokes added later are found first. */
    void add(int stroke) {
        for (int end = 2 * stroke + 1; end >= 2 * stroke; end--) {
            Integer first = firstInCell.put(cell(point(end), 0), end);
            next[end] = first == null ? NONE : first;
            if (first != null) {
                previous[first] = end;
            }
        }
    }

    void remove(int stroke) {
        for (int end = 2 * stroke; end <= 2 * stroke + 1; end++) {
            if (next[end] != NONE) {
                previous[next[end]] = previous[end];
            }
            if (previous[end] != NONE) {
                next[previous[end]] = next[end];
            } else if (next[end] != NONE) {
                firstInCell.put(cell(point(end), 0), next[end]);
            } else {
                firstInCell.remove(cell(point(end), 0));
            }
        }
    }

    /** The nearest end within reach, or {@link #NONE}. Of ends equally near but for rounding, the first in the file. */
    int nearest(Vector point) {
        Cell low = cell(point, -reachMm);
        Cell high = cell(point, reachMm);
        int best = NONE;
        for (long x = low.x(); x <= high.x(); x++) {
            for (long y = low.y(); y <= high.y(); y++) {
                for (long z = low.z(); z <= high.z(); z++) {
                    best = nearestIn(new Cell(x, y, z), point, best);
                }
            }
        }
        return best;
    }

    Vector point(int end) {
        return end % 2 == 0
                ? strokes.get(end / 2).start()
                : strokes.get(end / 2).end();
    }

    private int nearestIn(Cell cell, Vector point, int bestSoFar) {
        int best = bestSoFar;
        double least = best == NONE ? Double.POSITIVE_INFINITY : gap(best, point);
        int end = firstInCell.getOrDefault(cell, NONE);
        for (int searched = 0; end != NONE && searched < MAX_ENDS_SEARCHED; searched++, end = next[end]) {
            double gap = gap(end, point);
            if (gap <= reachMm && (gap < least || (gap == least && end < best))) {
                best = end;
                least = gap;
            }
        }
        return best;
    }

    private double gap(int end, Vector point) {
        return Math.max(point(end).distanceTo(point), Curves.ROUNDING_MM);
    }

    /** Cells are centred on zero, so that a flat drawing lies in one sheet of them. */
    private Cell cell(Vector point, double shift) {
        double size = REACHES_PER_CELL * reachMm;
        return new Cell(
                Math.round((point.x() + shift) / size),
                Math.round((point.y() + shift) / size),
                Math.round((point.z() + shift) / size));
    }
}
