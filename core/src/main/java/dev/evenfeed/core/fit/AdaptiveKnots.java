package dev.evenfeed.core.fit;

import dev.evenfeed.core.Doubles;
import dev.evenfeed.core.arclength.ArcLengthTable;
import java.util.List;

/**
 * Chooses knots by the feed error that they leave.
 *
 * <p>A span's error goes with the cube of its width, so a span with error e (in aims) asks for e^(1/3) spans. Knots are
 * re-spaced until all ask for about one. That happens section by section, so that a section that passes keeps its
 * knots while others go on. Where the cube law fails, as on a curve whose speed has noise near the tolerance, failing
 * spans are halved until all pass, and the knots that turn out spare are then removed one by one.
 */
final class AdaptiveKnots {
    /** The sampler's nodes to a span at {@link #TYPICAL_TOLERANCE}; only the first guess depends on it. */
    private static final double NODES_PER_SPAN = 3;

    private static final double TYPICAL_TOLERANCE = 5e-4;

    /** The first guess spends no span on less than this many tolerances of change in the speed. */
    private static final double TOLERANCES_PER_SPAN = 16;

    private static final double LEAST_SHARE = 1e-6;

    /** The cube law is trusted no further than this in one round. */
    private static final double LEAST_DEMAND = 0.3;

    private static final double GREATEST_DEMAND = 6;

    /** After this many rounds a section's count only grows, so that the search ends. */
    private static final int SHRINKING_ROUNDS = 5;

    private static final int SPACING_ROUNDS = 14;

    /** Removal costs some twenty solves a knot, so it runs only where halving has added this much. */
    private static final double GROWTH_WORTH_THINNING = 1.05;

    private AdaptiveKnots() {}

    static Trial fit(PieceProblem problem) {
        Trial trial = problem.attempt(firstGuess(problem));
        if (trial.passes() && trial.spanCount() == PieceProblem.MIN_SPANS) {
            return trial;
        }
        Trial best = trial.passes() ? trial : null;
        Doubles breaks = new Doubles();
        breaks.add(problem.startMm());
        List<Section> sections = SectionLayout.lay(problem, trial.breaks(), demands(trial), breaks);
        boolean moved = true;
        for (int round = 0; moved && round < SPACING_ROUNDS; round++) {
            trial = problem.revise(trial, breaks.toArray());
            if (trial.passes() && (best == null || trial.spanCount() < best.spanCount())) {
                best = trial;
            }
            breaks.drop(breaks.size() - 1);
            moved = false;
            int firstSpan = 0;
            for (Section section : sections) {
                int endSpan = firstSpan + section.spanCount();
                moved |= section.respace(trial, firstSpan, round > 0, round < SHRINKING_ROUNDS, breaks);
                firstSpan = endSpan;
            }
        }
        // The first guess may pass with many spans to spare, so it counts only if it beats what follows.
        if (best != null && best.spanCount() <= GROWTH_WORTH_THINNING * trial.spanCount()) {
            return best;
        }
        Trial halved = problem.halveUntilPassing(trial);
        boolean grew = halved.spanCount() > GROWTH_WORTH_THINNING * trial.spanCount();
        Trial result = grew ? KnotRemoval.thin(problem, halved) : halved;
        return best != null && best.spanCount() < result.spanCount() ? best : result;
    }

    /** How many spans a span with the given error asks for. */
    static double demand(double error) {
        return Math.max(LEAST_DEMAND, Math.min(GREATEST_DEMAND, StrictMath.cbrt(error)));
    }

    private static double[] demands(Trial trial) {
        double[] demands = new double[trial.spanCount()];
        for (int span = 0; span < demands.length; span++) {
            demands[span] = demand(trial.errors()[span]);
        }
        return demands;
    }

    /** The sampler has already found where the speed has detail, so knots start as dense as its nodes. */
    private static double[] firstGuess(PieceProblem problem) {
        ArcLengthTable table = problem.table();
        double[] places = problem.nodeDistances();
        double[] shares = new double[places.length - 1];
        double perNode = StrictMath.cbrt(TYPICAL_TOLERANCE / problem.tolerance()) / NODES_PER_SPAN;
        for (int cell = 0; cell < shares.length; cell++) {
            int node = problem.piece().firstNode() + cell;
            double slope = (Math.abs(table.speedSlope(node)) + Math.abs(table.speedSlope(node + 1))) / 2;
            double change = slope * (table.parameter(node + 1) - table.parameter(node)) / table.speed(node);
            double share = Math.min(perNode, LEAST_SHARE + change / (TOLERANCES_PER_SPAN * problem.tolerance()));
            shares[cell] = places[cell + 1] > places[cell] ? share : 0;
        }
        int count = Math.max(PieceProblem.MIN_SPANS, (int) Knots.sum(shares, 0, shares.length));
        return Knots.equalShares(places, shares, count);
    }
}
