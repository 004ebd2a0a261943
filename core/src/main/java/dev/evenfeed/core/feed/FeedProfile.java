package dev.evenfeed.core.feed;

import dev.evenfeed.core.Doubles;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Numbers;
import java.util.Arrays;

/** The distance s(t) along a toolpath, in polynomial pieces of degree 5 or less. Immutable. */
public final class FeedProfile {
    /** About three years. It keeps tick numbers exact in a double at the shortest period. */
    private static final double MAX_DURATION_S = 1e8;

    private static final int TERMS = 6;

    /** One more than there are pieces. */
    private final double[] startsS;

    private final double[] coefficients;
    private final double lengthMm;
    private final double endFeedMmPerS;

    private FeedProfile(double[] startsS, double[] coefficients, double lengthMm, double endFeedMmPerS) {
        this.startsS = startsS;
        this.coefficients = coefficients;
        this.lengthMm = lengthMm;
        this.endFeedMmPerS = endFeedMmPerS;
    }

    public double durationS() {
        return startsS[pieceCount()];
    }

    /** The distance covered by the end. */
    public double lengthMm() {
        return lengthMm;
    }

    /** Ticks from t = 0 to the first at or after the end, both counted. */
    public long tickCount(Period period) {
        return Math.max(1, period.countIn(durationS())) + 1;
    }

    @Internal
    public double endFeedMmPerS() {
        return endFeedMmPerS;
    }

    @Internal
    public int pieceCount() {
        return startsS.length - 1;
    }

    @Internal
    public double startS(int piece) {
        return startsS[piece];
    }

    /** The piece that holds a time; quickest if that is {@code hint} or the one after it. */
    @Internal
    public int pieceAt(double timeS, int hint) {
        return Numbers.floorIndexNear(startsS, pieceCount(), timeS, hint);
    }

    /** The coefficient of (t - start) to the given power, 0 to 5. */
    @Internal
    public double coefficient(int piece, int power) {
        return coefficients[TERMS * piece + power];
    }

    @Internal
    public boolean restsOn(int piece) {
        for (int power = 1; power < TERMS; power++) {
            if (coefficient(piece, power) != 0) {
                return false;
            }
        }
        return true;
    }

    /** The same motion for a clock that starts when it is already {@code seconds} under way. */
    @Internal
    public FeedProfile joinedAfter(double seconds) {
        double[] earlier = Arrays.stream(startsS).map(start -> start - seconds).toArray();
        return new FeedProfile(earlier, coefficients, lengthMm, endFeedMmPerS);
    }

    /** Collects pieces in order of time. */
    @Internal
    public static final class Builder {
        private final Doubles startsS = new Doubles();
        private final Doubles coefficients = new Doubles();
        private double timeS;

        /** Starts a piece with the given coefficients, lowest power first. It lasts until the next one starts. */
        public void startPiece(double startS, double... terms) {
            if (startsS.size() > 0 && startsS.last() >= startS) {
                startsS.drop(1);
                coefficients.drop(TERMS);
            }
            startsS.add(startS);
            for (int power = 0; power < TERMS; power++) {
                coefficients.add(power < terms.length ? terms[power] : 0);
            }
        }

        /** Appends a piece of constant acceleration. */
        void add(double durationS, double startMm, double feed, double acceleration) {
            startPiece(timeS, startMm, feed, acceleration / 2);
            timeS += durationS;
            if (!(timeS <= MAX_DURATION_S)) {
                throw new InvalidInputException(
                        "",
                        "at this feed the path takes " + Numbers.rounded(timeS) + " s or more; the limit is "
                                + Numbers.exact(MAX_DURATION_S) + " s");
            }
            if (!Double.isFinite(acceleration)) {
                throw new InvalidInputException(
                        "", "the feed changes in no time at " + Numbers.rounded(startMm) + " mm; space the rows out");
            }
        }

        FeedProfile build(double lengthMm, double endFeedMmPerS) {
            return build(timeS, lengthMm, endFeedMmPerS);
        }

        public FeedProfile build(double durationS, double lengthMm, double endFeedMmPerS) {
            startsS.add(durationS);
            return new FeedProfile(startsS.toArray(), coefficients.toArray(), lengthMm, endFeedMmPerS);
        }
    }
}
