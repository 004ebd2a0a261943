package dev.evenfeed.core.events;

import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;

/**
 * Finds the ticks at which a profile is at a distance, for distances that never fall.
 *
 * <p>Where the tool stops, a piece starts at that very distance, and its start gives the tick. Solving s(t) there would
 * not do: s is flat to rounding for some time on both sides.
 */
final class ProfileClock {
    private static final int DEGREE = 5;

    private final FeedProfile profile;
    private final Period period;
    private final long lastTick;

    /** The first piece that starts at the distance or beyond it; the piece count stands for the end. */
    private int next;

    /** The first tick at which the tool has reached a place, and the last before it leaves, if that is later. */
    record Stay(long firstTick, long lastTick) {}

    ProfileClock(FeedProfile profile, Period period) {
        this.profile = profile;
        this.period = period;
        lastTick = profile.tickCount(period) - 1;
    }

    Stay at(double distanceMm) {
        while (next < profile.pieceCount() && startMm(next) < distanceMm) {
            next++;
        }
        if (startMm(next) > distanceMm) {
            long tick = passing(distanceMm);
            return new Stay(tick, tick);
        }
        int leaving = next;
        while (leaving < profile.pieceCount() && startMm(leaving + 1) == distanceMm) {
            leaving++;
        }
        if (leaving == profile.pieceCount()) {
            return new Stay(next == leaving ? lastTick : firstTickOf(next), lastTick);
        }
        long lastTickBeforeLeaving = -period.countIn(-profile.startS(leaving));
        return new Stay(firstTickOf(next), Math.max(firstTickOf(next), lastTickBeforeLeaving));
    }

    /** Bisects the ticks of the piece before {@link #next}. */
    private long passing(double distanceMm) {
        long low = firstTickOf(next - 1);
        long high = firstTickOf(next);
        while (low < high) {
            long middle = (low + high) >>> 1;
            if (distanceMm(next - 1, middle) >= distanceMm) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    private double distanceMm(int piece, long tick) {
        double t = Period.timeOf(tick, period.seconds()) - profile.startS(piece);
        double distance = 0;
        for (int power = DEGREE; power >= 0; power--) {
            distance = distance * t + profile.coefficient(piece, power);
        }
        return distance;
    }

    private double startMm(int piece) {
        return piece < profile.pieceCount() ? profile.coefficient(piece, 0) : profile.lengthMm();
    }

    private long firstTickOf(int piece) {
        return Math.min(lastTick, period.countIn(profile.startS(piece)));
    }
}
