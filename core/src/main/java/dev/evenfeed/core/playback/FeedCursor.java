package dev.evenfeed.core.playback;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Evaluates s(t). It holds one piece of the profile in its fields, and moves only when the time leaves it. */
@Internal
public final class FeedCursor {
    private static final double[] ROWS =
            IntStream.range(0, 1024).asDoubleStream().toArray();

    private final FeedProfile profile;
    private int piece;
    private double start;
    private double end;
    private double s0;
    private double s1;
    private double s2;
    private double s3;
    private double s4;
    private double s5;

    /** Whether the feed is constant on this piece, as it is on most. */
    private boolean steady;

    public FeedCursor(FeedProfile profile) {
        this.profile = profile;
        select(0);
    }

    public void moveTo(double timeS) {
        if (timeS >= end || timeS < start) {
            select(profile.pieceAt(timeS, piece));
        }
    }

    public double distance(double timeS) {
        double t = timeS - start;
        return steady ? s1 * t + s0 : ((((s5 * t + s4) * t + s3) * t + s2) * t + s1) * t + s0;
    }

    public double feed(double timeS) {
        double t = timeS - start;
        return steady ? s1 : (((5 * s5 * t + 4 * s4) * t + 3 * s3) * t + 2 * s2) * t + s1;
    }

    /** Writes the distance and the feed of the ticks from {@code firstTick} on into the first {@code count} rows. */
    void fill(long firstTick, double periodS, int count, double[] distances, double[] feeds) {
        moveTo(Period.timeOf(firstTick, periodS));
        if (steady && count <= ROWS.length && Period.timeOf(firstTick + count - 1, periodS) < end) {
            // The same sums as below, in a form that the JIT turns into vector code.
            double first = (double) firstTick;
            double from = start;
            double feed = s1;
            double offset = s0;
            for (int row = 0; row < count; row++) {
                distances[row] = feed * ((first + ROWS[row]) * periodS - from) + offset;
            }
            Arrays.fill(feeds, 0, count, feed);
            return;
        }
        for (int row = 0; row < count; row++) {
            double t = Period.timeOf(firstTick + row, periodS);
            moveTo(t);
            distances[row] = distance(t);
            feeds[row] = feed(t);
        }
    }

    private void select(int index) {
        piece = index;
        start = profile.startS(index);
        end = profile.startS(index + 1);
        s0 = profile.coefficient(index, 0);
        s1 = profile.coefficient(index, 1);
        s2 = profile.coefficient(index, 2);
        s3 = profile.coefficient(index, 3);
        s4 = profile.coefficient(index, 4);
        s5 = profile.coefficient(index, 5);
        steady = s2 == 0 && s3 == 0 && s4 == 0 && s5 == 0;
    }
}
