package dev.evenfeed.core.planning;

import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.FeedState;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** A planned profile as the states that its quintics join, to be read by time or by distance. Immutable. */
final class Track {
    /** A feed that changes by less than this share from one piece to the next has only been rounded. */
    private static final double SAME_FEED = 1e-9;

    private static final int MAX_ROOT_STEPS = 60;

    final List<FeedState> states = new ArrayList<>();
    private final double[] timesS;
    private final double[] distancesMm;

    /** {@code place} turns the profile's distances into the track's. */
    Track(FeedProfile profile, DoubleUnaryOperator place) {
        for (int piece = 0; piece < profile.pieceCount(); piece++) {
            double[] terms = new double[6];
            for (int power = 0; power < terms.length; power++) {
                terms[power] = profile.coefficient(piece, power);
            }
            double startS = profile.startS(piece);
            states.add(new FeedState(startS, place.applyAsDouble(terms[0]), terms[1], 2 * terms[2]));
            boolean last = piece + 1 == profile.pieceCount();
            double nextMm = last ? profile.lengthMm() : profile.coefficient(piece + 1, 0);
            double nextFeed = last ? 0 : profile.coefficient(piece + 1, 1);
            FeedState end = evaluate(terms, startS, profile.startS(piece + 1));
            boolean even = terms[2] == 0 && terms[3] == 0 && terms[4] == 0 && terms[5] == 0;
            boolean steps = nextFeed > 0 && Math.abs(end.feed() - nextFeed) > SAME_FEED * Math.max(nextFeed, terms[1]);
            if (last || even || steps) {
                states.add(new FeedState(end.timeS(), place.applyAsDouble(nextMm), end.feed(), end.acceleration()));
            }
        }
        timesS = states.stream().mapToDouble(FeedState::timeS).toArray();
        distancesMm = states.stream().mapToDouble(FeedState::distanceMm).toArray();
    }

    double endS() {
        return timesS[timesS.length - 1];
    }

    /** The last state at or before a time, or else the first. */
    int indexAt(double timeS) {
        return Numbers.floorIndex(timesS, 0, timesS.length, timeS);
    }

    FeedState at(double timeS) {
        int index = indexAt(timeS);
        FeedState from = states.get(index);
        return index + 1 == states.size() || timeS == from.timeS()
                ? new FeedState(timeS, from.distanceMm(), from.feed(), from.acceleration())
                : evaluate(from.quinticTo(states.get(index + 1)), from.timeS(), timeS);
    }

    /** The state in which the tool leaves a distance. */
    FeedState leaving(double distanceMm) {
        int index = Numbers.floorIndex(distancesMm, 0, distancesMm.length, distanceMm);
        FeedState from = states.get(index);
        if (index + 1 == states.size() || distanceMm <= from.distanceMm()) {
            return from;
        }
        FeedState to = states.get(index + 1);
        double[] terms = from.quinticTo(to);
        double low = from.timeS();
        double high = to.timeS();
        double timeS = low + (high - low) * (distanceMm - from.distanceMm()) / (to.distanceMm() - from.distanceMm());
        for (int step = 0; step < MAX_ROOT_STEPS; step++) {
            FeedState reached = evaluate(terms, from.timeS(), timeS);
            double excess = reached.distanceMm() - distanceMm;
            if (Math.abs(excess) <= Math.ulp(distanceMm) + Math.abs(reached.feed()) * Math.ulp(timeS)) {
                break;
            }
            low = excess < 0 ? timeS : low;
            high = excess > 0 ? timeS : high;
            double next = timeS - excess / reached.feed();
            timeS = next > low && next < high ? next : (low + high) / 2;
        }
        return evaluate(terms, from.timeS(), timeS);
    }

    /** Adds the states strictly between two times, later by {@code delayS}. */
    void copyTo(Motion motion, double fromS, double toS, double delayS) {
        for (int index = indexAt(fromS); index < states.size() && timesS[index] < toS; index++) {
            if (timesS[index] > fromS) {
                motion.add(states.get(index).delayedBy(delayS));
            }
        }
    }

    private static FeedState evaluate(double[] c, double startS, double timeS) {
        double t = timeS - startS;
        return new FeedState(
                timeS,
                ((((c[5] * t + c[4]) * t + c[3]) * t + c[2]) * t + c[1]) * t + c[0],
                (((5 * c[5] * t + 4 * c[4]) * t + 3 * c[3]) * t + 2 * c[2]) * t + c[1],
                ((20 * c[5] * t + 12 * c[4]) * t + 6 * c[3]) * t + 2 * c[2]);
    }
}
