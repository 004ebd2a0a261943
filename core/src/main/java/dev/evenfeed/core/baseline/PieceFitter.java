package dev.evenfeed.core.baseline;

import dev.evenfeed.core.Doubles;
import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.arclength.ArcLengthTable;
import dev.evenfeed.core.curve.CurvePatches;
import dev.evenfeed.core.fit.FitOptions;

/**
 * Covers a toolpath with polynomial pieces, each nearly as long as the tolerance allows, which needs fewer than
 * halving does. The error is sampled, not proven. Pieces shrink toward a stall, and the last one there is straight.
 */
final class PieceFitter {
    /** The same exemption as a map's stall zone has. */
    private static final double STALL_ZONE_MM = 1e-6;

    /** Leaves room for the peak between two samples. */
    private static final double SAMPLING_MARGIN = 0.97;

    /** A piece within this share of its longest is long enough. */
    private static final double WIDTH_SLACK = 0.05;

    private static final double MAX_WIDTH_CHANGE = 4;
    private static final double NARROWEST_ULPS = 8;

    private final int degree;
    private final double tolerance;
    private final long maxStoredNumbers;
    private final Work work;
    private final Doubles startsMm = new Doubles();
    private final Doubles terms = new Doubles();
    private long storedNumbers;

    private PieceFitter(int degree, FitOptions options, Work work) {
        this.degree = degree;
        this.tolerance = SAMPLING_MARGIN * options.tolerance();
        this.maxStoredNumbers = 2L * options.maxCoefficientCount();
        this.work = work;
    }

    /** @throws LimitExceededException if the table would hold more numbers than the largest maps allowed */
    static PieceTable fit(Course course, int degree, FitOptions options, Work work) {
        PieceFitter fitter = new PieceFitter(degree, options, work);
        int[] firstPieces = new int[course.blockCount() + 1];
        for (int block = 0; block < course.blockCount(); block++) {
            fitter.coverBlock(course.measured[block], course.path.startMm(block));
            firstPieces[block + 1] = fitter.startsMm.size();
        }
        return new PieceTable(
                degree + 1, fitter.startsMm.toArray(), fitter.terms.toArray(), firstPieces, fitter.storedNumbers);
    }

    private void coverBlock(CurvePatches patches, double startMm) {
        Ruler ruler = new Ruler(patches, work);
        TrialPiece piece = new TrialPiece(ruler, degree);
        int first = 0;
        for (int next = 1; next <= patches.count(); next++) {
            if (next == patches.count() || breaksAt(ruler.table, next)) {
                if (patches.extent(first) > 0) {
                    double runStartMm = startMm + ruler.table.distance(ruler.table.firstNode(first));
                    coverRun(piece, patches.start(first), patches.start(next), runStartMm);
                }
                first = next;
            }
        }
    }

    /** Whether a derivative that the pieces match jumps at a patch's start, so that no piece should cross it. */
    private boolean breaksAt(ArcLengthTable table, int patch) {
        CurvePatches patches = table.patches();
        int after = table.firstNode(patch);
        double speed = table.speed(after);
        double width = patches.start(patch + 1) - patches.start(patch);
        double slopeJump = Math.abs(table.speedSlope(after) - table.speedSlope(after - 1));
        return patches.extent(patch) == 0
                || patches.extent(patch - 1) == 0
                || Math.abs(speed - table.speed(after - 1)) > tolerance * speed
                || (degree > TrialPiece.CUBIC && slopeJump * width > Math.sqrt(tolerance) * speed);
    }

    private void coverRun(TrialPiece piece, double start, double end, double startMm) {
        // Each end holds s, u and its matched derivatives; a seventh-order piece has two more numbers of its own.
        int numbersPerEnd = degree == TrialPiece.CUBIC ? 3 : 4;
        int numbersPerPiece = degree == TrialPiece.CUBIC ? 3 : 6;
        storedNumbers += numbersPerEnd;
        double width = end - start;
        double distanceMm = startMm;
        for (double from = start; from < end; ) {
            double to = fitLongest(piece, from, end, width);
            if (piece.lengthMm() > 0) {
                // Rounding in the lengths must not put a piece before the last one.
                startsMm.add(startsMm.size() == 0 ? distanceMm : Math.max(distanceMm, startsMm.last()));
                piece.appendTo(terms);
                distanceMm += piece.lengthMm();
            }
            storedNumbers += numbersPerPiece;
            if (storedNumbers > maxStoredNumbers) {
                throw new LimitExceededException("its table needs more than " + maxStoredNumbers + " numbers");
            }
            width = to - from;
            from = to;
        }
    }

    /** Leaves the chosen piece in {@code piece} and returns its end. Each trial narrows a bracket on the width. */
    private double fitLongest(TrialPiece piece, double from, double end, double firstWidth) {
        double narrowest = NARROWEST_ULPS * Math.ulp(Math.max(Math.abs(from), Math.abs(end)));
        double passed = from;
        double failed = Double.POSITIVE_INFINITY;
        double width = Math.max(firstWidth, narrowest);
        while (true) {
            work.checkCancelled();
            double to = Math.min(end, from + width);
            boolean indivisible = width <= narrowest;
            width = to - from;
            piece.fit(from, to);
            double error = piece.fluctuation();
            // The error grows as the width to the power of the degree.
            double room = Math.pow(tolerance / error, 1.0 / degree);
            if (error <= tolerance) {
                if (to == end || room <= 1 + WIDTH_SLACK) {
                    return to;
                }
                passed = to;
            } else if (passed == from && (piece.lengthMm() <= STALL_ZONE_MM || indivisible)) {
                piece.straighten();
                return to;
            } else {
                failed = to;
            }
            if (passed > from && failed - passed <= Math.max(narrowest, WIDTH_SLACK * (passed - from))) {
                piece.fit(from, passed);
                return passed;
            }
            double change = Math.max(1 / MAX_WIDTH_CHANGE, Math.min(MAX_WIDTH_CHANGE, room * (1 - WIDTH_SLACK / 2)));
            width = passed > from && failed <= end
                    ? (passed - from) + (failed - passed) / 2
                    : Math.max(narrowest, width * change);
            if (passed > from && from + width <= passed) {
                return to;
            }
        }
    }
}
