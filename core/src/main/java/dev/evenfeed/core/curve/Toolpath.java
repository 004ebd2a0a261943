package dev.evenfeed.core.curve;

import static dev.evenfeed.core.Numbers.exact;
import static dev.evenfeed.core.Numbers.rounded;
import static dev.evenfeed.core.curve.NurbsCurve.ALL_AXES;
import static dev.evenfeed.core.curve.NurbsCurve.LINEAR_AXES;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Blocks in order, each starting where the one before it ends. Immutable. */
public final class Toolpath {
    /** One least increment of a usual control, which is what rounding in a program can leave. */
    public static final double DEFAULT_MAX_GAP_MM = 0.001;

    private static final double LARGEST_MAX_GAP_MM = 10;

    /** A gap of exactly the limit, written in decimals, must not fail on binary rounding. */
    private static final double GAP_ROUNDING_MM = 1e-10;

    private static final int MAX_EMPTY_BLOCKS_NAMED = 10;

    private final List<Block> blocks;
    private final int[] sourceIndexes;
    private final List<String> warnings;
    private final boolean hasRotaryAxes;

    private Toolpath(List<Block> blocks, int[] sourceIndexes, List<String> warnings, boolean hadRotaryAxes) {
        this.blocks = List.copyOf(blocks);
        this.sourceIndexes = sourceIndexes;
        this.warnings = List.copyOf(warnings);
        this.hasRotaryAxes = hadRotaryAxes || blocks.stream().anyMatch(block -> block.curve().dimension == ALL_AXES);
    }

    /** As {@link #of(List, double)} with {@link #DEFAULT_MAX_GAP_MM}. */
    public static Toolpath of(List<Block> blocks) {
        return of(blocks, DEFAULT_MAX_GAP_MM);
    }

    /**
     * Joins blocks, and drops those that do not move with a warning. Their notes and pauses go to a neighbour.
     *
     * @param maxGapMm the widest gap allowed inside or between curves; for rotary axes it is read in degrees
     * @throws InvalidInputException if there is a wider gap, or nothing moves
     */
    public static Toolpath of(List<Block> blocks, double maxGapMm) {
        Numbers.requireWithin("max_gap_mm", maxGapMm, 0, LARGEST_MAX_GAP_MM, "mm");
        List<Block> kept = new ArrayList<>();
        int[] sourceIndexes = new int[blocks.size()];
        List<String> warnings = new ArrayList<>();
        Interlude leftovers = new Interlude();
        double[] reached = null;
        int index = 0;
        for (Block block : blocks) {
            NurbsCurve curve = block.curve();
            boolean moves = curve.moves(0) || curve.moves(LINEAR_AXES);
            try {
                reached = follow(curve, reached, moves, maxGapMm);
            } catch (InvalidInputException e) {
                throw e.within("blocks[" + index + "].curve");
            }
            requireNotesWithinDwells(block, index);
            if (moves) {
                sourceIndexes[kept.size()] = index;
                kept.add(
                        leftovers.isEmpty()
                                ? block
                                : leftovers.add(block, false).on(block, false));
                leftovers.clear();
            } else {
                leftovers.add(block, false).add(block, true);
                if (warnings.size() < MAX_EMPTY_BLOCKS_NAMED) {
                    warnings.add(name(index, block.sourceLine().orElse(0)) + " has zero length and was dropped");
                }
            }
            index++;
        }
        if (kept.isEmpty()) {
            throw new InvalidInputException("blocks", "the toolpath has zero length; at least one block must move");
        }
        if (!leftovers.isEmpty()) {
            Block last = kept.remove(kept.size() - 1);
            kept.add(new Interlude().add(last, true).drain(leftovers).on(last, true));
        }
        int unnamed = blocks.size() - kept.size() - warnings.size();
        if (unnamed > 0) {
            warnings.add(unnamed + " more blocks have zero length and were dropped");
        }
        return new Toolpath(kept, Arrays.copyOf(sourceIndexes, kept.size()), warnings, false);
    }

