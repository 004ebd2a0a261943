package dev.evenfeed.core.playback;

import dev.evenfeed.core.curve.CurveCursor;
import dev.evenfeed.core.curve.CurvePatches;
import dev.evenfeed.core.fit.StallZone;
import java.util.List;

/** Measures the fluctuation of the ticks that a player has yielded. For one thread. */
public final class FluctuationMeter {
    /** Below a nanometre, the rounding of the coordinates would be measured in place of the chord. */
    private static final double SHORTEST_STEP_MM = 1e-6;

    private final PathTables tables;
    private final MapCursor map;
    private final CurveCursor curve;
    private final ErrorTally path = new ErrorTally();
    private final ErrorTally chord = new ErrorTally();

    private int block = -1;
    private double blockStartMm;
    private boolean rotaryOnly;
    private List<StallZone> stalls = List.of();
    private int stall;

    private long expectedTick = -1;
    private double distance;
    private double x;
    private double y;
    private double z;

    /** Whether the step to the next tick is one along x, y and z alone, from a tick that was seen. */
    private boolean chordApplies;

    private FluctuationMeter(PathTables tables) {
        this.tables = tables;
        map = new MapCursor(tables);
        curve = new CurveCursor(tables.linear[0]);
    }

    public static FluctuationMeter of(Player player) {
        return new FluctuationMeter(player.tables);
    }

    /** Measures a batch of this meter's player. */
    public void add(TickBatch batch) {
        if (batch.firstTick != expectedTick) {
            block = -1;
            chordApplies = false;
        }
        expectedTick = batch.firstTick + batch.size;
        for (int row = 0; row < batch.size; row++) {
            if (batch.blocks[row] != block) {
                enter(batch.blocks[row]);
            }
            double s = batch.distances[row];
            boolean stalled = stalled(s);
            if (!stalled) {
                map.moveTo(s);
                double u = map.keptBelowCeiling(batch.parameters[row]);
                curve.moveTo(u);
                path.add(curve.speed(u) * map.rate(s) - 1);
            }
            double dx = batch.x[row] - x;
            double dy = batch.y[row] - y;
            double dz = batch.z[row] - z;
            if (chordApplies && !stalled && s - distance >= SHORTEST_STEP_MM) {
                chord.add(Math.sqrt(dx * dx + dy * dy + dz * dz) / (s - distance) - 1);
            }
            chordApplies = !rotaryOnly && !stalled;
            distance = s;
            x = batch.x[row];
            y = batch.y[row];
            z = batch.z[row];
        }
    }

    /** The error of the feed along the path, at each tick outside the stall zones. */
    public Fluctuation path() {
        return path.result();
    }

    /** The error of the straight distance between ticks outside the stall zones, against the commanded step. Corners show in it. */
    public Fluctuation chord() {
        return chord.result();
    }

    private void enter(int index) {
        for (int passed = block < 0 ? index : block + 1; passed <= index; passed++) {
            rotaryOnly = tables.rotaryOnly(passed);
            chordApplies &= !rotaryOnly;
        }
        block = index;
        blockStartMm = tables.path.startMm(index);
        CurvePatches patches = tables.measured(index);
        curve.reset(patches);
        stalls = tables.path.blocks().get(index).stalls();
        stall = 0;
    }

    private boolean stalled(double distanceMm) {
        while (stall < stalls.size() && blockStartMm + stalls.get(stall).toMm() < distanceMm) {
            stall++;
        }
        return stall < stalls.size() && blockStartMm + stalls.get(stall).fromMm() <= distanceMm;
    }
}
