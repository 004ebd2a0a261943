package dev.evenfeed.core.fit;

/**
 * One attempt at a piece's spline.
 *
 * @param breaks the distinct knots
 * @param errors the sampled fluctuation of each span, as a multiple of the fluctuation aimed at
 */
@SuppressWarnings("ArrayRecordComponent") // Filled in place, and never compared or handed out.
record Trial(double[] breaks, ParameterMap spline, double[] errors) {
    int spanCount() {
        return errors.length;
    }

    int worstSpan() {
        int worst = 0;
        for (int span = 1; span < errors.length; span++) {
            worst = errors[span] > errors[worst] ? span : worst;
        }
        return worst;
    }

    int failingCount() {
        int count = 0;
        for (double error : errors) {
            count += error > 1 ? 1 : 0;
        }
        return count;
    }

    boolean passes() {
        return failingCount() == 0;
    }
}
