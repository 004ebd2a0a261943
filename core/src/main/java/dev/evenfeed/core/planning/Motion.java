package dev.evenfeed.core.planning;

import dev.evenfeed.core.Doubles;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.FeedState;

/**
 * The commanded motion along one leg, from rest to rest: states that quintics join. Time counts from its start. Two
 * states at one time are a step in the commanded feed.
 */
final class Motion {
    private static final int SIZE = 4;

    /** A motion that ends this share of a period after a tick is at rest by then, to far below rounding. */
    private static final double TICK_ROUNDING = 1e-6;

    /** States are rounded only between pieces shorter than this many periods, where they take most of the bytes. */
    private static final int SHORT_PERIODS = 16;

    /** Rounded times lie on a grid about this much finer than the period. */
    private static final int TIME_STEPS = 4096;

    /** A step of a tick is at least this many grains of the distance, or rounding would show in the feed. */
    private static final double LEAST_GRAINS = 1e5;

    private final Doubles states = new Doubles();
    private final double grainMm;

    /** @param grainMm a power of two to which distances may be rounded, so that segments need fewer bytes; or 0 */
    Motion(double grainMm) {
        this.grainMm = grainMm;
    }

    void add(FeedState state) {
        states.add(state.timeS());
        states.add(state.distanceMm());
        states.add(state.feed());
        states.add(state.acceleration());
    }

    int stateCount() {
        return states.size() / SIZE;
    }

    FeedState state(int index) {
        int at = SIZE * index;
        return new FeedState(states.get(at), states.get(at + 1), states.get(at + 2), states.get(at + 3));
    }

    FeedState last() {
        return state(stateCount() - 1);
    }

    void keepFirst(int count) {
        states.drop(states.size() - SIZE * count);
    }

    double durationS() {
        return states.get(states.size() - SIZE);
    }

    /** The periods until the first tick at which the tool has arrived. */
    long periods(double periodS) {
        return Math.max(1, (long) Math.ceil(durationS() / periodS - TICK_ROUNDING));
    }

    /** Appends this motion from a given tick on, and the rest that follows it. */
    void appendTo(FeedProfile.Builder profile, long firstTick, double periodS) {
        append(profile, 0, firstTick, periodS);
    }

    /** A profile of this motion alone, which is right from {@code firstTick} on. */
    FeedProfile from(long firstTick, double periodS) {
        int first = stateCount() - 1;
        // One period early, since rounding may move a state past the tick.
        while (first > 0 && states.get(SIZE * first) >= (double) (firstTick - 1) * periodS) {
            first--;
        }
        FeedProfile.Builder profile = new FeedProfile.Builder();
        append(profile, first, 0, periodS);
        return profile.build((double) (periods(periodS) + 2) * periodS, last().distanceMm(), 0);
    }

    private void append(FeedProfile.Builder profile, int firstState, long firstTick, double periodS) {
        double startS = (double) firstTick * periodS;
        double nextS = (double) (firstTick + periods(periodS)) * periodS;
        FeedState from = null;
        for (int index = firstState; index < stateCount(); index++) {
            FeedState local = rounded(index, periodS);
            FeedState to = new FeedState(
                    Math.min(nextS, startS + local.timeS()), local.distanceMm(), local.feed(), local.acceleration());
            if (from != null && to.timeS() > from.timeS()) {
                profile.startPiece(from.timeS(), from.quinticTo(to));
            }
            from = to;
        }
        profile.startPiece(Math.min(nextS, startS + durationS()), last().distanceMm());
    }

    /** A state moved along the motion to a round time, with no more digits than the ticks beside it can show. */
    private FeedState rounded(int index, double periodS) {
        FeedState state = state(index);
        if (grainMm == 0 || index == 0 || index + 1 == stateCount() || state.acceleration() == 0) {
            return state;
        }
        double roundPeriodS = Math.scalb(1.0, Math.getExponent(periodS) + 1);
        double grainS = roundPeriodS / TIME_STEPS;
        double beforeS = state.timeS() - states.get(SIZE * (index - 1));
        double afterS = states.get(SIZE * (index + 1)) - state.timeS();
        if (Math.max(beforeS, afterS) > SHORT_PERIODS * periodS
                || Math.min(beforeS, afterS) < 2 * grainS
                || state.feed() * periodS < LEAST_GRAINS * grainMm) {
            return state;
        }
        double timeS = round(state.timeS(), grainS);
        double shift = timeS - state.timeS();
        return new FeedState(
                timeS,
                round(state.distanceMm() + shift * (state.feed() + shift * state.acceleration() / 2), grainMm),
                round(state.feed() + shift * state.acceleration(), grainMm / roundPeriodS),
                round(state.acceleration(), grainMm / roundPeriodS / roundPeriodS));
    }

    /** Adding zero drops the sign of a zero. */
    private static double round(double value, double grain) {
        return Math.rint(value / grain) * grain + 0.0;
    }
}
