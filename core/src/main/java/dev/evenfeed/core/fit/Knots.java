package dev.evenfeed.core.fit;

import dev.evenfeed.core.Doubles;

/** Ways to lay out the distinct knots of a piece. */
final class Knots {
    /** A span this much wider than the next spills its error there, where no halving removes it. */
    private static final double DWARFING_RATIO = 6;

    private Knots() {}

    /** Knots that give each of {@code count} spans an equal share, where interval i of {@code places} holds shares[i]. */
    static double[] equalShares(double[] places, double[] shares, int count) {
        Doubles breaks = new Doubles();
        breaks.add(places[0]);
        appendEqualShares(places, shares, 0, shares.length, count, breaks);
        return breaks.toArray();
    }

    /** As {@link #equalShares} over the intervals {@code [from, to)}, appending the end of each new span. */
    static void appendEqualShares(double[] places, double[] shares, int from, int to, int count, Doubles breaks) {
        double each = sum(shares, from, to) / count;
        int interval = from;
        double passed = 0;
        for (int knot = 1; knot < count; knot++) {
            double wanted = knot * each;
            while (interval + 1 < to && passed + shares[interval] <= wanted) {
                passed += shares[interval++];
            }
            double part = Math.min(1, (wanted - passed) / shares[interval]);
            breaks.add(places[interval] + part * (places[interval + 1] - places[interval]));
        }
        breaks.add(places[to]);
    }

    /** A trial's knots, with one more in the middle of each span that fails, or that dwarfs a failing neighbour. */
    static double[] halveFailing(Trial trial) {
        double[] old = trial.breaks();
        Doubles breaks = new Doubles();
        for (int span = 0; span < trial.spanCount(); span++) {
            breaks.add(old[span]);
            boolean halve = trial.errors()[span] > 1;
            for (int other = Math.max(0, span - 1); other <= Math.min(trial.spanCount() - 1, span + 1); other++) {
                halve |= trial.errors()[other] > 1
                        && old[span + 1] - old[span] > DWARFING_RATIO * (old[other + 1] - old[other]);
            }
            if (halve) {
                breaks.add((old[span] + old[span + 1]) / 2);
            }
        }
        breaks.add(old[trial.spanCount()]);
        return breaks.toArray();
    }

    static double sum(double[] values, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += values[i];
        }
        return sum;
    }
}
