package dev.evenfeed.core;

import java.util.concurrent.CancellationException;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** A counted loop whose steps are claimed, in order, by whichever threads turn up. */
final class SharedLoop {
    /** Small enough claims that threads end together, large enough that tiny steps do not fight over the lock. */
    private static final int CLAIMS_PER_THREAD = 256;

    private final int count;
    private final int claimSize;

    /** Dropped at the end, since a helper still queued would otherwise keep the job's memory alive. */
    private @Nullable IntConsumer step;

    private int next;
    private int running;
    private int failedAt = Integer.MAX_VALUE;
    private @Nullable Throwable failure;

    SharedLoop(int count, int threads, IntConsumer step) {
        this.count = count;
        this.claimSize = Math.max(1, count / CLAIMS_PER_THREAD / threads);
        this.step = step;
    }

    /** Runs steps until none is left or one has failed. */
    void work() {
        while (true) {
            int index;
            int end;
            IntConsumer claimed;
            synchronized (this) {
                claimed = step;
                if (claimed == null || next == count || failure != null) {
                    return;
                }
                index = next;
                end = Math.min(count, next + claimSize);
                next = end;
                running++;
            }
            Throwable thrown = null;
            try {
                for (; index < end; index++) {
                    claimed.accept(index);
                }
            } catch (RuntimeException | Error e) {
                thrown = e;
            }
            release(index, thrown);
        }
    }

    /** Waits for the steps under way and throws the first failure in loop order. */
    synchronized void finish() {
        step = null;
        try {
            while (running > 0) {
                wait();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the work was interrupted");
        }
        if (failure instanceof RuntimeException exception) {
            throw exception;
        }
        if (failure instanceof Error error) {
            throw error;
        }
    }

    private synchronized void release(int index, @Nullable Throwable thrown) {
        if (thrown != null && index < failedAt) {
            failedAt = index;
            failure = thrown;
        }
        if (--running == 0) {
            notifyAll();
        }
    }
}
