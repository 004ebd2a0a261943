package dev.evenfeed.service.plans;

import com.google.protobuf.UnsafeByteOperations;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.SegmentCutter;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.store.PlanComputer;
import java.util.Iterator;
import java.util.function.LongConsumer;

/** Hands a motion to the store as the pages that {@link ReadyPlan} reads. */
final class PlanPages {
    private PlanPages() {}

    /**
     * @param wholePlan segments of version 2, of any size
     * @param reached hears of the ticks that have been taken so far
     */
    static void store(
            Iterator<Segment> wholePlan, PlanComputer.SegmentRun run, Limits limits, Work work, LongConsumer reached) {
        // One page can have millions of ticks, so cancellation and progress go by the segments that it is made of.
        SegmentCutter pages = SegmentCutter.intoPages(new Iterator<>() {
            @Override
            public boolean hasNext() {
                return wholePlan.hasNext();
            }

            @Override
            public Segment next() {
                work.checkCancelled();
                Segment segment = wholePlan.next();
                reached.accept(segment.firstTick());
                return segment;
            }
        });
        run.startSegmentsOver();
        long bytes = 0;
        while (pages.hasNext()) {
            SegmentCutter.Cut page = pages.next();
            bytes += page.bytes().length;
            limits.checkStoredBytes(bytes);
            run.addSegment(page.firstTick(), UnsafeByteOperations.unsafeWrap(page.bytes()));
        }
    }
}
