package dev.evenfeed.core.planning;

import dev.evenfeed.core.Doubles;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.FeedState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A change from one measured motion to another along the same path, without a stop.
 *
 * <p>Far from their ends two plans of a path nearly agree. The time at which the tool passes each place is faded from the
 * one's to the other's, with the second delayed by whole ticks so that its own ticks stay as they were measured. The delay is
 * the least with which the fade only ever slows the tool. Each fade is measured, and the first that passes is taken.
 *
 * @param states from the last of the first motion to the first of the second, on the first's clock
 * @param delayTicks by which the second motion comes later on that clock
 */
record Splice(List<FeedState> states, long delayTicks) {
    /** A long fade hides the delay best: one tick in 2048 slows the tool by a thousandth. A short one fits between stops. */
    private static final int[] FADE_TICKS = {2048, 1024, 512, 256, 128, 32, 8};

    private static final int PLACES_FOR_EACH_LENGTH = 12;

    /** Where a limit binds throughout, the fade is tried again slower by about these shares. */
    private static final double[] SLOWINGS = {0, 0.004, 0.016};

    /** Motions that differ more in speed are not alike enough to be worth measuring. */
    private static final double MAX_SPEED_RATIO = 1.1;

    /** So many pieces follow the fade's own shape, however long those of the two motions are. */
    private static final int LEAST_PIECES = 32;

    /** States nearer than this share of a period are one. */
    private static final double NEAREST_PERIODS = 0.01;

    /** Two motions that set out from one stop are a whole number of ticks apart, but for rounding. */
    private static final double TICK_ROUNDING = 1e-6;

    /** The ticks to each side that share a third difference with the fade. */
    static final int MARGIN_TICKS = 4;

    /**
     * Looks for a fade between two distances.
     *
     * @param fromFarEnd whether to try the end at {@code toMm} first
     */
    static Optional<Splice> between(
            Route route, Track first, Track second, double fromMm, double toMm, boolean fromFarEnd) {
        double periodS = route.channels.periodS;
        double earliestS = first.leaving(fromMm).timeS() + MARGIN_TICKS * periodS;
        double latestS = first.leaving(Math.nextDown(toMm)).timeS() - MARGIN_TICKS * periodS;
        for (double slowing : SLOWINGS) {
            for (int ticks : FADE_TICKS) {
                double lengthS = ticks * periodS;
                double playS = latestS - earliestS - lengthS;
                double stepS = Math.max(lengthS / 4, playS / PLACES_FOR_EACH_LENGTH);
                for (int place = 0; place * stepS <= playS; place++) {
                    double startS = earliestS + (fromFarEnd ? playS - place * stepS : place * stepS);
                    Optional<Splice> splice = fade(first, second, startS, lengthS, slowing, periodS)
                            .filter(found -> found.keepsLimits(route, first, second));
                    if (splice.isPresent()) {
                        return splice;
                    }
                }
            }
        }
        return Optional.empty();
    }

    /** Goes over to the second motion's start once the first has ended there, after a rest that keeps them apart. */
    static Splice atRest(Track first, double periodS) {
        long delay = Math.round(first.endS() / periodS) + LimitMonitor.SETTLING_TICKS;
        double distanceMm = first.at(first.endS()).distanceMm();
        return new Splice(
                List.of(
                        new FeedState(first.endS(), distanceMm, 0, 0),
                        new FeedState((double) delay * periodS, distanceMm, 0, 0)),
                delay);
    }

    double startS() {
        return states.get(0).timeS();
    }

    /** On the second motion's own clock. */
    double joinS(double periodS) {
        return states.get(states.size() - 1).timeS() - (double) delayTicks * periodS;
    }

