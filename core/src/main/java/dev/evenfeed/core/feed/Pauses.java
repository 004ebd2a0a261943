package dev.evenfeed.core.feed;

import dev.evenfeed.core.fit.FittedToolpath;
import java.util.stream.IntStream;

/** Puts a toolpath's dwells into a profile of constant accelerations. */
final class Pauses {
    private Pauses() {}

    /** The blocks before which the tool dwells for some time; the block count stands for the end. */
    static int[] of(FittedToolpath path) {
        return IntStream.rangeClosed(0, path.blocks().size())
                .filter(block -> path.toolpath().pauseAtS(block).orElse(0) > 0)
                .toArray();
    }

    static FeedProfile insert(FeedProfile moving, FittedToolpath path) {
        int[] blocks = of(path);
        if (blocks.length == 0) {
            return moving;
        }
        FeedProfile.Builder profile = new FeedProfile.Builder();
        int next = 0;
        for (int piece = 0; piece < moving.pieceCount(); piece++) {
            boolean last = piece + 1 == moving.pieceCount();
            double end = last ? moving.lengthMm() : moving.coefficient(piece + 1, 0);
            double from = moving.coefficient(piece, 0);
            double feed = moving.coefficient(piece, 1);
            double acceleration = 2 * moving.coefficient(piece, 2);
            double leftS = moving.startS(piece + 1) - moving.startS(piece);
            for (; next < blocks.length && (last || path.startMm(blocks[next]) < end); next++) {
                double at = path.startMm(blocks[next]);
                double reached = Math.sqrt(Math.max(0, feed * feed + 2 * acceleration * (at - from)));
                double takesS = at > from ? 2 * (at - from) / (feed + reached) : 0;
                profile.add(takesS, from, feed, acceleration);
                profile.add(path.toolpath().pauseAtS(blocks[next]).orElseThrow(), at, 0, 0);
                leftS -= takesS;
                from = at;
                feed = reached;
            }
            if (from < end) {
                profile.add(Math.max(0, leftS), from, feed, acceleration);
            }
        }
        boolean endsResting = blocks[blocks.length - 1] == path.blocks().size();
        return profile.build(moving.lengthMm(), endsResting ? 0 : moving.endFeedMmPerS());
    }
}
