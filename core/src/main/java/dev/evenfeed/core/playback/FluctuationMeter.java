package dev.evenfeed.core.playback;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.curve.CurveCursor;
import org.jspecify.annotations.Nullable;

/** Measures the fluctuation of the ticks that a player has yielded. For one thread. */
public final class FluctuationMeter {
    private final PathTables tables;
    private final MapCursor map;
    private final CurveCursor curve;
    private final StallFinder stalls;
    private final ErrorTally path = new ErrorTally();
    private final ChordTally chord = new ChordTally();
    private int block = -1;
    private boolean rotaryOnly;
    private long expectedTick;

    private FluctuationMeter(PathTables tables) {
        this.tables = tables;
        map = new MapCursor(tables);
        curve = new CurveCursor(tables.linear[0]);
        stalls = new StallFinder(tables.path);
    }

    public static FluctuationMeter of(Player player) {
        return new FluctuationMeter(player.tables);
    }

    /** Measures a batch of this meter's player. */
    public void add(TickBatch batch) {
        add(batch, null);
    }

    /** Also writes each row's path error to {@code errors}, and leaves alone the rows that are not measured. */
    @Internal
    public void add(TickBatch batch, double @Nullable [] errors) {
        if (batch.firstTick != expectedTick) {
            stalls.rewind();
        }
        expectedTick = batch.firstTick + batch.size;
        for (int row = 0; row < batch.size; row++) {
            if (batch.blocks[row] != block) {
                block = batch.blocks[row];
                rotaryOnly = tables.rotaryOnly(block);
                curve.reset(tables.measured(block));
            }
            double s = batch.distances[row];
            if (!stalls.holds(block, s)) {
                map.moveTo(s);
                double u = batch.parameters[row];
                if (map.keepsBelowCeiling(u)) {
                    curve.moveTo(u);
                    double error = curve.speed(u) * map.rate(s) - 1;
                    path.add(error);
                    if (errors != null) {
                        errors[row] = error;
                    }
                }
                if (!rotaryOnly) {
                    chord.add(batch, row);
                }
            }
        }
    }

    /** The error of the feed along the path, at each tick outside the stall zones. */
    public Fluctuation path() {
        return path.result();
    }

    /** The error of the straight distance between such ticks against the commanded step. Corners show in it. */
    public Fluctuation chord() {
        return chord.result();
    }
}
