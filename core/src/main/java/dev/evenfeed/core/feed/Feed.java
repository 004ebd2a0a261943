package dev.evenfeed.core.feed;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.fit.FittedToolpath;
import java.util.OptionalDouble;

/**
 * How fast to travel, stated before the length of the path is known. It is followed as given, with no ramps,
 * unless a planner takes it as a ceiling.
 *
 * <p>Immutable. The factories throw {@link InvalidInputException} for values out of range.
 */
public abstract class Feed {
    Feed() {}

    /** One feed for every block, rapids included. */
    public static Feed constant(double feedMmPerS) {
        OptionalDouble feed = OptionalDouble.of(Block.requireFeed("feed_mm_per_s", feedMmPerS));
        return new BlockFeed(feed, feed);
    }

    /** Each block's own feed. A toolpath with rapid blocks needs {@code rapidMmPerS}. */
    public static Feed programmed(OptionalDouble rapidMmPerS) {
        rapidMmPerS.ifPresent(feed -> Block.requireFeed("rapid_feed_mm_per_s", feed));
        return new BlockFeed(OptionalDouble.empty(), rapidMmPerS);
    }

    /**
     * Feeds at rising distances from 0, with constant acceleration between rows, so a feed may be zero. The table must
     * reach the end of the path.
     */
    public static Feed overDistance(double[] distancesMm, double[] feedsMmPerS) {
        return new TableFeed(TableFeed.Key.DISTANCE, distancesMm.clone(), feedsMmPerS.clone());
    }

    /** Feeds at rising times from 0, with constant acceleration between rows. The table must cover the path. */
    public static Feed overTime(double[] timesS, double[] feedsMmPerS) {
        return new TableFeed(TableFeed.Key.TIME, timesS.clone(), feedsMmPerS.clone());
    }

    /**
     * The motion that this feed gives along a toolpath, with the toolpath's dwells.
     *
     * @throws InvalidInputException if it leaves part of the toolpath without a feed
     */
    public FeedProfile along(FittedToolpath path) {
        return Pauses.insert(moving(path), path);
    }

    /** The motion without the toolpath's dwells. */
    abstract FeedProfile moving(FittedToolpath path);

    /** As {@link #along}, for a planner, which needs no feed for rapid blocks and adds the dwells itself. */
    @Internal
    public FeedProfile ceilingAlong(FittedToolpath path) {
        return moving(path);
    }

    /** Present if all cuts have this one feed. */
    @Internal
    public OptionalDouble constantMmPerS() {
        return OptionalDouble.empty();
    }

    /** The ceiling that a planner puts on rapid blocks. */
    @Internal
    public double rapidCeilingMmPerS() {
        return Block.MAX_FEED_MM_PER_S;
    }
}
