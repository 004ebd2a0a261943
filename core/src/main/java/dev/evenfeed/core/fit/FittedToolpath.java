package dev.evenfeed.core.fit;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.curve.Toolpath;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** A toolpath with a proven map for each of its blocks. Immutable. */
public final class FittedToolpath {
    private final Toolpath toolpath;
    private final List<FittedBlock> blocks;
    private final double[] startsMm;
    private final List<String> warnings;
    private final long fitNanos;
    private final Map<FitStage, Duration> stageTimes;

    FittedToolpath(
            Toolpath toolpath,
            List<FittedBlock> blocks,
            List<String> warnings,
            long fitNanos,
            Map<FitStage, Duration> stageTimes) {
        this.toolpath = toolpath;
        this.blocks = List.copyOf(blocks);
        this.warnings = List.copyOf(warnings);
        this.fitNanos = fitNanos;
        this.stageTimes = stageTimes;
        startsMm = new double[blocks.size() + 1];
        for (int block = 0; block < blocks.size(); block++) {
            startsMm[block + 1] = startsMm[block] + blocks.get(block).lengthMm();
        }
    }

    /** Consecutive pieces of one toolpath, as one. It has their fits' times, and none of their warnings. */
    @Internal
    public static FittedToolpath join(List<FittedToolpath> pieces) {
        Toolpath.Builder toolpath = new Toolpath.Builder(pieces.get(0).toolpath.hasRotaryAxes());
        List<FittedBlock> blocks = new ArrayList<>();
        Map<FitStage, Duration> stageTimes = new EnumMap<>(FitStage.class);
        for (FittedToolpath piece : pieces) {
            piece.toolpath.passTo(toolpath, 0, piece.blocks.size());
            blocks.addAll(piece.blocks);
            piece.stageTimes.forEach((stage, time) -> stageTimes.merge(stage, time, Duration::plus));
        }
        long nanos = pieces.stream().mapToLong(piece -> piece.fitNanos).sum();
        return new FittedToolpath(toolpath.build(List.of()), blocks, List.of(), nanos, stageTimes);
    }

    public Toolpath toolpath() {
        return toolpath;
    }

    /** One for each of the toolpath's blocks. */
    public List<FittedBlock> blocks() {
        return blocks;
    }

    /** What the fit has to add to the toolpath's own warnings. */
    public List<String> warnings() {
        return warnings;
    }

    public double lengthMm() {
        return startsMm[blocks.size()];
    }

    /** The distance from the toolpath's start to a block's start; for the block count, to the toolpath's end. */
    public double startMm(int block) {
        return startsMm[block];
    }

    public long coefficientCount() {
        return blocks.stream()
                .mapToLong(block -> block.map().coefficientCount())
                .sum();
    }

    /** The largest of the blocks' bounds. */
    public double fluctuationBound() {
        return blocks.stream().mapToDouble(FittedBlock::fluctuationBound).max().orElseThrow();
    }

    /** The time that the whole fit took, on the clock. */
    public Duration fitTime() {
        return Duration.ofNanos(fitNanos);
    }

    /** The time in one stage, summed over the blocks. Blocks run in parallel, so it can exceed {@link #fitTime}. */
    public Duration stageTime(FitStage stage) {
        return stageTimes.getOrDefault(stage, Duration.ZERO);
    }
}
