package dev.evenfeed.core.curve;

import static dev.evenfeed.core.Numbers.exact;
import static dev.evenfeed.core.Numbers.rounded;
import static dev.evenfeed.core.curve.NurbsCurve.ALL_AXES;
import static dev.evenfeed.core.curve.NurbsCurve.LINEAR_AXES;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Numbers;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks that blocks meet, and passes on those that move. The notes and pauses of the others go to a neighbour. */
@Internal
public final class BlockJoiner {
    private static final double LARGEST_MAX_GAP_MM = 10;

    /** A gap of exactly the limit, written in decimals, must not fail on binary rounding. */
    private static final double GAP_ROUNDING_MM = 1e-10;

    private static final int MAX_EMPTY_BLOCKS_NAMED = 10;

    private final double maxGapMm;
    private final BlockSink sink;
    private final List<String> warnings = new ArrayList<>();
    private final Interlude leftovers = new Interlude();
    private double @Nullable [] reached;
    private int index;
    private int emptyCount;

    /** Held back, since it gets what follows the last move. */
    private @Nullable Block last;

    private int lastIndex;

    /** Allows gaps of {@code maxGapMm} inside or between curves; for rotary axes it is read in degrees. */
    public BlockJoiner(double maxGapMm, BlockSink sink) {
        this.maxGapMm = Numbers.requireWithin("max_gap_mm", maxGapMm, 0, LARGEST_MAX_GAP_MM, "mm");
        this.sink = sink;
    }

    /** Throws {@link InvalidInputException} for a wider gap. */
    public void add(Block block) {
        NurbsCurve curve = block.curve();
        boolean moves = curve.moves(0) || curve.moves(LINEAR_AXES);
        try {
            reached = follow(curve, reached, moves, maxGapMm);
        } catch (InvalidInputException e) {
            throw e.within("blocks[" + index + "].curve");
        }
        requireNotesWithinDwells(block);
        if (moves) {
            if (last != null) {
                sink.add(last, lastIndex);
            }
            last = leftovers.isEmpty() ? block : leftovers.add(block, false).on(block, false);
            lastIndex = index;
            leftovers.clear();
        } else {
            leftovers.add(block, false).add(block, true);
            if (emptyCount++ < MAX_EMPTY_BLOCKS_NAMED) {
                warnings.add(Toolpath.name(index, block.sourceLine().orElse(0)) + " has zero length and was dropped");
            }
        }
        index++;
    }

    /** Passes on the last block, and returns the warnings. Throws {@link InvalidInputException} if nothing moved. */
    public List<String> finish() {
        if (last == null) {
            throw new InvalidInputException("blocks", "the toolpath has zero length; at least one block must move");
        }
        sink.add(
                leftovers.isEmpty()
                        ? last
                        : new Interlude().add(last, true).drain(leftovers).on(last, true),
                lastIndex);
        if (emptyCount > MAX_EMPTY_BLOCKS_NAMED) {
            warnings.add(emptyCount - MAX_EMPTY_BLOCKS_NAMED + " more blocks have zero length and were dropped");
        }
        return warnings;
    }

    /**
     * Checks a curve for gaps and returns where the tool is after it. What does not move leaves the tool where it was,
     * so small gaps around it cannot add up to a large one.
     */
    private static double[] follow(NurbsCurve curve, double @Nullable [] from, boolean moves, double maxGapMm) {
        double[] reached = curve.start();
        if (from != null) {
            requireNoGap(from, reached, maxGapMm, "between the block before and the start of this curve");
            reached = from;
        }
        boolean linearMoves = curve.moves(0);
        int lastMoving = -1;
        for (int span = curve.degree; span < curve.weights.length; span++) {
            double u = curve.knots[span];
            if (u == curve.knots[span + 1]) {
                continue;
            }
            if (u > curve.startParameter() && curve.knots[span - curve.degree] == u) {
                reached = lastMoving < 0 ? reached : endOf(curve, lastMoving);
                requireNoGap(reached, curve.point(u), maxGapMm, "inside the curve at u = " + exact(u));
            }
            boolean linear = curve.movesInSpan(span, 0);
            boolean rotary = curve.movesInSpan(span, LINEAR_AXES);
            if (linearMoves && rotary && !linear) {
                throw new InvalidInputException(
                        "",
                        "from u = " + exact(u) + " to " + exact(curve.knots[span + 1])
                                + " only the rotary axes move; such a stretch must be a block of its own");
            }
            lastMoving = linear || rotary ? span : lastMoving;
        }
        return !moves ? reached : lastMoving + 1 == curve.weights.length ? curve.end() : endOf(curve, lastMoving);
    }

    private void requireNotesWithinDwells(Block block) {
        double[] passedS = new double[2];
        for (int i = 0; i < block.notes().size(); i++) {
            Note note = block.notes().get(i);
            int side = note.afterMove() ? 1 : 0;
            double dwellS = (note.afterMove() ? block.pauseAfterS() : block.pauseBeforeS()).orElse(0);
            if (!(note.afterDwellS() >= passedS[side] && note.afterDwellS() <= dwellS)) {
                throw new InvalidInputException(
                        "blocks[" + index + "].notes[" + i + "].after_dwell_s",
                        "a note comes after " + exact(note.afterDwellS()) + " s of a dwell of " + exact(dwellS)
                                + " s; it must lie within the dwell on its side of the move, and not before the note ahead of it");
            }
            passedS[side] = note.afterDwellS();
        }
    }

    private static double[] endOf(NurbsCurve curve, int span) {
        return curve.derivativesInSpan(span, curve.knots[span + 1], 0)[0];
    }

    private static void requireNoGap(double[] from, double[] to, double maxGapMm, String where) {
        for (int firstAxis = 0; firstAxis < ALL_AXES; firstAxis += LINEAR_AXES) {
            double squared = 0;
            for (int axis = firstAxis; axis < firstAxis + LINEAR_AXES; axis++) {
                double apart = (axis < to.length ? to[axis] : 0) - (axis < from.length ? from[axis] : 0);
                squared += apart * apart;
            }
            if (Math.sqrt(squared) > maxGapMm + GAP_ROUNDING_MM) {
                String unit = firstAxis == 0 ? " mm" : " degrees";
                throw new InvalidInputException(
                        "",
                        "there is a gap of " + rounded(Math.sqrt(squared)) + unit + " " + where + "; at most "
                                + exact(maxGapMm) + unit + " is allowed");
            }
        }
    }
}
