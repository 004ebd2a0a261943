package dev.evenfeed.core.playback;

import static dev.evenfeed.core.playback.PathTables.TERMS;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Numbers;

/** Evaluates u(s) along a toolpath. It holds one span in its fields, and moves only when the distance leaves it. */
@Internal
public final class MapCursor {
    private final PathTables tables;
    private int span;
    private int block;
    private double start;
    private double end;
    private double u0;
    private double u1;
    private double u2;
    private double u3;

    public MapCursor(PathTables tables) {
        this.tables = tables;
        select(0);
    }

    /** Moves to the span that holds a distance from the toolpath's start. */
    public void moveTo(double distanceMm) {
        if (distanceMm >= end || distanceMm < start) {
            select(Numbers.floorIndexNear(tables.starts, tables.spanCount, distanceMm, span));
        }
    }

    public int block() {
        return block;
    }

    public double parameter(double distanceMm) {
        double s = distanceMm - start;
        return ((u3 * s + u2) * s + u1) * s + u0;
    }

    /** Maps {@code distances[first..)} as far as {@code end} or the next block, and returns the row where it stopped. */
    int fill(double[] distances, int first, int end, double[] parameters) {
        int entered = block;
        int row = first;
        while (block == entered) {
            double origin = start;
            double from = span == 0 ? Double.NEGATIVE_INFINITY : start;
            double to = this.end;
            double c0 = u0;
            double c1 = u1;
            double c2 = u2;
            double c3 = u3;
            for (; row < end; row++) {
                double distance = distances[row];
                if (distance >= to || distance < from) {
                    break;
                }
                double s = distance - origin;
                parameters[row] = ((c3 * s + c2) * s + c1) * s + c0;
            }
            if (row == end) {
                break;
            }
            moveTo(distances[row]);
        }
        return row;
    }

    /** Rounding can carry u from the very end of a span past a corner, where the curve's speed is another. */
    boolean keepsBelowCeiling(double u) {
        return u < tables.ceilings[span];
    }

    int span() {
        return span;
    }

    /** du/ds. */
    public double rate(double distanceMm) {
        double s = distanceMm - start;
        return (3 * u3 * s + 2 * u2) * s + u1;
    }

    /** d2u/ds2. */
    public double rateSlope(double distanceMm) {
        return 6 * u3 * (distanceMm - start) + 2 * u2;
    }

    /** Moves to a given span, which chooses the side at a knot. */
    public void select(int index) {
        span = index;
        block = tables.blockOfSpan[index];
        start = tables.starts[index];
        end = index + 1 < tables.spanCount ? tables.starts[index + 1] : Double.POSITIVE_INFINITY;
        u0 = tables.terms[TERMS * index];
        u1 = tables.terms[TERMS * index + 1];
        u2 = tables.terms[TERMS * index + 2];
        u3 = tables.terms[TERMS * index + 3];
    }
}
