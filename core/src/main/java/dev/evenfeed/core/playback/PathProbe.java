package dev.evenfeed.core.playback;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.curve.CurveCursor;

/** The path's x, y and z at any distance, not only at ticks. For one thread. */
@Internal
public final class PathProbe {
    private final PathTables tables;
    private final MapCursor map;
    private final CurveCursor curve;
    private int block;

    public PathProbe(PathTables tables) {
        this.tables = tables;
        map = new MapCursor(tables);
        curve = new CurveCursor(tables.linear[0]);
    }

    /** Returns a cursor that holds the point, until the next call. */
    public CurveCursor at(double distanceMm) {
        map.moveTo(distanceMm);
        if (map.block() != block) {
            block = map.block();
            curve.reset(tables.linear[block]);
        }
        curve.evaluate(curve.moveWithin(map.parameter(distanceMm)));
        return curve;
    }
}
