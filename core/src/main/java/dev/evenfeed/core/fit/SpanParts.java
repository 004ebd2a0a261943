package dev.evenfeed.core.fit;

import dev.evenfeed.core.Doubles;
import dev.evenfeed.core.arclength.ArcLengthTable;

/**
 * Divides a spline's spans into parts on which the feed error is smooth and simple, so that a few samples see it all:
 * at the curve's knots, and wherever the arc-length table found much detail. Reusable.
 */
final class SpanParts {
    private static final int NODES_PER_PART = 8;

    private final ArcLengthTable table;
    private final Piece piece;
    private final int density;

    /** Where each part ends, as a share of its span; the last of a span is exactly 1. */
    private final Doubles ends = new Doubles();

    SpanParts(ArcLengthTable table, Piece piece, int density) {
        this.table = table;
        this.piece = piece;
        this.density = density;
    }

    /** Divides the spans {@code [firstSpan, endSpan)}; their parts are numbered from 0. */
    void divide(double[] breaks, int firstSpan, int endSpan) {
        ends.drop(ends.size());
        int node = table.nodeAt(breaks[firstSpan], piece.firstNode(), piece.lastNode());
        for (int span = firstSpan; span < endSpan; span++) {
            double scale = 1 / (breaks[span + 1] - breaks[span]);
            double from = 0;
            int passed = 0;
            for (; table.distance(node) < breaks[span + 1]; node++) {
                if (++passed >= NODES_PER_PART || table.patchOf(node) != table.patchOf(node + 1)) {
                    double to = (table.distance(node) - breaks[span]) * scale;
                    if (to > from && to < 1) {
                        add(from, to);
                        from = to;
                        passed = 0;
                    }
                }
            }
            add(from, 1);
        }
    }

    double end(int part) {
        return ends.get(part);
    }

    private void add(double from, double to) {
        for (int cut = 1; cut < density; cut++) {
            ends.add(Math.min(Math.nextDown(1.0), from + (to - from) * cut / density));
        }
        ends.add(to);
    }
}
