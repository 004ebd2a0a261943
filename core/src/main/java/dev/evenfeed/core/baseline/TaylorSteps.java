package dev.evenfeed.core.baseline;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FittedToolpath;

/** The error of each step of Taylor interpolation, measured as {@link Comparison} does. */
@Internal
public final class TaylorSteps {
    /** Hears of the measured steps, in order. */
    public interface Listener {
        /** The step to a commanded distance had this relative error of its arc length. */
        void stepped(double distanceMm, double error);
    }

    private TaylorSteps() {}

    public static void firstOrder(
            FittedToolpath path, FeedProfile profile, Period period, Work work, Listener listener) {
        StepMeter.measure(new FirstOrderTaylor(new Course(path), profile, period), profile, period, work, listener);
    }

    public static void secondOrder(
            FittedToolpath path, FeedProfile profile, Period period, Work work, Listener listener) {
        StepMeter.measure(new SecondOrderTaylor(path, profile, period), profile, period, work, listener);
    }
}
