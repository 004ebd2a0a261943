package dev.evenfeed.core.baseline;

import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;

/** Plays seventh-order feed-correction polynomials u(s). The current piece is held in fields. */
final class SeventhOrderPieces extends PiecePlayback {
    private double u0;
    private double u1;
    private double u2;
    private double u3;
    private double u4;
    private double u5;
    private double u6;
    private double u7;

    SeventhOrderPieces(Course course, PieceTable table, FeedProfile profile, Period period) {
        super(course, table, profile, period);
    }

    @Override
    void advance(double distanceMm) {
        double s = moveTo(distanceMm);
        parameter = ((((((u7 * s + u6) * s + u5) * s + u4) * s + u3) * s + u2) * s + u1) * s + u0;
    }

    @Override
    void load(double[] terms, int at) {
        u0 = terms[at];
        u1 = terms[at + 1];
        u2 = terms[at + 2];
        u3 = terms[at + 3];
        u4 = terms[at + 4];
        u5 = terms[at + 5];
        u6 = terms[at + 6];
        u7 = terms[at + 7];
    }
}
