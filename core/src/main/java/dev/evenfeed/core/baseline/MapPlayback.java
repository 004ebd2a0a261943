package dev.evenfeed.core.baseline;

import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.playback.MapCursor;
import dev.evenfeed.core.playback.PathTables;

/** Evenfeed's own maps, in the same frame as the methods they are compared with. */
final class MapPlayback extends Interpolator {
    private final MapCursor map;
    private final long storedNumbers;

    MapPlayback(Course course, FittedToolpath maps, FeedProfile profile, Period period) {
        super(course, profile, period);
        map = new MapCursor(new PathTables(maps));
        // A map of n coefficients has n + 4 knots, of which six repeat its ends.
        storedNumbers = 2 * (maps.coefficientCount() - maps.blocks().size());
    }

    @Override
    public long storedNumberCount() {
        return storedNumbers;
    }

    @Override
    void restart() {
        map.moveTo(0);
    }

    @Override
    void advance(double distanceMm) {
        map.moveTo(distanceMm);
        if (map.block() != block) {
            enter(map.block());
        }
        parameter = map.parameter(distanceMm);
    }
}