    private static Optional<Splice> fade(
            Track first, Track second, double startS, double lengthS, double slowing, double periodS) {
        List<FeedState> ours = new ArrayList<>();
        List<FeedState> theirs = new ArrayList<>();
        double lead = Double.NEGATIVE_INFINITY;
        for (double timeS : times(first, second, startS, lengthS, periodS)) {
            FeedState own = first.at(timeS);
            FeedState other = second.leaving(own.distanceMm());
            if (!(own.feed() < MAX_SPEED_RATIO * other.feed() && other.feed() < MAX_SPEED_RATIO * own.feed())) {
                return Optional.empty();
            }
            ours.add(own);
            theirs.add(other);
            lead = Math.max(lead, own.timeS() - other.timeS());
        }
        long delay = (long) Math.ceil((lead + slowing * lengthS / 2) / periodS - TICK_ROUNDING);
        List<FeedState> states = new ArrayList<>();
        for (int i = 0; i < ours.size(); i++) {
            double share = i + 1 == ours.size() ? 1 : (ours.get(i).timeS() - startS) / lengthS;
            FeedState state = mix(ours.get(i), theirs.get(i).delayedBy((double) delay * periodS), share, lengthS);
            if (i > 0 && !(state.timeS() > states.get(i - 1).timeS() && state.feed() > 0)) {
                return Optional.empty();
            }
            states.add(state);
        }
        return Optional.of(new Splice(states, delay));
    }

    /** On the first motion's clock: the fade's ends, and where either motion or the fade needs a state. */
    private static double[] times(Track first, Track second, double startS, double lengthS, double periodS) {
        double endS = startS + lengthS;
        Doubles wanted = new Doubles();
        for (int index = first.indexAt(startS); index <= first.indexAt(endS); index++) {
            wanted.add(first.states.get(index).timeS());
        }
        int last = second.indexAt(second.leaving(first.at(endS).distanceMm()).timeS());
        for (int index = second.indexAt(
                        second.leaving(first.at(startS).distanceMm()).timeS());
                index <= last;
                index++) {
            wanted.add(first.leaving(second.states.get(index).distanceMm()).timeS());
        }
        for (int piece = 1; piece < LEAST_PIECES; piece++) {
            wanted.add(startS + lengthS * piece / LEAST_PIECES);
        }
        Doubles times = new Doubles();
        times.add(startS);
        for (double timeS : Arrays.stream(wanted.toArray()).sorted().toArray()) {
            if (Math.min(timeS - times.last(), endS - timeS) > NEAREST_PERIODS * periodS) {
                times.add(timeS);
            }
        }
        times.add(endS);
        return times.toArray();
    }

    /** With the first's time as the variable, the fade's is t + w D, where D is how much later the second passes. */
    private static FeedState mix(FeedState own, FeedState other, double x, double lengthS) {
        double w = x * x * x * (10 + x * (6 * x - 15));
        double slope = 30 * x * x * (1 - x) * (1 - x) / lengthS;
        double bend = 60 * x * (1 - x) * (1 - 2 * x) / (lengthS * lengthS);
        double ratio = own.feed() / other.feed();
        double later = other.timeS() - own.timeS();
        double laterBend = (own.acceleration() - ratio * ratio * other.acceleration()) / other.feed();
        double pace = 1 + w * (ratio - 1) + slope * later;
        double paceSlope = w * laterBend + 2 * slope * (ratio - 1) + bend * later;
        double feed = own.feed() / pace;
        return new FeedState(
                own.timeS() + w * later,
                own.distanceMm(),
                feed,
                (own.acceleration() - feed * paceSlope) / (pace * pace));
    }

    private boolean keepsLimits(Route route, Track first, Track second) {
        double periodS = route.channels.periodS;
        double marginS = (MARGIN_TICKS + 2) * periodS;
        double delayS = (double) delayTicks * periodS;
        double joinS = joinS(periodS);
        Motion motion = new Motion(0);
        motion.add(first.at(Math.max(0, startS() - marginS)));
        first.copyTo(motion, motion.durationS(), startS(), 0);
        states.forEach(motion::add);
        second.copyTo(motion, joinS, joinS + marginS, delayS);
        motion.add(second.at(joinS + marginS).delayedBy(delayS));
        long firstTick = Math.max(0, (long) (startS() / periodS) - MARGIN_TICKS);
        long lastTick = (long) ((joinS + delayS) / periodS) + MARGIN_TICKS;
        FeedProfile profile = motion.from(0, periodS);
        LimitMonitor monitor = new LimitMonitor(route, profile, firstTick, lastTick);
        while (monitor.tick() < lastTick && monitor.next()) {
            if (monitor.isPrimed() && !(monitor.uses[monitor.highest()] <= FeedPlanner.ACCEPTED_USE)) {
                return false;
            }
        }
        return true;
    }
}