    /**
     * This toolpath with other blocks, which must move and meet.
     *
     * @param sourceIndexes for each block, that of the first source block that it stands for
     */
    @Internal
    public Toolpath reshaped(List<Block> others, int[] sourceIndexes, List<String> moreWarnings) {
        List<String> all = new ArrayList<>(warnings);
        all.addAll(moreWarnings);
        return new Toolpath(others, sourceIndexes.clone(), all, hasRotaryAxes);
    }

    /** The blocks from {@code first} on, with another in its place. They keep their source indexes and the axes. */
    @Internal
    public Toolpath startingWith(int first, Block block, List<String> moreWarnings) {
        List<Block> rest = new ArrayList<>(blocks.subList(first, blocks.size()));
        rest.set(0, block);
        return reshaped(rest, Arrays.copyOfRange(sourceIndexes, first, blocks.size()), moreWarnings);
    }

    /** The blocks that move. */
    public List<Block> blocks() {
        return blocks;
    }

    /** The place that {@code blocks().get(block)} had among the blocks given; after smoothing, its first source. */
    public int sourceIndex(int block) {
        return sourceIndexes[block];
    }

    /** A block as messages name it: by its place among the blocks given, and its line if it has one. */
    @Internal
    public String name(int block) {
        return name(sourceIndexes[block], blocks.get(block).sourceLine().orElse(0));
    }

    /** As {@link #sourceIndex(int)}, but for a smoothed block that of the source which it stands for at a parameter. */
    @Internal
    public int sourceIndex(int block, double u) {
        return blocks.get(block)
                .replacement()
                .map(sources -> sources.sourceIndex(sources.sourceAt(u)))
                .orElse(sourceIndexes[block]);
    }

    /** The line that a block stands for at a parameter, or 0 if it has none. */
    @Internal
    public int sourceLine(int block, double u) {
        Optional<Replacement> sources = blocks.get(block).replacement();
        return sources.isPresent()
                ? sources.get().sourceLine(sources.get().sourceAt(u))
                : blocks.get(block).sourceLine().orElse(0);
    }

    /** As {@link #name(int)}, and likewise by the source at a parameter. */
    @Internal
    public String name(int block, double u) {
        return blocks.get(block)
                .replacement()
                .map(sources -> name(sourceIndex(block, u), sources.sourceLine(sources.sourceAt(u))))
                .orElseGet(() -> name(block));
    }

    /** The dwell between a block and the one before it, if any is asked for; for the block count, at the end. */
    @Internal
    public OptionalDouble pauseAtS(int block) {
        return Interlude.sum(
                block > 0 ? blocks.get(block - 1).pauseAfterS() : OptionalDouble.empty(),
                block < blocks.size() ? blocks.get(block).pauseBeforeS() : OptionalDouble.empty());
    }

    /** As {@link #pauseAtS}, with the notes there. */
    @Internal
    public Interlude interludeAt(int block) {
        Interlude interlude = new Interlude();
        if (block > 0) {
            interlude.add(blocks.get(block - 1), true);
        }
        return block < blocks.size() ? interlude.add(blocks.get(block), false) : interlude;
    }

    public List<String> warnings() {
        return warnings;
    }

    /** Whether any block has a, b and c. In a block without them they are zero. */
    public boolean hasRotaryAxes() {
        return hasRotaryAxes;
    }

    /**
     * Checks a curve for gaps and returns where the tool is after it. What does not move leaves the tool where it was,
     * so small gaps around it cannot add up to a large one.
     */
    private static double[] follow(NurbsCurve curve, double @Nullable [] from, boolean moves, double maxGapMm) {
        double[] reached = curve.point(curve.startParameter());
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
        return moves ? endOf(curve, lastMoving) : reached;
    }

    private static void requireNotesWithinDwells(Block block, int index) {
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

    private static String name(int index, int line) {
        return "block " + index + (line > 0 ? " on line " + line : "");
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
