package dev.evenfeed.core.planning;

import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.Work;
import java.util.BitSet;

/**
 * Finds the fastest speed spline of a leg, a window at a time, so that time and memory stay linear.
 *
 * <p>A window is solved with its ends free and a margin to each side. The best speed at a place depends only on what
 * lies within braking distance, so neighbouring windows agree inside the margins, and are faded into each other there.
 */
final class SpeedOptimiser {
    private static final int WINDOW_SPANS = 768;

    /** Spans follow the machine's time scales, so a braking distance is a few dozen of them on any machine. */
    private static final int MARGIN_SPANS = 64;

    private static final int FADE_SPANS = 24;

    /** Mending goes this far beyond what was measured, since the ticks will fall elsewhere next time. */
    private static final double MEND_MARGIN = 1.01;

    private static final double MAX_TIGHTENING = 4;

    final SpeedSpline spline;
    private final SpeedEstimate estimate;
    private final ConstraintWriter writer;
    private final Work work;
    private final BitSet stale = new BitSet();
    private final double[] wanted;
    private int solvedTo;

    SpeedOptimiser(Stations stations, SpeedEstimate estimate, Work work) {
        this.estimate = estimate;
        this.work = work;
        spline = new SpeedSpline(stations, Grid.nodes(stations, estimate));
        writer = new ConstraintWriter(stations, estimate, spline);
        wanted = new double[writer.tightening.length];
        stale.set(0, spline.spanCount());
    }

    /** Notes that a gauge read {@code use} times its limit between two distances. */
    void tighten(Gauge gauge, double use, double fromMm, double toMm) {
        // The cap is on the square of the speed.
        double factor = Math.min(MAX_TIGHTENING, MEND_MARGIN * (gauge.order() == 1 ? use * use : use));
        int span = Numbers.floorIndex(spline.distances, 0, spline.spanCount(), fromMm);
        for (; span < spline.spanCount() && spline.distances[span] <= toMm; span++) {
            int at = ConstraintWriter.KINDS * span + gauge.constraint();
            wanted[at] = Math.max(wanted[at], factor);
            stale.set(span);
        }
    }

    /** Solves whatever has not been solved yet, or has been tightened since. */
    void solve() {
        for (int at = 0; at < wanted.length; at++) {
            // What has been mended before answers more weakly than the model says, so the second step is doubled.
            double factor = Math.max(1, wanted[at]);
            writer.tightening[at] *= writer.tightening[at] == 1 ? factor : factor * factor;
            wanted[at] = 0;
        }
        int count = spline.spanCount();
        for (int next = stale.nextSetBit(0); next >= 0; ) {
            int from = solvedTo < count ? next : Math.max(0, next - MARGIN_SPANS);
            int limit = count - from < WINDOW_SPANS + 2 * MARGIN_SPANS ? count : from + WINDOW_SPANS;
            int last = stale.previousSetBit(limit - 1);
            int to = solvedTo < count ? limit : Math.min(count, last + 1 + MARGIN_SPANS);
            solveWindow(from, to);
            next = stale.nextSetBit(last + 1);
        }
        stale.clear();
    }

    /** Replaces the coefficients {@code [from, to)}, and fades into those beyond. */
    private void solveWindow(int from, int to) {
        int count = spline.spanCount();
        int firstSpan = from - FADE_SPANS - MARGIN_SPANS < 2 ? 0 : from - FADE_SPANS - MARGIN_SPANS;
        int endSpan = to + FADE_SPANS + MARGIN_SPANS > count - 2 ? count : to + FADE_SPANS + MARGIN_SPANS;
        int offset = spline.firstCoefficient(firstSpan);
        int size = spline.firstCoefficient(endSpan - 1) + 3 - offset;
        int firstFree = offset == 0 ? 1 : 0;
        int endFree = offset + size == count ? size - 1 : size;
        double[] guess = new double[size];
        double[] timeWeights = new double[size];
        for (int i = firstFree; i < endFree; i++) {
            int span = offset + i;
            double speed = estimate.at((spline.distances[span] + spline.distances[span + 1]) / 2);
            guess[i] = speed * speed;
            // A coefficient stands for a third of the spans that it acts on. A ramp takes three times its length at top
            // speed.
            for (int other = span - 1; other <= span + 1; other++) {
                timeWeights[i] += spline.isRamp(other)
                        ? 3 * spline.width(other) / Math.sqrt(spline.tie(other, span)) + spline.width(span) / 3
                        : spline.width(other) / 3;
            }
        }
        new InteriorPoint(writer.write(firstSpan, endSpan), guess, timeWeights, offset, firstFree, endFree).solve(work);

        // Where the window reaches an end of the leg it is right all the way there, and needs no fade.
        int first = firstSpan == 0 ? 1 : from - FADE_SPANS;
        int end = endSpan == count ? count - 1 : to + FADE_SPANS;
        for (int i = first; i < end; i++) {
            int before = firstSpan > 0 ? from - i : 0;
            int after = endSpan < count && i < solvedTo ? i - to + 1 : 0;
            double x = 1 - Math.max(0, Math.max(before, after)) / (FADE_SPANS + 1.0);
            spline.coefficients[i] += x * x * (3 - 2 * x) * (guess[i - offset] - spline.coefficients[i]);
        }
        solvedTo = Math.max(solvedTo, to);
    }
}
