package dev.evenfeed.core.playback;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;
import java.util.Arrays;

/**
 * The first half of playback: from a tick's number to its distance, feed, block and parameter. No tick depends on the
 * one before it, so they are worked out in rows, with a span's coefficients held in registers. For one thread.
 */
@Internal
public final class ParameterSource {
    private final PathTables tables;
    private final FeedProfile profile;
    private final double periodS;
    private final long tickCount;
    private final FeedCursor feed;
    private final MapCursor map;

    public ParameterSource(PathTables tables, FeedProfile profile, Period period) {
        this.tables = tables;
        this.profile = profile;
        periodS = period.seconds();
        tickCount = profile.tickCount(period);
        feed = new FeedCursor(profile);
        map = new MapCursor(tables);
    }

    public long tickCount() {
        return tickCount;
    }

    /** Overwrites all of {@code out} but its coordinates with the ticks from {@code firstTick} on; returns how many. */
    public int fill(long firstTick, TickBatch out) {
        int size = (int) Math.min(out.distances.length, tickCount - firstTick);
        out.firstTick = firstTick;
        out.periodS = periodS;
        out.size = size;
        if (size == 0) {
            return 0;
        }
        feed.fill(firstTick, periodS, size, out.distances, out.feeds);
        boolean ends = firstTick + size == tickCount;
        if (ends) {
            out.distances[size - 1] = profile.lengthMm();
            out.feeds[size - 1] = profile.endFeedMmPerS();
        }
        for (int row = 0; row < size; ) {
            map.moveTo(out.distances[row]);
            int block = map.block();
            int end = map.fill(out.distances, row, size, out.parameters);
            Arrays.fill(out.blocks, row, end, block);
            row = end;
        }
        if (ends && profile.lengthMm() == tables.path.lengthMm()) {
            out.parameters[size - 1] = tables.ceilings[tables.spanCount - 1];
        }
        return size;
    }
}
