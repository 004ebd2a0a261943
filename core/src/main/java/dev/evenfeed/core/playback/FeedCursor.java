package dev.evenfeed.core.playback;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.feed.FeedProfile;

/** Evaluates s(t). It holds one piece of the profile in its fields, and moves only when the time leaves it. */
@Internal
public final class FeedCursor {
    private final FeedProfile profile;
    private int piece;
    private double start;
    private double end;
    private double s0;
    private double s1;
    private double s2;
    private double s3;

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
        return ((s3 * t + s2) * t + s1) * t + s0;
    }

    public double feed(double timeS) {
        double t = timeS - start;
        return (3 * s3 * t + 2 * s2) * t + s1;
    }

    private void select(int index) {
        piece = index;
        start = profile.startS(index);
        end = profile.startS(index + 1);
        s0 = profile.coefficient(index, 0);
        s1 = profile.coefficient(index, 1);
        s2 = profile.coefficient(index, 2);
        s3 = profile.coefficient(index, 3);
    }
}
