package dev.evenfeed.core.feed;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.fit.FittedToolpath;
import java.util.OptionalDouble;

/** A feed that is constant within each block: the one given, or else the block's own. */
final class BlockFeed extends Feed {
    private final OptionalDouble cuttingMmPerS;
    private final OptionalDouble rapidMmPerS;

    BlockFeed(OptionalDouble cuttingMmPerS, OptionalDouble rapidMmPerS) {
        this.cuttingMmPerS = cuttingMmPerS;
        this.rapidMmPerS = rapidMmPerS;
    }

    @Override
    FeedProfile moving(FittedToolpath path) {
        FeedProfile.Builder profile = new FeedProfile.Builder();
        int count = path.blocks().size();
        int first = 0;
        for (int next = 1; next <= count; next++) {
            double feed = feedOf(path, first);
            if (next == count || feedOf(path, next) != feed) {
                profile.add((path.startMm(next) - path.startMm(first)) / feed, path.startMm(first), feed, 0);
                first = next;
            }
        }
        return profile.build(path.lengthMm(), feedOf(path, count - 1));
    }

    @Override
    public FeedProfile ceilingAlong(FittedToolpath path) {
        return new BlockFeed(cuttingMmPerS, OptionalDouble.of(rapidCeilingMmPerS())).moving(path);
    }

    @Override
    public double rapidCeilingMmPerS() {
        return cuttingMmPerS.isEmpty() ? rapidMmPerS.orElse(super.rapidCeilingMmPerS()) : super.rapidCeilingMmPerS();
    }

    @Override
    public OptionalDouble constantMmPerS() {
        return cuttingMmPerS;
    }

    private double feedOf(FittedToolpath path, int index) {
        Block block = path.blocks().get(index).block();
        if (block.rapid()) {
            return rapidMmPerS.orElseThrow(() -> new InvalidInputException(
                    "rapid_feed_mm_per_s",
                    path.toolpath().name(index) + " is a rapid move, so a rapid feed must be given"));
        }
        return (cuttingMmPerS.isPresent() ? cuttingMmPerS : block.feedMmPerS())
                .orElseThrow(() -> new InvalidInputException(
                        "",
                        path.toolpath().name(index)
                                + " has no programmed feed; give it one, or give a feed for the path"));
    }
}
