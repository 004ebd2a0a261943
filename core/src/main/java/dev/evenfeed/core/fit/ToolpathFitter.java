package dev.evenfeed.core.fit;

import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Toolpath;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Fits a map u(s) to every block of a toolpath. */
public final class ToolpathFitter {
    /** A curve with fewer control points rarely has enough pieces to share out. */
    private static final int LONG_CURVE_POINTS = 256;

    /** A long curve with more than this part of all control points would keep one thread busy after the rest end. */
    private static final int LONG_CURVE_PART = 8;

    private ToolpathFitter() {}

    /**
     * Returns maps whose fluctuation is proven to be within the tolerance at every distance outside the stall zones.
     * The result has the same bits however {@code work} runs.
     *
     * @throws FitFailedException if some block's tolerance cannot be met
     * @throws LimitExceededException if the maps would outgrow the options' cap
     */
    public static FittedToolpath fit(Toolpath toolpath, FitOptions options, Work work) {
        return fit(toolpath, options, work, Map.of());
    }

    /**
     * As {@link #fit(Toolpath, FitOptions, Work)}, but a block keeps its stored map if that is proven anew to meet the
     * whole contract. One that does not is fitted afresh, with a warning.
     *
     * @param stored maps by {@link Toolpath#sourceIndex}
     */
    public static FittedToolpath fit(Toolpath toolpath, FitOptions options, Work work, Map<Integer, StoredMap> stored) {
        long start = System.nanoTime();
        FitJob job = new FitJob(toolpath, options, work);
        List<Block> blocks = toolpath.blocks();
        FittedBlock[] fitted = new FittedBlock[blocks.size()];
        long longCurve = Math.max(LONG_CURVE_POINTS, job.controlPointCount() / LONG_CURVE_PART);
        Work alone = work.alone();
        // Short blocks run side by side; a long one has all the threads for its pieces.
        int next = 0;
        while (next < blocks.size()) {
            int first = next;
            while (next < blocks.size() && blocks.get(next).curve().controlPointCount() < longCurve) {
                next++;
            }
            Work inner = next - first > 1 ? alone : work;
            next = Math.max(next, first + 1);
            work.forEach(
                    next - first,
                    i -> fitted[first + i] = BlockFitter.fit(
                            job, first + i, blocks.get(first + i), stored.get(toolpath.sourceIndex(first + i)), inner));
        }
        work.report(1);
        return new FittedToolpath(
                toolpath, Arrays.asList(fitted), job.warnings(), System.nanoTime() - start, job.stageTimes());
    }
}
