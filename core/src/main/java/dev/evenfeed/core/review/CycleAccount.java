package dev.evenfeed.core.review;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.events.LoadedTool;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.planning.Slowdown;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Where a motion's time goes. Each period is booked once: to rapids, to dwells, to the cuts at their programmed feed, or to a
 * {@link Slowdown}.
 *
 * <p>What the axes' speeds and the curves explain at the place itself is theirs. The rest is braking and speeding up, and goes
 * to the cause at the bottom of its dip in the feed.
 */
@Internal
public final class CycleAccount implements MotionWalk.Observer {
    /** Further tools are counted together under this name. */
    public static final String OTHER_TOOLS = "Others";

    private static final int MOST_TOOLS = 100;

    /** A shorter rest is the tool waiting for a tick to start on. */
    private static final int LEAST_DWELL_PERIODS = 3;

    /** The times of one tool, or of all. */
    public static final class Times {
        public double cutS;
        public double rapidS;
        public double dwellS;

        /** The cuts at their programmed feed. */
        public double programmedCutS;

        public double totalS() {
            return cutS + rapidS + dwellS;
        }
    }

    private enum Trend {
        FALLING,
        LEVEL,
        RISING
    }

    private final double periodS;
    private final SlowStretches stretches;
    private final LoadedTool tool = new LoadedTool();
    private final Map<String, Times> tools = new LinkedHashMap<>();
    private final Losses losses = new Losses();
    private Times current = new Times();
    private Trend trend = Trend.RISING;
    private Slowdown cause = Slowdown.PROGRAM_STOP;
    private double brakingS;
    private double lastMm;
    private double lastFeed;
    private boolean lastWasCut;
    private long restPeriods;
    private double linearCutMm;
    private double linearCutS;
    private double linearProgrammedS;

    public CycleAccount(Period period, long tickCount) {
        periodS = period.seconds();
        stretches = new SlowStretches(periodS, tickCount);
        tools.put(tool.name(), current);
    }

    @Override
    public void step(Step step) {
        if (step.lengthMm == 0) {
            restPeriods += step.periods;
        } else {
            bookRest();
        }
        followDip(step);
        if (step.lengthMm > 0) {
            bookMove(step);
        }
        stretches.add(step, trend == Trend.FALLING);
    }

    @Override
    public void event(Event event, Step at) {
        tool.follow(event);
        Times loaded = tools.computeIfAbsent(
                tools.size() < MOST_TOOLS || tools.containsKey(tool.name()) ? tool.name() : OTHER_TOOLS,
                name -> new Times());
        if (loaded != current) {
            bookRest();
            current = loaded;
        }
    }

    /** Books what is still open. Call it after the last step. */
    public void finish() {
        bookRest();
        lose(Slowdown.PROGRAM_STOP, brakingS);
        brakingS = 0;
        stretches.close();
        tools.values().removeIf(times -> times.totalS() == 0);
    }

    public Times total() {
        Times total = new Times();
        for (Times times : tools.values()) {
            total.cutS += times.cutS;
            total.rapidS += times.rapidS;
            total.dwellS += times.dwellS;
            total.programmedCutS += times.programmedCutS;
        }
        return total;
    }

    /** In the order of their first use. The time before any tool is loaded has the empty name. */
    public Map<String, Times> byTool() {
        return tools;
    }

    public double lostS(Slowdown slowdown) {
        return losses.of(slowdown);
    }

    /** Over the cuts that move x, y or z; NaN without any. */
    public double meanFeedMmPerS() {
        return linearCutMm / linearCutS;
    }

    /** Likewise, had they kept their programmed feeds. */
    public double meanProgrammedMmPerS() {
        return linearCutMm / linearProgrammedS;
    }

    /** Those that lose the most come first. */
    public List<SlowStretch> slowestStretches() {
        return stretches.slowest();
    }

    /** A dip has its bottom where the feed stops falling, and a level stretch has one where it starts to rise. */
    private void followDip(Step step) {
        double feed = step.feedMmPerS();
        Trend next = feed < lastFeed ? Trend.FALLING : feed > lastFeed ? Trend.RISING : Trend.LEVEL;
        if (next != trend && (trend == Trend.FALLING || next == Trend.RISING)) {
            cause = step.causeAt(lastMm, lastFeed);
            lose(cause, brakingS);
            brakingS = 0;
        }
        trend = next;
        lastFeed = feed;
        lastMm = step.distanceMm();
    }

    private void bookMove(Step step) {
        lastWasCut = step.cutS > 0;
        current.rapidS += periodS - step.cutS;
        current.cutS += step.cutS;
        double programmedS = Math.min(step.cutS, step.allowed.programmedS);
        double withinAxesS = Math.min(step.cutS, step.allowed.withinAxesS);
        double withinCurvesS = Math.min(step.cutS, step.allowed.withinCurvesS);
        current.programmedCutS += programmedS;
        lose(Slowdown.AXIS_SPEED, withinAxesS - programmedS);
        lose(Slowdown.CURVE, withinCurvesS - withinAxesS);
        if (trend == Trend.FALLING) {
            brakingS += step.cutS - withinCurvesS;
        } else {
            lose(cause, step.cutS - withinCurvesS);
        }
        if (!step.rotaryOnly) {
            linearCutMm += step.allowed.cutMm;
            linearCutS += step.cutS;
            linearProgrammedS += programmedS;
        }
    }

    private void bookRest() {
        double restS = (double) restPeriods * periodS;
        if (restPeriods >= LEAST_DWELL_PERIODS) {
            current.dwellS += restS;
        } else if (lastWasCut) {
            current.cutS += restS;
            lose(cause, restS);
        } else {
            current.rapidS += restS;
        }
        restPeriods = 0;
    }

    private void lose(Slowdown slowdown, double seconds) {
        losses.add(slowdown, seconds);
        stretches.blame(slowdown, seconds);
    }
}
