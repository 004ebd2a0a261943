package dev.evenfeed.core.fit;

import dev.evenfeed.core.arclength.ArcLengthTable;

/**
 * The published choice of knots: start from the fewest, place them by the third derivative of u(s), and add more until
 * the fluctuation is within the tolerance.
 *
 * <p>The paper's formulas are not public. Here each span gets an equal share of the integral of |d3u/ds3|^(1/3), and
 * the count grows by a fifth a round. Once only a few spans fail, those alone are halved, since the third derivative
 * does not see what ails them.
 */
final class OfbKnots {
    private static final double GROWTH = 1.2;
    private static final double FEW_FAILING = 0.05;

    /** A tenth of the knots is spread evenly, so that no span is unbounded where the third derivative vanishes. */
    private static final double EVEN_SHARE = 0.1;

    private static final int MAX_GROWTH_ROUNDS = 80;

    private OfbKnots() {}

    static Trial fit(PieceProblem problem) {
        ArcLengthTable table = problem.table();
        int first = problem.piece().firstNode();
        double[] places = problem.nodeDistances();
        int cells = places.length - 1;
        double[] shares = new double[cells];
        for (int cell = 0; cell < cells; cell++) {
            double width = places[cell + 1] - places[cell];
            double step = Math.abs(table.rateSlope(first + cell + 1) - table.rateSlope(first + cell));
            shares[cell] = StrictMath.cbrt(step * width * width);
        }
        double even = Math.max(Double.MIN_NORMAL / Math.ulp(1.0), EVEN_SHARE * Knots.sum(shares, 0, cells));
        for (int cell = 0; cell < cells; cell++) {
            shares[cell] += even * ((places[cell + 1] - places[cell]) / (places[cells] - places[0]));
        }

        Trial trial = problem.attempt(Knots.equalShares(places, shares, PieceProblem.MIN_SPANS));
        for (int round = 0;
                round < MAX_GROWTH_ROUNDS && trial.failingCount() > FEW_FAILING * trial.spanCount();
                round++) {
            trial = problem.attempt(Knots.equalShares(places, shares, (int) Math.ceil(GROWTH * trial.spanCount())));
        }
        return problem.halveUntilPassing(trial);
    }
}
