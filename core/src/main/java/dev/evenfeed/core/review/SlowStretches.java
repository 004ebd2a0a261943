package dev.evenfeed.core.review;

import dev.evenfeed.core.planning.Slowdown;
import dev.evenfeed.core.review.SlowStretch.Mark;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** Joins slow steps into stretches, and keeps those that lose the most time. */
final class SlowStretches {
    private static final int KEPT = 10;
    private static final double SLOW_SHARE_OF_FEED = 0.9;

    /** A stretch goes on over a shorter time at full feed. */
    private static final double LONGEST_GAP_S = 0.05;

    /** A program that is slow all over is cut into this many stretches, so that its worst places show. */
    private static final int STRETCHES_IN_A_CYCLE = 200;

    private static final double LEAST_CUT_OFF_S = 2;

    private static final Comparator<SlowStretch> BY_LOSS = Comparator.comparingDouble(SlowStretch::lostS);

    private final PriorityQueue<SlowStretch> kept = new PriorityQueue<>(BY_LOSS);
    private final double gapTicks;
    private final double cutOffTicks;
    private Losses blamed = new Losses();
    private @Nullable Mark first;
    private long lastTick;
    private int lastBlock;
    private int lastLine;
    private double cutS;
    private double programmedS;
    private boolean wasFalling;

    SlowStretches(double periodS, long tickCount) {
        gapTicks = LONGEST_GAP_S / periodS;
        cutOffTicks = Math.max(LEAST_CUT_OFF_S / periodS, (double) tickCount / STRETCHES_IN_A_CYCLE);
    }

    /** A stretch does not end while the feed falls, since the cause of that is not known yet. */
    void add(Step step, boolean falling) {
        if (first != null) {
            boolean isOver = (double) (step.tick - lastTick) > gapTicks || (step.lengthMm > 0 && step.cutS == 0);
            boolean isLong = (double) (step.tick - first.tick()) > cutOffTicks;
            if (falling ? !wasFalling && isLong : isOver) {
                close();
            }
        }
        wasFalling = falling;
        if (step.programmedS() < SLOW_SHARE_OF_FEED * step.cutS) {
            first = first == null ? new Mark(step.tick - 1, step.block, step.line) : first;
            lastTick = step.tick;
            // The tick of a stop belongs to the next block.
            if (!step.stops() || cutS == 0) {
                lastBlock = step.block;
                lastLine = step.line;
            }
            cutS += step.cutS;
            programmedS += step.programmedS();
        }
    }

    void blame(Slowdown cause, double seconds) {
        blamed.add(cause, first == null ? 0 : seconds);
    }

    void close() {
        if (first != null) {
            kept.add(new SlowStretch(
                    first, new Mark(lastTick, lastBlock, lastLine), cutS, programmedS, blamed.largest()));
            if (kept.size() > KEPT) {
                kept.remove();
            }
        }
        first = null;
        cutS = 0;
        programmedS = 0;
        blamed = new Losses();
    }

    List<SlowStretch> slowest() {
        return kept.stream()
                .sorted(BY_LOSS.reversed()
                        .thenComparingLong(stretch -> stretch.first().tick()))
                .toList();
    }
}
