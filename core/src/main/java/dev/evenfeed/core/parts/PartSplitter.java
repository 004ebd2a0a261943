package dev.evenfeed.core.parts;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.BlockSink;
import dev.evenfeed.core.curve.Note;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.parts.SourcePart.Bridge;
import dev.evenfeed.core.parts.SourcePart.Entry;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;

/** Cuts a run of blocks into parts as they come, and holds only one. Where it cuts depends on the blocks alone. */
@Internal
public final class PartSplitter implements BlockSink {
    /** The size of a body: 16,000 lines. The densest smoothed relief then takes about 100 MB while it is planned. */
    public static final int USUAL_BODY_POINTS = 32_000;

    /** Each half of a bridge needs room to reach the feed from rest, and then for a long fade. */
    private static final double BRIDGE_MM = 240;

    private static final double BRIDGE_S = 3;

    /** Smoothing looks this far for the lines and levels that must stay exact. */
    private static final double MARGIN_MM = 30;

    /** An arc is flattened to many chords, and its map has many spans. */
    private static final int POINTS_PER_CURVED_POINT = 4;

    private static final int CHARACTERS_PER_POINT = 32;

    private final int bodyPoints;
    private final ToDoubleFunction<Block> toleranceMm;
    private final Consumer<SourcePart> parts;
    private List<Entry> entries = new ArrayList<>();
    private Bridge before = Bridge.none(0);

    /** Where the bridge after the body starts and ends; 0 until that is reached. */
    private int bridgeFrom;

    private int bridgeTo;

    // Of the body, the bridge or the margin, whichever is being filled.
    private long points;
    private double lengthMm;
    private double timeS;

    private int partCount;
    private double totalMm;
    private double totalS;

    /**
     * What is known of the whole toolpath once it is split.
     *
     * @param lengthMm that of the control polygons
     * @param programmedS the time that those take at their programmed feeds, with the dwells
     */
    public record Totals(int partCount, double lengthMm, double programmedS) {}

    /** Bodies get about {@code bodyPoints} control points. {@code toleranceMm} is asked once for each block, as it comes. */
    public PartSplitter(int bodyPoints, ToDoubleFunction<Block> toleranceMm, Consumer<SourcePart> parts) {
        this.bodyPoints = bodyPoints;
        this.toleranceMm = toleranceMm;
        this.parts = parts;
    }

    @Override
    public void add(Block block, int sourceIndex) {
        entries.add(new Entry(block, sourceIndex, toleranceMm.applyAsDouble(block)));
        double blockMm = lengthMm(block.curve());
        double blockS = block.rapid() ? 0 : blockMm / block.feedMmPerS().orElse(Double.POSITIVE_INFINITY);
        totalMm += blockMm;
        totalS += blockS + block.pauseBeforeS().orElse(0) + block.pauseAfterS().orElse(0);
        points += points(block);
        lengthMm += blockMm;
        timeS += blockS;
        if (bridgeFrom == 0) {
            if (points >= bodyPoints) {
                bridgeFrom = startAnother();
            }
        } else if (bridgeTo == 0) {
            if ((lengthMm >= BRIDGE_MM && timeS >= BRIDGE_S) || points >= USUAL_BODY_POINTS / 4) {
                bridgeTo = startAnother();
            }
        } else if (isMargin(lengthMm, points)) {
            handOver();
        }
    }

    public Totals finish() {
        emit(Bridge.none(entries.size()));
        return new Totals(partCount, totalMm, totalS);
    }

    private int startAnother() {
        points = 0;
        lengthMm = 0;
        timeS = 0;
        return entries.size();
    }

    /** The margin after the bridge is the start of the next body, so its count goes on. */
    private void handOver() {
        int viewFrom = bridgeFrom;
        double marginMm = 0;
        for (long marginPoints = 0; viewFrom > 0 && !isMargin(marginMm, marginPoints); ) {
            Block block = entries.get(--viewFrom).block();
            marginMm += lengthMm(block.curve());
            marginPoints += points(block);
        }
        emit(new Bridge(viewFrom, bridgeFrom, bridgeTo, entries.size()));
        entries = new ArrayList<>(entries.subList(viewFrom, entries.size()));
        before = new Bridge(0, bridgeFrom - viewFrom, bridgeTo - viewFrom, entries.size());
        bridgeFrom = 0;
        bridgeTo = 0;
    }

    private void emit(Bridge after) {
        parts.accept(new SourcePart(entries, before, after));
        partCount++;
    }

    private static boolean isMargin(double lengthMm, long points) {
        return lengthMm >= MARGIN_MM || points >= USUAL_BODY_POINTS / 16;
    }

    /** A block's weight in memory and time, in control points of lines. */
    private static long points(Block block) {
        long points =
                (long) block.curve().controlPointCount() * (block.curve().degree() > 1 ? POINTS_PER_CURVED_POINT : 1);
        for (Note note : block.notes()) {
            points += 1 + note.words().length() / CHARACTERS_PER_POINT;
        }
        return points;
    }

    private static double lengthMm(NurbsCurve curve) {
        double length = 0;
        for (int point = 1; point < curve.controlPointCount(); point++) {
            double linear = 0;
            double rotary = 0;
            for (int axis = 0; axis < curve.dimension(); axis++) {
                double step = curve.coordinate(point, axis) - curve.coordinate(point - 1, axis);
                linear += axis < 3 ? step * step : 0;
                rotary += axis < 3 ? 0 : step * step;
            }
            length += Math.sqrt(linear > 0 ? linear : rotary);
        }
        return length;
    }
}
