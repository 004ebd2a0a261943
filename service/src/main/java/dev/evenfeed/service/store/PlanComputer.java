package dev.evenfeed.service.store;

import com.google.protobuf.ByteString;
import dev.evenfeed.core.Internal;
import dev.evenfeed.formats.FileBytes;
import java.util.Optional;

/** Computes a stored request. The server's workers call the one bean of this type, each on a thread of its own. */
@Internal
@FunctionalInterface
public interface PlanComputer {
    /**
     * Returns the outcome, a failure if the request itself is at fault. What {@code run} throws, and a {@link
     * java.util.concurrent.CancellationException} once it is cancelled, must pass through. Anything else that is thrown
     * costs the plan one of its attempts.
     */
    Outcome compute(String id, ByteString request, Run run);

    /** What the outcome depends on besides the request. It is kept with the plan. */
    default String conditions() {
        return "";
    }

    /** One attempt at a plan. Nothing that it writes is seen before it returns a ready outcome. */
    interface Run {
        /** Whether the plan was deleted or taken over, or the server is stopping. Cheap, and for any thread. */
        boolean isCancelled();

        /** The program, if it is kept apart from the request. Reading it may block. */
        Optional<FileBytes> program();

        /** Notes the fraction done. Cheap, and for any thread. */
        void report(double fractionDone);

        /**
         * Adds the next segment; the first starts at tick 0. May block. Only for the thread that computes.
         *
         * @throws StoreFullException which the computer may turn into a failed outcome
         */
        void addSegment(long firstTick, ByteString bytes);
    }

    /** How a plan ends, with the bytes that {@link StoredPlan#outcome} will return. */
    record Outcome(boolean isReady, ByteString bytes) {
        public static Outcome ready(ByteString result) {
            return new Outcome(true, result);
        }

        /** The segments added so far are dropped. */
        public static Outcome failed(ByteString failure) {
            return new Outcome(false, failure);
        }
    }
}
