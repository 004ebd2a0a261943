package dev.evenfeed.core.baseline;

import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;

/** Plays cubic Hermite pieces of the inverse length u(s). The current piece is held in fields. */
final class HermitePieces extends PiecePlayback {
    private double u0;
    private double u1;
    private double u2;
    private double u3;

    HermitePieces(Course course, PieceTable table, FeedProfile profile, Period period) {
        super(course, table, profile, period);
    }

    @Override
    void advance(double distanceMm) {
        double s = moveTo(distanceMm);
        parameter = ((u3 * s + u2) * s + u1) * s + u0;
    }

    @Override
    void load(double[] terms, int at) {
        u0 = terms[at];
        u1 = terms[at + 1];
        u2 = terms[at + 2];
        u3 = terms[at + 3];
    }
}
