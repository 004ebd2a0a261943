package dev.evenfeed.service.store;

import com.google.protobuf.ByteString;
import dev.evenfeed.core.Internal;
import dev.evenfeed.formats.FileBytes;
import java.time.Duration;
import java.util.Optional;

/**
 * Computes a stored request, at once or in steps that any replica may take. The server's workers call the one bean of this
 * type, each on a thread of its own. A step returns a failure if the request itself is at fault. What its run throws, and a
 * {@link java.util.concurrent.CancellationException} once it is cancelled, must pass through. Anything else that is thrown
 * costs the step one of its attempts.
 */
@Internal
public interface PlanComputer {
    /** Computes the whole plan, or splits its job into parts. */
    Outcome compute(String id, ByteString request, FirstRun run);

    /** Is ready with the summary of a part. Of several parts that fail, that of the lowest index fails the plan. */
    Outcome computePart(String id, ByteString outline, PartRun run);

    /** Ends a plan that was split. */
    Outcome assemble(String id, ByteString outline, AssemblyRun run);

    /** What the outcome depends on besides the request. It is kept with the plan. */
    String conditions();

    /** A plan that another release has split starts over. */
    String release();

    /**
     * One attempt at a step. A method that reads or writes may block, and is only for the thread that computes. One that
     * writes may throw {@link StoreFullException}, which the computer may turn into a failed outcome.
     */
    interface Run {
        /** Whether the plan was deleted or taken over, or the server is stopping. Cheap, and for any thread. */
        boolean isCancelled();

        /** What the steps of this plan that have ended took together. */
        Duration earlierWork();
    }

    /** A step that can make the plan ready. Nothing that it writes is seen before it returns a ready outcome. */
    interface SegmentRun extends Run {
        /** Notes the fraction of the step that is done. Cheap, and for any thread. */
        void report(double fractionDone);

        /** Adds the next segment; the first starts at tick 0. */
        void addSegment(long firstTick, ByteString bytes);

        /** Drops the segments added so far. */
        void startSegmentsOver();
    }

    interface FirstRun extends SegmentRun {
        /** The program, if it is kept apart from the request. */
        Optional<FileBytes> program();

        /** Replaces any earlier part with this index. */
        void putPart(int index, ByteString part);
    }

    interface PartRun extends Run {
        ByteString part();

        int partCount();

        /** Must precede a ready outcome. */
        void setMotion(ByteString motion);
    }

    interface AssemblyRun extends SegmentRun {
        /** If there is one, no summary and no motion can be read. */
        Optional<ByteString> failureOfPart();

        ByteString summary(int index);

        ByteString motion(int index);
    }

    /** How a step ends. */
    sealed interface Outcome {
        /** For a plan, with the bytes that {@link StoredPlan#outcome} will return. */
        record Ready(ByteString result) implements Outcome {}

        /** Likewise. The segments added so far are dropped. */
        record Failed(ByteString failure) implements Outcome {}

        /** Only for the first step, once it has put the parts below {@code partCount}. Later steps get the outline. */
        record Split(ByteString outline, int partCount) implements Outcome {}
    }
}
