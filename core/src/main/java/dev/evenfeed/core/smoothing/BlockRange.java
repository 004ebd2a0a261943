package dev.evenfeed.core.smoothing;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.NurbsCurve;
import org.jspecify.annotations.Nullable;

/**
 * The blocks {@code [from, to)} of a toolpath, to be smoothed with a view of those around them.
 *
 * @param before what the path just before has been smoothed to, if that is settled
 * @param after likewise the path just after
 */
@Internal
public record BlockRange(
        int from, int to, @Nullable Block before, @Nullable Block after) {
    @Nullable
    NurbsCurve splineBefore() {
        return spline(before);
    }

    @Nullable
    NurbsCurve splineAfter() {
        return spline(after);
    }

    /** Only a curve that smoothing has made runs over the programmed path's own length. */
    private static @Nullable NurbsCurve spline(@Nullable Block block) {
        return block != null && block.replacement().isPresent() && block.curve().degree() == 3 ? block.curve() : null;
    }
}
