package dev.evenfeed.service.store;

import com.google.protobuf.ByteString;
import dev.evenfeed.core.Internal;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Optional;

/** A plan at one moment, without its request and segments. Its blobs are checked when they are asked for. */
@Internal
public final class StoredPlan {
    /** The names are stored. */
    public enum State {
        QUEUED,
        RUNNING,
        /** The outcome is the computer's result. */
        READY,
        /** The outcome is the computer's account of the failure. */
        FAILED,
        /** Every allowed attempt ended in the worker's death or an unexpected exception. There is no outcome. */
        ABANDONED,
        /** What a worker needed was damaged, or the state itself is. There is no outcome. */
        CORRUPT;

        /** Whether the work on the plan has ended. */
        public boolean isFinal() {
            return this != QUEUED && this != RUNNING;
        }
    }

    /** How far the work has come. {@code task} tells the plan from an earlier or later one with its id. */
    record Standing(
            State state,
            double progress,
            int attemptCount,
            String task,
            Optional<Instant> finishTime,
            long programBytes,
            boolean isSplit) {}

    /** What decides how long the plan stays as it is. */
    record Keeping(boolean pinned, boolean underNotice, String conditions) {}

    private final PlanStore.Position position;
    private final Keeping keeping;
    private final Standing standing;
    private final byte[] description;
    private final byte[] outcome;

    StoredPlan(PlanStore.Position position, Standing standing, Keeping keeping, byte[] description, byte[] outcome) {
        this.keeping = keeping;
        this.position = position;
        this.standing = standing;
        this.description = description;
        this.outcome = outcome;
    }

    public String id() {
        return position.id();
    }

    /** In whole milliseconds. */
    public Instant createTime() {
        return position.createTime();
    }

    public PlanStore.Position position() {
        return position;
    }

    public State state() {
        return standing.state();
    }

    /** From 0 to 1. Unless the job is split, it starts again when another worker takes over. */
    public double progress() {
        return standing.progress();
    }

    /** How often a worker began on it, without the times that one handed it back. */
    public int attemptCount() {
        return standing.attemptCount();
    }

    /** Present once the state is final. */
    public Optional<Instant> finishTime() {
        return standing.finishTime();
    }

    /** As given to {@link PlanStore#create}; throws {@link CorruptPlanException} if it is damaged. */
    public ByteString description() {
        return Blobs.open(id(), Blobs.DESCRIPTION, description);
    }

    /** The bytes of a ready or failed plan's {@link PlanComputer.Outcome}; throws like {@link #description}. */
    public ByteString outcome() {
        return sealedOutcome().substring(2 * Long.BYTES);
    }

    /** The number of a ready plan's segments; throws like {@link #description}. */
    public long segmentCount() {
        return sealedOutcome().asReadOnlyByteBuffer().getLong();
    }

    /** The bytes in all segments of a ready plan; throws like {@link #description}. */
    public long segmentBytes() {
        return sealedOutcome().substring(Long.BYTES).asReadOnlyByteBuffer().getLong();
    }

    /** Whether its program is kept apart from its request, or its job was split into parts. */
    public boolean isLarge() {
        return standing.programBytes() > 0 || standing.isSplit();
    }

    /** Whether retention must keep it. */
    public boolean isPinned() {
        return keeping.pinned();
    }

    /** The {@link PlanComputer#conditions} of its latest worker; empty if that release recorded none. */
    public String conditions() {
        return keeping.conditions();
    }

    /** 0 unless the program is kept apart from the request. */
    long programBytes() {
        return standing.programBytes();
    }

    boolean isUnderNotice() {
        return keeping.underNotice();
    }

    String task() {
        return standing.task();
    }

    /** The counts are under the outcome's checksum, since a wrong one would cut the plan short. */
    static byte[] sealOutcome(String id, State state, long segmentCount, long segmentBytes, ByteString outcome) {
        var counts = ByteBuffer.allocate(2 * Long.BYTES).putLong(segmentCount).putLong(segmentBytes);
        return Blobs.seal(
                id, Blobs.outcome(state), ByteString.copyFrom(counts.array()).concat(outcome));
    }

    private ByteString sealedOutcome() {
        if (state() != State.READY && state() != State.FAILED) {
            throw new IllegalStateException("plan " + id() + " is " + state() + " and has no outcome");
        }
        return Blobs.open(id(), Blobs.outcome(state()), outcome);
    }
}
