package dev.evenfeed.service.store;

import com.google.protobuf.ByteString;
import dev.evenfeed.core.Internal;
import dev.evenfeed.formats.FileBytes;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The plans of all replicas. Every method blocks on the database, holds nothing once it returns, and may throw {@link
 * StoreUnavailableException}. Bytes are returned only if they pass their checksum; otherwise {@link
 * CorruptPlanException} is thrown.
 */
@Internal
public interface PlanStore {
    /** A piece of a ready plan. Indices count from 0 without gaps, and first ticks rise with them. */
    record StoredSegment(long index, long firstTick, ByteString bytes) {}

    /** A place in the list of plans. */
    record Position(Instant createTime, String id) {}

    /** The plan that has the id asked for, and whether it is new. */
    record Creation(StoredPlan plan, boolean created) {}

    /**
     * Commits a plan and its entry in the queue together. If the id is taken, that plan only counts as used.
     *
     * @param description what {@link StoredPlan#description} returns, such as a name and labels
     * @param request what the {@link PlanComputer} is given
     * @throws StoreFullException if the plan is new and the disk has no room for it
     */
    Creation create(String id, ByteString description, ByteString request);

    /**
     * Likewise, with a program that is kept apart from the request and is never held whole. The plan appears once all of
     * it is stored.
     */
    Creation create(String id, ByteString description, ByteString request, FileBytes program);

    /** Queues a failed or abandoned plan again, and returns whether it did; not if it has changed since it was found. */
    boolean computeAgain(StoredPlan failed);

    /** Sets whether retention must keep a plan, and returns whether there is one. */
    boolean pin(String id, boolean pinned);

    /**
     * Keeps a plan from retention on every replica until the result is run, which must happen once.
     *
     * @throws PlanDeletedException if retention came first
     */
    Runnable hold(StoredPlan plan);

    /** The plan as it is now. */
    Optional<StoredPlan> find(String id);

    /** How many plans are queued or running. */
    long unfinishedCount();

    /** At most {@code count} plans whose ids start so, newest first, from the start or from just after {@code after}. */
    List<StoredPlan> list(String idPrefix, @Nullable Position after, int count);

    /** Removes a plan, even a corrupt one, and returns whether there was one. A worker on it stops soon after. */
    boolean delete(String id);

    /**
     * The request that the plan was created with, without a program that is kept apart.
     *
     * @throws PlanDeletedException if there is no such plan
     */
    ByteString request(String id);

    /** A plan's program, if that is kept apart from its request. Its chunks are read when the reader comes to them. */
    Optional<FileBytes> program(StoredPlan plan);

    /**
     * Exactly those segments of a ready plan with an index in [fromIndex, min(fromIndex + count, segmentCount)).
     *
     * @throws PlanDeletedException if the plan was deleted since it was found, even if it was then created again
     */
    List<StoredSegment> segments(StoredPlan ready, long fromIndex, int count);

    /**
     * The index of a ready plan's last segment that starts at or before {@code tick}, which must not be negative.
     *
     * @throws PlanDeletedException as {@link #segments} does
     */
    long segmentIndexAt(StoredPlan ready, long tick);
}
