package dev.evenfeed.core.fit;

import static dev.evenfeed.core.fit.ParameterMap.DEGREE;

import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.arclength.ArcLengthTable;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.CurvePatches;
import dev.evenfeed.core.curve.NurbsCurve;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The pipeline for one block: sample, split, fit the pieces, join them, prove the result. */
final class BlockFitter {
    /** The fit aims this far inside the tolerance, since the proof's bound is a little above the samples. */
    private static final double AIM = 0.99;

    /** A piece whose proof fails is fitted again with twice the samples, aiming lower by this factor. */
    private static final double RETRY_AIM = 0.95;

    private static final int MAX_ATTEMPTS = 6;

    /** Joining two pieces saves at most this many coefficients. */
    private static final int JOINT_SAVING = 3;

    private final FitJob job;
    private final int index;
    private final NurbsCurve curve;
    private final ArcLengthTable table;
    private final List<Piece> pieces;
    private final ParameterMap[] splines;

    /** For each piece, where its proof failed; NaN if it held. */
    private final double[] failuresMm;

    private BlockFitter(FitJob job, int index, NurbsCurve curve, ArcLengthTable table, List<Piece> pieces) {
        this.job = job;
        this.index = index;
        this.curve = curve;
        this.table = table;
        this.pieces = pieces;
        this.splines = new ParameterMap[pieces.size()];
        this.failuresMm = new double[pieces.size()];
    }

    static FittedBlock fit(FitJob job, int index, Block block, @Nullable StoredMap stored, Work work) {
        long clock = System.nanoTime();
        NurbsCurve curve = block.curve().measured();
        ArcLengthTable table = ArcLengthTable.of(CurvePatches.linear(curve), work, job::takeNodes);
        clock = job.clock(FitStage.SAMPLE, clock);

        PieceSplitter splitter = new PieceSplitter(curve, table, job.options().tolerance());
        List<Piece> pieces = splitter.pieces();
        if (pieces.isEmpty()) {
            throw job.failure(index, table, 0, "the curve is too short for double precision; remove it");
        }
        if (stored != null) {
            try {
                double bound = StoredMapCheck.bound(
                        curve, table, stored, splitter.stalls(), job.options().tolerance(), work);
                job.takeCoefficients(stored.map.coefficientCount());
                job.advance(curve.controlPointCount());
                return new FittedBlock(block, stored.map, bound, stored.stalls, true);
            } catch (StoredMapCheck.Rejection rejection) {
                job.rejectStoredMap(index, String.valueOf(rejection.getMessage()));
            } finally {
                clock = job.clock(FitStage.PROVE, clock);
            }
        }
        BlockFitter fitter = new BlockFitter(job, index, curve, table, pieces);
        double[] bounds = new double[pieces.size()];
        for (int attempt = 0; ; attempt++) {
            int current = attempt;
            work.forEach(pieces.size(), piece -> fitter.fitPiece(piece, current));
            ParameterMap map = MapJoiner.join(table, pieces, fitter.splines);
            clock = job.clock(FitStage.FIT, clock);

            work.forEach(pieces.size(), piece -> bounds[piece] = fitter.prove(map, piece));
            clock = job.clock(FitStage.PROVE, clock);
            double bound = 0;
            int counted = 0;
            for (int piece = 0; piece < bounds.length; piece++) {
                bound = Math.max(bound, bounds[piece]);
                counted += fitter.splines[piece].coefficientCount() - JOINT_SAVING;
            }
            if (bound <= job.options().tolerance()) {
                job.takeCoefficients(map.coefficientCount() - counted);
                return new FittedBlock(block, map, bound, splitter.stalls(), false);
            }
            if (attempt + 1 == MAX_ATTEMPTS) {
                throw fitter.unproven();
            }
        }
    }

    private void fitPiece(int number, int attempt) {
        Piece piece = pieces.get(number);
        if (attempt > 0) {
            if (Double.isNaN(failuresMm[number])) {
                return;
            }
            job.takeCoefficients(JOINT_SAVING - splines[number].coefficientCount());
        }
        ParameterMap spline = cubic(piece);
        if (!piece.stalled()) {
            double aim = AIM * job.options().tolerance() * StrictMath.pow(RETRY_AIM, attempt * attempt);
            PieceProblem problem = new PieceProblem(job, index, table, piece, aim, 1 << attempt);
            if (!problem.accepts(spline)) {
                spline = switch (job.options().method()) {
                    case ADAPTIVE -> AdaptiveKnots.fit(problem).spline();
                    case OFB -> OfbKnots.fit(problem).spline();
                };
            }
        }
        splines[number] = spline;
        job.takeCoefficients(spline.coefficientCount() - JOINT_SAVING);
        if (attempt == 0) {
            job.advance((piece.lastNode() - piece.firstNode() + 1.0) / table.nodeCount() * curve.controlPointCount());
        }
    }

    /** The single cubic with the piece's ends and end slopes. In a stall zone the slopes give way to keep it rising. */
    private ParameterMap cubic(Piece piece) {
        double from = table.distance(piece.firstNode());
        double to = table.distance(piece.lastNode());
        double first = table.parameter(piece.firstNode());
        double last = table.parameter(piece.lastNode());
        double lead = (to - from) / 3 * table.rate(piece.firstNode());
        double trail = (to - from) / 3 * table.rate(piece.lastNode());
        if (piece.stalled()) {
            double half = (last - first) / 2;
            double gentler = Math.min(half, Math.min(lead, trail));
            boolean leadIsSteep = lead > trail;
            lead = leadIsSteep ? Math.min(lead, 2 * half - gentler) : gentler;
            trail = leadIsSteep ? gentler : Math.min(trail, 2 * half - gentler);
        }
        double second = Math.min(last, first + lead);
        return new ParameterMap(
                new double[] {from, from, from, from, to, to, to, to},
                new double[] {first, second, Math.max(second, last - trail), last});
    }

    /** The proven bound over the joined map's spans that belong to a piece. */
    private double prove(ParameterMap map, int number) {
        Piece piece = pieces.get(number);
        failuresMm[number] = Double.NaN;
        if (piece.stalled()) {
            return 0;
        }
        FluctuationProof proof = new FluctuationProof(curve, job.options().tolerance());
        double bound = 0;
        int span = Numbers.floorIndex(map.knots, DEGREE, map.coefficientCount(), table.distance(piece.firstNode()));
        for (; map.knots[span] < table.distance(piece.lastNode()); span++) {
            bound = Math.max(bound, proof.bound(map, span));
            if (!(bound <= job.options().tolerance())) {
                failuresMm[number] = map.knots[span];
                break;
            }
        }
        return bound;
    }

    private FitFailedException unproven() {
        double at = Arrays.stream(failuresMm)
                .filter(distance -> !Double.isNaN(distance))
                .findFirst()
                .orElseThrow();
        return job.failure(
                index,
                table,
                at,
                "the bound could not be proven; look for nearly equal knots or extreme weights there, or loosen the"
                        + " tolerance");
    }
}
