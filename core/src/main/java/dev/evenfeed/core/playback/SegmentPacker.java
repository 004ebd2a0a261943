package dev.evenfeed.core.playback;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FittedToolpath;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Cuts a motion into segments of the smallest size that a controller may ask for. Larger ones are joined from these. */
@Internal
public final class SegmentPacker {
    /** So that a thousand segments joined still count their ticks in an int. */
    private static final int MAX_TICKS = 1 << 20;

    private static final int TICKS_BETWEEN_CHECKS = 1 << 16;

    private SegmentPacker() {}

    /** Hands over the segments in order, none above {@link Segment#SMALLEST_LIMIT_BYTES}. It plays every tick. */
    public static void pack(
            FittedToolpath path,
            FeedProfile profile,
            Period period,
            long planTag,
            Work work,
            Consumer<Segment> segments) {
        PolynomialTrace trace = new PolynomialTrace(new PathTables(path), profile, period);
        long tickCount = profile.tickCount(period);
        boolean rotary = path.toolpath().hasRotaryAxes();
        List<Polynomial> records = new ArrayList<>();
        long firstTick = 0;
        int size = Segment.FRAME_BYTES;
        for (long tick = 0; tick < tickCount; tick++) {
            if (tick % TICKS_BETWEEN_CHECKS == 0) {
                work.checkCancelled();
                work.report((double) tick / (double) tickCount);
            }
            trace.moveTo(tick);
            int added = 0;
            for (Polynomial record : trace.current) {
                added += record.firstTick == tick ? record.sizeBytes() : 0;
            }
            if (size + added > Segment.SMALLEST_LIMIT_BYTES || tick - firstTick == MAX_TICKS) {
                segments.accept(new Segment(
                        new Segment.Header(
                                planTag, firstTick, (int) (tick - firstTick), period.seconds(), false, rotary),
                        records));
                records.clear();
                firstTick = tick;
                size = Segment.FRAME_BYTES;
            }
            for (Polynomial record : trace.current) {
                if (record.firstTick == tick || tick == firstTick) {
                    records.add(record);
                    size += record.sizeBytes();
                }
            }
        }
        segments.accept(new Segment(
                new Segment.Header(planTag, firstTick, (int) (tickCount - firstTick), period.seconds(), true, rotary),
                records));
    }
}
