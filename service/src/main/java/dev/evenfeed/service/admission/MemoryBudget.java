package dev.evenfeed.service.admission;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.service.refusals.Refusal;
import dev.evenfeed.service.refusals.RefusedException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;

/** The part of the heap that requests and their work share. They reserve an estimate before they allocate. */
@Internal
public final class MemoryBudget {
    /** Not drawn from the budget, so that no fit can keep a controller from opening its stream. */
    static final long FREE_BYTES_EACH = 64 * 1024;

    private final long totalBytes;
    private final AtomicLong reservedBytes = new AtomicLong();

    public MemoryBudget(long totalBytes) {
        this.totalBytes = totalBytes;
    }

    public long reservedBytes() {
        return reservedBytes.get();
    }

    public Account open() {
        return new Account();
    }

    private String limit() {
        return (totalBytes >> 20) + " MiB (" + Limits.MEMORY_MIB + ")";
    }

    /** What one call or plan holds. Closing it gives all of that back. */
    public final class Account implements AutoCloseable {
        private long heldBytes;
        private boolean closed;

        /**
         * Takes more, or gives some back if {@code bytes} is negative.
         *
         * @throws LimitExceededException if even an idle server has too little
         * @throws RefusedException if others hold too much now
         */
        public synchronized void reserve(long bytes) {
            if (closed) {
                throw new CancellationException();
            }
            long wanted = drawn(heldBytes + bytes);
            if (wanted > totalBytes) {
                throw new LimitExceededException("the job needs more memory than the limit of " + limit()
                        + "; split the toolpath, or give the server a larger heap");
            }
            long more = wanted - drawn(heldBytes);
            long before = reservedBytes.getAndUpdate(all -> all + more > totalBytes ? all : all + more);
            if (before + more > totalBytes) {
                throw new RefusedException(
                        Refusal.OVERLOADED,
                        "the server is busy: other jobs leave too little of its " + limit() + "; try again later");
            }
            heldBytes += bytes;
        }

        synchronized long heldBytes() {
            return heldBytes;
        }

        @Override
        public synchronized void close() {
            reservedBytes.addAndGet(-drawn(heldBytes));
            heldBytes = 0;
            closed = true;
        }

        private static long drawn(long held) {
            return Math.max(0, held - FREE_BYTES_EACH);
        }
    }
}
