package dev.evenfeed.core.feed;

import dev.evenfeed.core.Internal;

/** The commanded motion at one time. */
@Internal
public record FeedState(double timeS, double distanceMm, double feed, double acceleration) {
    public FeedState delayedBy(double seconds) {
        return new FeedState(timeS + seconds, distanceMm, feed, acceleration);
    }

    /** The coefficients of the quintic from this state to a later one, lowest power first. A steady feed gives a line. */
    public double[] quinticTo(FeedState next) {
        double time = next.timeS - timeS;
        if (acceleration == 0 && next.acceleration == 0 && next.feed == feed && feed > 0) {
            return new double[] {distanceMm, (next.distanceMm - distanceMm) / time, 0, 0, 0, 0};
        }
        return hermiteTo(next);
    }

    /** The quintic that has both states exactly. Segments of version 2 rest on these very operations. */
    public double[] hermiteTo(FeedState next) {
        double time = next.timeS - timeS;
        double half = acceleration / 2;
        double value = next.distanceMm - distanceMm - time * (feed + time * half);
        double slope = time * (next.feed - feed - 2 * time * half);
        double bend = time * time * (next.acceleration / 2 - half);
        double cube = time * time * time;
        return new double[] {
            distanceMm,
            feed,
            half,
            (10 * value - 4 * slope + bend) / cube,
            (-15 * value + 7 * slope - 2 * bend) / (cube * time),
            (6 * value - 3 * slope + bend) / (cube * time * time)
        };
    }
}
