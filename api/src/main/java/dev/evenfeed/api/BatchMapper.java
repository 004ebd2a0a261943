package dev.evenfeed.api;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.playback.TickBatch;
import dev.evenfeed.v1.PointBatch;
import java.util.Collections;
import java.util.List;

/**
 * Writes the batches of one stream. For one thread.
 *
 * <p>A builder's columns cannot be given a capacity, and growing them row by row costs more than computing the points.
 * So each starts as a copy of a blank column, which protobuf makes in one step, and is then overwritten.
 */
@Internal
public final class BatchMapper {
    private final boolean withRotaryAxes;
    private PointBatch blank = PointBatch.getDefaultInstance();

    public BatchMapper(boolean withRotaryAxes) {
        this.withRotaryAxes = withRotaryAxes;
    }

    /** The columns of {@code ticks}. */
    public PointBatch toMessage(TickBatch ticks) {
        PointBatch.Builder batch = blankBuilder(ticks.size()).setFirstTick(ticks.firstTick());
        for (int row = 0; row < ticks.size(); row++) {
            batch.setBlockIndexes(row, ticks.block(row))
                    .setDistancesMm(row, ticks.distanceMm(row))
                    .setParameters(row, ticks.parameter(row))
                    .setFeedsMmPerS(row, ticks.feedMmPerS(row))
                    .setXMm(row, ticks.xMm(row))
                    .setYMm(row, ticks.yMm(row))
                    .setZMm(row, ticks.zMm(row));
            if (withRotaryAxes) {
                batch.setADeg(row, ticks.aDeg(row))
                        .setBDeg(row, ticks.bDeg(row))
                        .setCDeg(row, ticks.cDeg(row));
            }
        }
        return batch.build();
    }

    private PointBatch.Builder blankBuilder(int rows) {
        if (blank.getXMmCount() != rows) {
            blank = PointBatch.newBuilder()
                    .addAllBlockIndexes(Collections.nCopies(rows, 0))
                    .addAllXMm(Collections.nCopies(rows, 0.0))
                    .build();
        }
        List<Double> zeros = blank.getXMmList();
        PointBatch.Builder batch = PointBatch.newBuilder()
                .addAllBlockIndexes(blank.getBlockIndexesList())
                .addAllDistancesMm(zeros)
                .addAllParameters(zeros)
                .addAllFeedsMmPerS(zeros)
                .addAllXMm(zeros)
                .addAllYMm(zeros)
                .addAllZMm(zeros);
        return withRotaryAxes ? batch.addAllADeg(zeros).addAllBDeg(zeros).addAllCDeg(zeros) : batch;
    }
}
