package dev.evenfeed.core.fit;

import dev.evenfeed.core.Doubles;
import java.util.Arrays;

/** A run of spans between two knots that stay put. It searches for the fewest spans that pass, one step a round. */
final class Section {
    /** Errors never come out quite equal, so a section gives up spans only with this much to spare. */
    private static final double SHRINK_MARGIN = 1.015;

    /** A section that asks for more than this times its spans gets more at once. */
    private static final double GROW_MARGIN = 1.02;

    /** How often the same number of spans is re-spaced before one is added. */
    private static final int MAX_TRIES = 3;

    /** A span's error also depends on its neighbours, so a full correction overshoots. */
    private static final double DAMPING = 0.7;

    /** A change of count beyond this share is a fresh start, and is not damped. */
    private static final double LARGE_CHANGE = 0.2;

    private int spanCount;
    private int tooFew;
    private int tries;

    Section(int spanCount, int leastSpanCount) {
        this.spanCount = spanCount;
        this.tooFew = leastSpanCount - 1;
    }

    int spanCount() {
        return spanCount;
    }

    /**
     * Appends this section's next knots, and says whether they differ from the trial's.
     *
     * @param settled whether the trial's spacing has been corrected before, so that a failure says the count is too low
     */
    boolean respace(Trial trial, int firstSpan, boolean settled, boolean mayShrink, Doubles breaks) {
        int endSpan = firstSpan + spanCount;
        boolean fails = false;
        for (int span = firstSpan; span < endSpan; span++) {
            fails |= trial.errors()[span] > 1;
        }
        if (!fails && !(mayShrink && spanCount > tooFew + 1)) {
            breaks.add(trial.breaks(), firstSpan + 1, endSpan + 1);
            return false;
        }
        double[] demands = new double[spanCount];
        for (int span = 0; span < spanCount; span++) {
            demands[span] = AdaptiveKnots.demand(trial.errors()[firstSpan + span]);
        }
        double need = Knots.sum(demands, 0, spanCount);
        int count = mayShrink
                ? Math.min(spanCount, Math.max(tooFew + 1, (int) Math.ceil(need * SHRINK_MARGIN)))
                : spanCount;
        if (count == spanCount && !fails) {
            breaks.add(trial.breaks(), firstSpan + 1, endSpan + 1);
            return false;
        }
        if (count == spanCount && (need > GROW_MARGIN * spanCount || ++tries > MAX_TRIES)) {
            tooFew = settled ? spanCount : tooFew;
            count = Math.max(spanCount + 1, (int) Math.ceil(need));
        }
        if (Math.abs(count - spanCount) <= LARGE_CHANGE * count) {
            for (int span = 0; span < spanCount; span++) {
                demands[span] = 1 + DAMPING * (demands[span] - 1);
            }
        }
        double[] places = Arrays.copyOfRange(trial.breaks(), firstSpan, endSpan + 1);
        Knots.appendEqualShares(places, demands, 0, spanCount, count, breaks);
        tries = count == spanCount ? tries : 0;
        spanCount = count;
        return true;
    }
}
