package dev.evenfeed.service.plans;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.playback.CorruptSegmentException;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.Version1;
import dev.evenfeed.service.refusals.Refusal;
import dev.evenfeed.service.refusals.RefusedException;
import dev.evenfeed.service.store.CorruptPlanException;
import dev.evenfeed.service.store.PlanStore;
import dev.evenfeed.service.store.StoredPlan;
import dev.evenfeed.v1.Plan;
import dev.evenfeed.v1.StreamHeader;
import java.util.ArrayList;
import java.util.List;

/** Reads a ready plan's segments. With k parts to a segment, segment n is the parts [n k, (n + 1) k) joined. */
@Internal
public final class ReadyPlan {
    /** What a stream reads in one query, and so the most KiB that a stalled one holds. Also the largest segment. */
    public static final int PAGE_PARTS = 64;

    private final PlanStore store;
    private final StoredPlan stored;
    private final StreamHeader header;
    private final long partCount;

    /** Refuses a plan that is not ready. */
    public ReadyPlan(PlanStore store, StoredPlan stored) {
        String name = "plan " + stored.id();
        if (!stored.state().isFinal()) {
            throw new RefusedException(Refusal.PLAN_NOT_READY, name + " is not ready yet; watch it until it is");
        }
        Plan plan = PlanMapper.toMessage(stored);
        if (plan.hasFailure()) {
            String cause = plan.getFailure().getMessage();
            throw new RefusedException(Refusal.PLAN_FAILED, name + " has failed: " + cause);
        }
        this.store = store;
        this.stored = stored;
        this.header = plan.getHeader();
        this.partCount = stored.partCount();
    }

    public StreamHeader header() {
        return header;
    }

    public long segmentCount(int partsEach) {
        return (partCount + partsEach - 1) / partsEach;
    }

    /** The segment that holds a tick, or the count of segments for the tick after the last. */
    long segmentAt(long tick, int partsEach) {
        long tickCount = header.getTickCount();
        if (tick < 0 || tick > tickCount) {
            throw new InvalidInputException(
                    "from_tick", tick + " is out of range; the path has " + tickCount + " ticks, counted from 0");
        }
        if (tick == tickCount) {
            return segmentCount(partsEach);
        }
        // The search goes by a column that no checksum has vouched for yet.
        long index = store.partIndexAt(stored, tick);
        List<Segment> found = index < 0 ? List.of() : read(index, 1, 1);
        if (found.isEmpty() || tick < found.get(0).firstTick() || tick >= endTick(found.get(0))) {
            throw new CorruptPlanException(stored.id(), "no part holds tick " + tick);
        }
        return index / partsEach;
    }

    /** {@code count} verified segments from the index {@code from} on, or fewer where the plan ends. */
    List<Segment> read(long from, int count, int partsEach) {
        if (from >= segmentCount(partsEach)) {
            return List.of();
        }
        try {
            List<Segment> parts = store.parts(stored, from * partsEach, count * partsEach).stream()
                    .map(this::verified)
                    .toList();
            List<Segment> segments = new ArrayList<>();
            for (int start = 0; start < parts.size(); start += partsEach) {
                segments.add(Version1.join(parts.subList(start, Math.min(start + partsEach, parts.size()))));
            }
            return segments;
        } catch (CorruptSegmentException e) {
            throw new CorruptPlanException(stored.id(), String.valueOf(e.getMessage()));
        }
    }

    private Segment verified(PlanStore.Part part) {
        Segment segment = Segment.parse(part.bytes().toByteArray());
        if (segment.planTag() != PlanIds.tag(stored.id())
                || segment.firstTick() != part.firstTick()
                || segment.isLast() != (part.index() == partCount - 1)
                || segment.isLast() != (endTick(segment) == header.getTickCount())) {
            throw new CorruptPlanException(stored.id(), "its part " + part.index() + " is out of place");
        }
        return segment;
    }

    static long endTick(Segment segment) {
        return segment.firstTick() + segment.tickCount();
    }
}
