package dev.evenfeed.core.parts;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.fit.FitOptions;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.fit.ToolpathFitter;
import dev.evenfeed.core.parts.SourcePart.Bridge;
import dev.evenfeed.core.parts.SourcePart.Entry;
import dev.evenfeed.core.smoothing.BlockRange;
import dev.evenfeed.core.smoothing.PathSmoother;
import dev.evenfeed.core.smoothing.SmoothingOptions;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A part, smoothed and fitted. Its bridges are smoothed first, each from its own margins alone, and its body then meets them.
 *
 * @param before null in the first part
 * @param after null in the last
 */
@Internal
public record PartPath(
        @Nullable FittedToolpath before,
        FittedToolpath body,
        @Nullable FittedToolpath after,
        Duration smoothingTime) {
    /** Smooths the blocks that have a tolerance, and fits all. Failures name blocks by their place in the source. */
    public static PartPath of(
            SourcePart part, boolean hasRotaryAxes, OptionalDouble rotaryToleranceDeg, FitOptions options, Work work) {
        long start = System.nanoTime();
        Smoother smoother = new Smoother(part, hasRotaryAxes, rotaryToleranceDeg, work.reportingTo(fraction -> {}));
        Toolpath before = smoother.bridge(part.before());
        Toolpath after = smoother.bridge(part.after());
        Block entry =
                before == null ? null : before.blocks().get(before.blocks().size() - 1);
        Block exit = after == null ? null : after.blocks().get(0);
        Toolpath body = smoother.smooth(
                0,
                part.entries().size(),
                new BlockRange(part.before().to(), part.after().from(), entry, exit));
        Duration smoothingTime = Duration.ofNanos(System.nanoTime() - start);
        return new PartPath(
                before == null ? null : ToolpathFitter.fit(before, options, smoother.work),
                ToolpathFitter.fit(body, options, smoother.work),
                after == null ? null : ToolpathFitter.fit(after, options, smoother.work),
                smoothingTime);
    }

    /** What counts as this part's in totals: its body and the bridge after it. */
    public FittedToolpath own() {
        return FittedToolpath.join(ownPieces().toList());
    }

    /** Those of {@link #own}. */
    public List<String> warnings() {
        return ownPieces()
                .flatMap(piece -> Stream.concat(piece.toolpath().warnings().stream(), piece.warnings().stream()))
                .toList();
    }

    private Stream<FittedToolpath> ownPieces() {
        return after == null ? Stream.of(body) : Stream.of(body, after);
    }

    private record Smoother(SourcePart part, boolean hasRotaryAxes, OptionalDouble rotaryToleranceDeg, Work work) {
        @Nullable
        Toolpath bridge(Bridge bridge) {
            int origin = bridge.viewFrom();
            return bridge.isEmpty()
                    ? null
                    : smooth(
                            origin,
                            bridge.viewTo(),
                            new BlockRange(bridge.from() - origin, bridge.to() - origin, null, null));
        }

        /** The range counts from {@code viewFrom}. */
        Toolpath smooth(int viewFrom, int viewTo, BlockRange range) {
            List<Entry> view = part.entries().subList(viewFrom, viewTo);
            if (view.stream().allMatch(entry -> entry.toleranceMm() == 0)) {
                return part.toolpath(viewFrom + range.from(), viewFrom + range.to(), hasRotaryAxes);
            }
            int[] sourceIndexes = view.stream().mapToInt(Entry::sourceIndex).toArray();
            SmoothingOptions options = SmoothingOptions.byBlock(sourceIndex ->
                    view.get(Arrays.binarySearch(sourceIndexes, sourceIndex)).toleranceMm());
            if (rotaryToleranceDeg.isPresent()) {
                options = options.withRotaryToleranceDeg(rotaryToleranceDeg.getAsDouble());
            }
            return PathSmoother.smooth(part.toolpath(viewFrom, viewTo, hasRotaryAxes), options, range, work);
        }
    }
}
