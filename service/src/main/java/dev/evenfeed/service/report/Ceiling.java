package dev.evenfeed.service.report;

import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.feed.Feed;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.fit.FittedToolpath;

/** The feed that a plan may not exceed, at rising distances. */
final class Ceiling {
    private final FeedProfile profile;
    private final double rapidMmPerS;
    private int piece;

    Ceiling(Feed given, FittedToolpath path) {
        profile = given.ceilingAlong(path);
        rapidMmPerS = given.rapidCeilingMmPerS() < Block.MAX_FEED_MM_PER_S ? given.rapidCeilingMmPerS() : 0;
    }

    /** Zero, which is drawn as a gap, in a rapid that only the axes limit. */
    double at(double distanceMm, boolean rapid) {
        if (rapid) {
            return rapidMmPerS;
        }
        while (piece + 1 < profile.pieceCount() && profile.coefficient(piece + 1, 0) <= distanceMm) {
            piece++;
        }
        // A piece has constant acceleration a, so v^2 = v0^2 + 2 a (s - s0).
        double startFeed = profile.coefficient(piece, 1);
        double gain = 4 * profile.coefficient(piece, 2) * (distanceMm - profile.coefficient(piece, 0));
        return Math.sqrt(Math.max(0, startFeed * startFeed + gain));
    }
}
