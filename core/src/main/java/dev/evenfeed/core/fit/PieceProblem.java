package dev.evenfeed.core.fit;

import static dev.evenfeed.core.fit.ParameterMap.DEGREE;

import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.arclength.ArcLengthTable;
import java.util.Arrays;

/** The fit of one piece: it turns knots into a measured spline. A method's job is to choose the knots. */
final class PieceProblem {
    /** The ends pin three coefficients each, which takes three spans. */
    static final int MIN_SPANS = 3;

    /** A span of fewer doubles than this has run out of precision. */
    private static final double NARROWEST_ULPS = 16;

    private static final int MAX_HALVING_ROUNDS = 60;

    private final FitJob job;
    private final int block;
    private final ArcLengthTable table;
    private final Piece piece;
    private final SpanParts parts;
    private final SplineSolver solver;
    private final ErrorSampler sampler;

    /** {@code aim} is the sampled fluctuation to stay below, and {@code density} multiplies the samples. */
    PieceProblem(FitJob job, int block, ArcLengthTable table, Piece piece, double aim, int density) {
        this.job = job;
        this.block = block;
        this.table = table;
        this.piece = piece;
        parts = new SpanParts(table, piece, density);
        solver = new SplineSolver(table, piece, job.options().method());
        sampler = new ErrorSampler(table, piece, aim);
    }

    ArcLengthTable table() {
        return table;
    }

    Piece piece() {
        return piece;
    }

    double tolerance() {
        return job.options().tolerance();
    }

    double startMm() {
        return table.distance(piece.firstNode());
    }

    double endMm() {
        return table.distance(piece.lastNode());
    }

    /** The distances of the table's nodes on this piece. */
    double[] nodeDistances() {
        double[] distances = new double[piece.lastNode() - piece.firstNode() + 1];
        Arrays.setAll(distances, node -> table.distance(piece.firstNode() + node));
        return distances;
    }

    /** Whether one cubic meets all six end conditions and the tolerance, as on a straight line. */
    boolean accepts(ParameterMap cubic) {
        MapSpan span = new MapSpan();
        span.load(cubic, DEGREE);
        double width = span.width();
        double rounding = 64 * Numbers.ROUNDOFF * endMm() / width + span.evaluationAllowance();
        for (int end = 0; end < 2; end++) {
            int node = end == 0 ? piece.firstNode() : piece.lastNode();
            double miss = Math.abs(2 * span.halfRateSlope(end) - width * table.rateSlope(node)) * table.speed(node);
            if (!(miss <= Joint.NEGLIGIBLE + rounding)) {
                return false;
            }
        }
        double[] errors = new double[1];
        parts.divide(new double[] {startMm(), endMm()}, 0, 1);
        sampler.measure(cubic, 0, 1, parts, errors);
        return errors[0] <= 1;
    }

    /** Fits and measures the spline with the given distinct knots. */
    Trial attempt(double[] breaks) {
        Trial trial = blank(breaks);
        for (int span = 0; span < trial.spanCount(); span++) {
            requireWide(breaks, span);
        }
        solve(trial, 0, trial.spanCount());
        return trial;
    }

    /** As {@link #attempt}, but it keeps an earlier trial's coefficients and errors wherever the knots are the same. */
    Trial revise(Trial earlier, double[] breaks) {
        Trial trial = blank(breaks);
        double[] old = earlier.breaks();
        // Most revisions change a few knots, so the spans before and after those are copied in bulk.
        int head = Math.max(0, Arrays.mismatch(old, breaks) - 1);
        int end = trial.spanCount();
        int shift = old.length - breaks.length;
        while (end > Math.max(head, head - shift) && old[end - 1 + shift] == breaks[end - 1]) {
            end--;
        }
        keep(earlier, 0, trial, 0, head);
        boolean[] changed = new boolean[end];
        int match = head;
        for (int span = head; span < end; span++) {
            while (old[match] < breaks[span]) {
                match++;
            }
            changed[span] = old[match] != breaks[span] || old[match + 1] != breaks[span + 1];
            if (changed[span]) {
                requireWide(breaks, span);
            } else {
                keep(earlier, match, trial, span, 1);
            }
        }
        keep(earlier, end + shift, trial, end, trial.spanCount() - end);
        for (int from = head; from < end; from++) {
            if (changed[from]) {
                // Changes whose coefficients reach a common span are solved together.
                int to = from + 1;
                for (int span = to; span < Math.min(end, to + 2 * DEGREE); span++) {
                    to = changed[span] ? span + 1 : to;
                }
                solve(trial, from, to);
                from = to;
            }
        }
        return trial;
    }

    private static void keep(Trial earlier, int from, Trial trial, int to, int spanCount) {
        if (spanCount > 0) {
            System.arraycopy(earlier.errors(), from, trial.errors(), to, spanCount);
            System.arraycopy(earlier.spline().coefficients, from, trial.spline().coefficients, to, spanCount + DEGREE);
        }
    }

    /** Halves the failing spans until none is left. */
    Trial halveUntilPassing(Trial start) {
        Trial trial = start;
        for (int round = 0; !trial.passes(); round++) {
            if (round == MAX_HALVING_ROUNDS) {
                throw job.failure(
                        block,
                        table,
                        trial.breaks()[trial.worstSpan()],
                        "adding knots does not bring the fluctuation down; look for nearly equal knots or extreme"
                                + " weights there, or loosen the tolerance");
            }
            trial = revise(trial, Knots.halveFailing(trial));
        }
        return trial;
    }

    private void requireWide(double[] breaks, int span) {
        if (!(breaks[span + 1] - breaks[span] > NARROWEST_ULPS * Math.ulp(breaks[span + 1]))) {
            throw outOfPrecision(breaks[span]);
        }
    }

    private Trial blank(double[] breaks) {
        job.checkTrial(breaks.length);
        double[] knots = new double[breaks.length + 2 * DEGREE];
        Arrays.fill(knots, 0, DEGREE, startMm());
        System.arraycopy(breaks, 0, knots, DEGREE, breaks.length);
        Arrays.fill(knots, DEGREE + breaks.length, knots.length, endMm());
        int spans = breaks.length - 1;
        return new Trial(breaks, new ParameterMap(knots, new double[spans + DEGREE]), new double[spans]);
    }

    /** Finds the coefficients that act on the spans {@code [from, to)}, and measures every span that they reach. */
    private void solve(Trial trial, int from, int to) {
        int firstSpan = Math.max(0, from - DEGREE);
        int endSpan = Math.min(trial.spanCount(), to + DEGREE);
        parts.divide(trial.breaks(), firstSpan, endSpan);
        solver.solve(trial.spline(), from, to + DEGREE, parts);
        int exhausted = sampler.measure(trial.spline(), firstSpan, endSpan, parts, trial.errors());
        if (exhausted >= 0) {
            throw outOfPrecision(trial.breaks()[exhausted]);
        }
    }

    private FitFailedException outOfPrecision(double distanceMm) {
        return job.failure(
                block,
                table,
                distanceMm,
                "the curve's parametric speed changes faster than double precision can follow; merge nearly equal"
                        + " knots there, even out the weights, split the curve, or loosen the tolerance");
    }
}
