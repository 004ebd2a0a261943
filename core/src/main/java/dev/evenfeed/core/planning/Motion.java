package dev.evenfeed.core.planning;

import dev.evenfeed.core.Doubles;
import dev.evenfeed.core.feed.FeedProfile;

/** The commanded motion along one leg, from rest to rest: states that quintics join. Time counts from its start. */
final class Motion {
    private static final int SIZE = 4;

    /** A motion that ends this share of a period after a tick is at rest by then, to far below rounding. */
    private static final double TICK_ROUNDING = 1e-6;

    private final Doubles states = new Doubles();

    void add(double timeS, double distanceMm, double feed, double acceleration) {
        states.add(timeS);
        states.add(distanceMm);
        states.add(feed);
        states.add(acceleration);
    }

    double durationS() {
        return states.get(states.size() - SIZE);
    }

    /** The periods until the first tick at which the tool has arrived. */
    long periods(double periodS) {
        return Math.max(1, (long) Math.ceil(durationS() / periodS - TICK_ROUNDING));
    }

    /** The same motion, taking {@code factor} times as long. */
    Motion slowed(double factor) {
        Motion slower = new Motion();
        for (int at = 0; at < states.size(); at += SIZE) {
            slower.add(
                    states.get(at) * factor,
                    states.get(at + 1),
                    states.get(at + 2) / factor,
                    states.get(at + 3) / (factor * factor));
        }
        return slower;
    }

    /** Appends this motion from a given tick on, and the rest that follows it. */
    void appendTo(FeedProfile.Builder profile, long firstTick, double periodS) {
        double startS = (double) firstTick * periodS;
        double nextS = (double) (firstTick + periods(periodS)) * periodS;
        for (int at = 0; at + SIZE < states.size(); at += SIZE) {
            double time = states.get(at + SIZE) - states.get(at);
            double from = states.get(at + 1);
            double feed = states.get(at + 2);
            double half = states.get(at + 3) / 2;
            double value = states.get(at + SIZE + 1) - from - time * (feed + time * half);
            double slope = time * (states.get(at + SIZE + 2) - feed - 2 * time * half);
            double bend = time * time * (states.get(at + SIZE + 3) / 2 - half);
            double pieceS = Math.min(nextS, startS + states.get(at));
            if (half == 0 && slope == 0 && bend == 0 && feed > 0) {
                profile.startPiece(pieceS, from, (states.get(at + SIZE + 1) - from) / time);
            } else {
                double cube = time * time * time;
                profile.startPiece(
                        pieceS,
                        from,
                        feed,
                        half,
                        (10 * value - 4 * slope + bend) / cube,
                        (-15 * value + 7 * slope - 2 * bend) / (cube * time),
                        (6 * value - 3 * slope + bend) / (cube * time * time));
            }
        }
        profile.startPiece(Math.min(nextS, startS + durationS()), states.get(states.size() - SIZE + 1));
    }
}
