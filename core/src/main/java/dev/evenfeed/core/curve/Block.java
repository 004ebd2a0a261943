package dev.evenfeed.core.curve;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Numbers;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** One curve of a toolpath, with its programmed feed or marked as a rapid move. Immutable. */
public final class Block {
    private static final double MIN_FEED_MM_PER_S = 1e-6;

    /** A hundred metres a second: far above any machine, so a larger value is a mistake in units. */
    @Internal
    public static final double MAX_FEED_MM_PER_S = 1e5;

    private final NurbsCurve curve;
    private final OptionalDouble feedMmPerS;
    private final boolean rapid;

    private Block(NurbsCurve curve, OptionalDouble feedMmPerS, boolean rapid) {
        this.curve = curve;
        this.feedMmPerS = feedMmPerS;
        this.rapid = rapid;
    }

    /** A cutting move with no programmed feed. */
    public static Block of(NurbsCurve curve) {
        return new Block(curve, OptionalDouble.empty(), false);
    }

    /** This block with a programmed feed, from 1e-6 to 1e5 mm/s. */
    public Block withFeedMmPerS(double feed) {
        return new Block(curve, OptionalDouble.of(requireFeed("feed_mm_per_s", feed)), rapid);
    }

    /** This block as a rapid move, to which a programmed feed does not apply. */
    public Block asRapid() {
        return new Block(curve, feedMmPerS, true);
    }

    public NurbsCurve curve() {
        return curve;
    }

    public OptionalDouble feedMmPerS() {
        return feedMmPerS;
    }

    public boolean rapid() {
        return rapid;
    }

    @Internal
    public static double requireFeed(String field, double feedMmPerS) {
        return Numbers.requireWithin(field, feedMmPerS, MIN_FEED_MM_PER_S, MAX_FEED_MM_PER_S, "mm/s");
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Block that
                && curve.equals(that.curve)
                && feedMmPerS.equals(that.feedMmPerS)
                && rapid == that.rapid;
    }

    @Override
    public int hashCode() {
        return Objects.hash(curve, feedMmPerS, rapid);
    }

    @Override
    public String toString() {
        return "Block[" + curve + (rapid ? ", rapid" : "") + "]";
    }
}
