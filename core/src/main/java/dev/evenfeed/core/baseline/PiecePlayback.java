package dev.evenfeed.core.baseline;

import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;

/** A cursor over a table of pieces, which moves only when the distance leaves the current one. */
abstract class PiecePlayback extends Interpolator {
    private final PieceTable table;
    private int piece;
    private double startMm;
    private double endMm;

    PiecePlayback(Course course, PieceTable table, FeedProfile profile, Period period) {
        super(course, profile, period);
        this.table = table;
    }

    abstract void load(double[] terms, int at);

    @Override
    public final long storedNumberCount() {
        return table.storedNumberCount;
    }

    @Override
    final void restart() {
        select(0);
    }

    /** Moves on to the piece that holds a distance, and returns the distance from that piece's start. */
    final double moveTo(double distanceMm) {
        if (distanceMm >= endMm) {
            select(Numbers.floorIndexNear(table.startsMm, table.startsMm.length, distanceMm, piece));
        }
        return distanceMm - startMm;
    }

    private void select(int index) {
        piece = index;
        startMm = table.startsMm[index];
        endMm = index + 1 < table.startsMm.length ? table.startsMm[index + 1] : Double.POSITIVE_INFINITY;
        while (index >= table.firstPieces[block + 1]) {
            enter(block + 1);
        }
        load(table.terms, table.termCount * index);
    }
}
