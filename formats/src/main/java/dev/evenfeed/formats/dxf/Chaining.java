package dev.evenfeed.formats.dxf;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;

/**
 * Chains strokes that meet into contours, in time linear in their number. A contour grows both ways from the first
 * stroke of the file not yet used, which keeps its direction; others are reversed as needed.
 */
final class Chaining {
    private final List<Stroke> strokes;
    private final double reachMm;
    private final EndIndex ends;
    private final BitSet used = new BitSet();

    private Chaining(List<Stroke> strokes, double reachMm) {
        this.strokes = strokes;
        this.reachMm = reachMm;
        ends = new EndIndex(strokes, reachMm);
    }

    static List<List<Stroke>> contours(List<Stroke> strokes, double reachMm) {
        return new Chaining(strokes, reachMm).chain();
    }

    private List<List<Stroke>> chain() {
        BitSet closed = new BitSet();
        for (int stroke = strokes.size() - 1; stroke >= 0; stroke--) {
            if (strokes.get(stroke).isClosed(reachMm)) {
                closed.set(stroke);
            } else {
                ends.add(stroke);
            }
        }
        List<List<Stroke>> contours = new ArrayList<>();
        for (int stroke = 0; stroke < strokes.size(); stroke++) {
            if (closed.get(stroke)) {
                contours.add(List.of(strokes.get(stroke)));
            } else if (!used.get(stroke)) {
                contours.add(growFrom(stroke));
            }
        }
        return contours;
    }

    private List<Stroke> growFrom(int seed) {
        Deque<Stroke> contour = new ArrayDeque<>(List.of(take(seed)));
        for (int end = next(contour, true); end != EndIndex.NONE; end = next(contour, true)) {
            contour.addLast(end % 2 == 0 ? take(end / 2) : take(end / 2).reversed());
        }
        for (int end = next(contour, false); end != EndIndex.NONE; end = next(contour, false)) {
            contour.addFirst(end % 2 == 0 ? take(end / 2).reversed() : take(end / 2));
        }
        return List.copyOf(contour);
    }

    /** The end to go on with, unless the contour's own other end is as near: then it is closed. */
    private int next(Deque<Stroke> contour, boolean forward) {
        Vector start = contour.getFirst().start();
        Vector finish = contour.getLast().end();
        Vector from = forward ? finish : start;
        int end = ends.nearest(from);
        if (end == EndIndex.NONE) {
            return end;
        }
        return start.distanceTo(finish) <= ends.point(end).distanceTo(from) + Curves.ROUNDING_MM ? EndIndex.NONE : end;
    }

    private Stroke take(int stroke) {
        used.set(stroke);
        ends.remove(stroke);
        return strokes.get(stroke);
    }
}
