package dev.evenfeed.core.curve;

import static dev.evenfeed.core.curve.NurbsCurve.ALL_AXES;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Blocks in order, each starting where the one before it ends. Immutable. */
public final class Toolpath {
    /** One least increment of a usual control, which is what rounding in a program can leave. */
    public static final double DEFAULT_MAX_GAP_MM = 0.001;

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
        Builder toolpath = new Builder(false);
        BlockJoiner joiner = new BlockJoiner(maxGapMm, toolpath);
        blocks.forEach(joiner::add);
        return toolpath.build(joiner.finish());
    }

    /** Hands over the blocks {@code [from, to)}. */
    @Internal
    public void passTo(BlockSink sink, int from, int to) {
        for (int block = from; block < to; block++) {
            sink.add(blocks.get(block), sourceIndexes[block]);
        }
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

    @Internal
    public static String name(int index, int line) {
        return "block " + index + (line > 0 ? " on line " + line : "");
    }

    /** Collects blocks that are known to move and to meet. */
    @Internal
    public static final class Builder implements BlockSink {
        private final List<Block> blocks = new ArrayList<>();
        private final IntStream.Builder sourceIndexes = IntStream.builder();
        private final boolean hasRotaryAxes;

        /** With {@code hasRotaryAxes} the toolpath has them even if none of these blocks does. */
        public Builder(boolean hasRotaryAxes) {
            this.hasRotaryAxes = hasRotaryAxes;
        }

        @Override
        public void add(Block block, int sourceIndex) {
            blocks.add(block);
            sourceIndexes.add(sourceIndex);
        }

        public Toolpath build(List<String> warnings) {
            return new Toolpath(blocks, sourceIndexes.build().toArray(), warnings, hasRotaryAxes);
        }
    }
}
