package dev.evenfeed.core.fit;

/** Takes spare knots out of a spline that passes, by trying each. */
final class KnotRemoval {
    private static final int MAX_PASSES = 4;

    /** Each try copies the spline, so the cost is quadratic in the spans of a piece. Larger ones stay as they are. */
    private static final int MAX_SPANS = 4096;

    /** A pass that leaves more than this share of the spans is the last. */
    private static final double LEAST_GAIN = 0.98;

    private KnotRemoval() {}

    static Trial thin(PieceProblem problem, Trial passing) {
        Trial trial = passing;
        for (int pass = 0; pass < MAX_PASSES && trial.spanCount() <= MAX_SPANS; pass++) {
            int before = trial.spanCount();
            for (int knot = 1; knot < trial.spanCount() && trial.spanCount() > PieceProblem.MIN_SPANS; knot++) {
                Trial thinner = problem.revise(trial, without(trial.breaks(), knot));
                if (!thinner.passes() && knot + 1 < trial.spanCount()) {
                    double[] merged = without(trial.breaks(), knot);
                    merged[knot] = (trial.breaks()[knot] + trial.breaks()[knot + 1]) / 2;
                    thinner = problem.revise(trial, merged);
                }
                trial = thinner.passes() ? thinner : trial;
            }
            if (trial.spanCount() > LEAST_GAIN * before) {
                break;
            }
        }
        return trial;
    }

    private static double[] without(double[] breaks, int index) {
        double[] rest = new double[breaks.length - 1];
        System.arraycopy(breaks, 0, rest, 0, index);
        System.arraycopy(breaks, index + 1, rest, index, rest.length - index);
        return rest;
    }
}
