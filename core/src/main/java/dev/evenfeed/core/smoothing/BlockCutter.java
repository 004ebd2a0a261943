package dev.evenfeed.core.smoothing;

import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Note;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.curve.Replacement;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.smoothing.DeviationProof.Deviation;
import dev.evenfeed.core.smoothing.Skeleton.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Cuts a stretch into blocks where the feed changes or something happens, proves each, and gives it its sources. */
final class BlockCutter {
    /** A block of the new toolpath, and the first block of the old one that it stands for. */
    record Placed(Block block, int source) {}

    private final Toolpath toolpath;
    private final Run run;
    private final Skeleton skeleton;
    private final Polyline line;

    BlockCutter(Toolpath toolpath, Run run, Skeleton skeleton) {
        this.toolpath = toolpath;
        this.run = run;
        this.skeleton = skeleton;
        line = skeleton.line;
    }

    /** With no spline the stretch is a line. Empty if some block is not proven to be within the tolerance. */
    Optional<List<Placed>> cut(Stretch stretch, @Nullable CubicSpline spline) {
        List<Placed> blocks = new ArrayList<>();
        int first = stretch.firstKnot();
        for (int knot = first + 1; knot <= stretch.lastKnot(); knot++) {
            if (knot == stretch.lastKnot() || skeleton.kind(knot) != Kind.PLAIN) {
                Optional<Placed> block = block(first, knot, spline);
                if (block.isEmpty()) {
                    return Optional.empty();
                }
                blocks.add(block.get());
                first = knot;
            }
        }
        return Optional.of(blocks);
    }

    private Optional<Placed> block(int firstKnot, int lastKnot, @Nullable CubicSpline spline) {
        double from = skeleton.knots[firstKnot];
        double to = skeleton.knots[lastKnot];
        int firstPiece = line.pieceAt(from);
        int lastPiece = line.pieceBefore(to);
        int first = line.block(firstPiece);
        boolean startsSource =
                from == line.places[firstPiece] && (firstPiece == 0 || line.block(firstPiece - 1) < first);
        int next = lastPiece + 1 == line.pieceCount() ? run.end() : line.block(lastPiece + 1);
        boolean endsSource = to == line.places[lastPiece + 1] && next > line.block(lastPiece);
        // Blocks too tiny for a piece of their own go with the piece before them, or else with the first.
        int firstOwned = from == 0 ? run.first() : first;
        int lastOwned = endsSource ? next - 1 : line.block(lastPiece);

        NurbsCurve curve = spline == null ? straight(from, to) : part(spline, firstKnot, lastKnot);
        Block source = toolpath.blocks().get(first);
        if (spline == null
                && startsSource
                && endsSource
                && firstOwned == lastOwned
                && isSameLine(source.curve(), curve)) {
            return Optional.of(new Placed(source, first));
        }
        Deviation deviation = DeviationProof.between(curve, line.curve(from, to));
        double linearMm = deviation.linearMm() + line.slackMm;
        double rotaryDeg = curve.dimension() > 3 ? deviation.rotaryDeg() + line.slackMm / line.mmPerDegree : 0;
        if (!(linearMm <= run.toleranceMm() && rotaryDeg * line.mmPerDegree <= run.toleranceMm())) {
            return Optional.empty();
        }
        boolean onSource = startsSource && (spline == null || isOnPolyline(firstKnot));
        Block block =
                source.movingAlong(curve).withNotes(notes(firstOwned, first, lastOwned, startsSource, endsSource));
        OptionalDouble pauseS = toolpath.blocks().get(run.first()).pauseBeforeS();
        block = from == 0 && pauseS.isPresent() ? block.withPauseBeforeS(pauseS.getAsDouble()) : block;
        Replacement sources = sources(firstPiece, lastPiece, from, linearMm, rotaryDeg, onSource);
        return Optional.of(new Placed(block.withReplacement(sources), first));
    }

    private NurbsCurve straight(double from, double to) {
        double[] start = line.point(from);
        double[] points = Arrays.copyOf(start, 2 * start.length);
        System.arraycopy(line.point(to), 0, points, start.length, start.length);
        return NurbsCurve.of(1, new double[] {0, 0, to - from, to - from}, start.length, points, new double[0]);
    }

    private NurbsCurve part(CubicSpline spline, int firstKnot, int lastKnot) {
        double from = skeleton.knots[firstKnot];
        double to = skeleton.knots[lastKnot];
        int first = Arrays.binarySearch(spline.breaks, from);
        int last = Arrays.binarySearch(spline.breaks, to);
        double[] points = line.inAxes(spline.pointsBetween(first, last));
        double[] knots = new double[last - first + 7];
        Arrays.setAll(knots, i -> spline.breaks[Math.max(first, Math.min(last, first + i - 3))] - from);
        int dimension = points.length / (last - first + 3);
        if (isOnPolyline(firstKnot)) {
            System.arraycopy(line.point(from), 0, points, 0, dimension);
        }
        if (isOnPolyline(lastKnot)) {
            System.arraycopy(line.point(to), 0, points, points.length - dimension, dimension);
        }
        return NurbsCurve.of(3, knots, dimension, points, new double[0]);
    }

    private boolean isOnPolyline(int knot) {
        return skeleton.kind(knot) == Kind.PIN || skeleton.separates(knot);
    }

    private static boolean isSameLine(NurbsCurve source, NurbsCurve line) {
        return source.degree() == 1 && Arrays.equals(source.coordinates(), line.coordinates());
    }

    /** Notes between two source blocks make a pin, so none lies inside a block but beside one of no length. */
    private List<Note> notes(int first, int firstWithPiece, int last, boolean startsSource, boolean endsSource) {
        List<Note> notes = new ArrayList<>();
        for (int source = first; source <= last; source++) {
            for (Note note : toolpath.blocks().get(source).notes()) {
                boolean atStart = source < firstWithPiece || (source == firstWithPiece && !note.afterMove());
                if (atStart ? startsSource : endsSource) {
                    // A run's only dwell is before its first block, and so before any note that follows that block.
                    boolean ownSide = !atStart || (source == first && !note.afterMove());
                    double dwellS = toolpath.blocks().get(first).pauseBeforeS().orElse(0);
                    notes.add(note.placed(!atStart, ownSide ? note.afterDwellS() : dwellS));
                }
            }
        }
        return notes;
    }

    private Replacement sources(
            int firstPiece, int lastPiece, double from, double linearMm, double rotaryDeg, boolean onSource) {
        int[] pieces = IntStream.rangeClosed(firstPiece, lastPiece)
                .filter(piece -> piece == firstPiece || line.block(piece) != line.block(piece - 1))
                .toArray();
        return new Replacement(
                linearMm,
                rotaryDeg,
                onSource,
                Arrays.stream(pieces)
                        .mapToDouble(piece -> Math.max(0, line.places[piece] - from))
                        .toArray(),
                Arrays.stream(pieces)
                        .map(piece -> toolpath.sourceIndex(line.block(piece)))
                        .toArray(),
                Arrays.stream(pieces)
                        .map(piece -> toolpath.blocks()
                                .get(line.block(piece))
                                .sourceLine()
                                .orElse(0))
                        .toArray());
    }
}
