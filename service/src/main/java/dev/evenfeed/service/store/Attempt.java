package dev.evenfeed.service.store;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One run of a step under a claim. It waits out the database's failures, so that they waste no computation. */
abstract class Attempt implements PlanComputer.Run {
    private static final Logger LOG = LoggerFactory.getLogger(Attempt.class);

    private final Claim claim;
    private final BooleanSupplier stopping;
    private final Duration retryDelay;
    private final long startNanos = System.nanoTime();
    private volatile boolean claimLost;
    private volatile boolean sawOutage;

    Attempt(Claim claim, BooleanSupplier stopping, Duration retryDelay) {
        this.claim = claim;
        this.stopping = stopping;
        this.retryDelay = retryDelay;
    }

    /** Computes the step, and commits its outcome. */
    abstract void compute(PlanStore store, PlanComputer computer);

    /** Tells the store how far the step is, and returns whether its claim still holds. */
    abstract boolean reportIn();

    /** Returns whether the step has ended; if not, its task must run again. */
    final boolean run(PlanStore store, PlanComputer computer) {
        try {
            try {
                compute(store, computer);
            } catch (CorruptPlanException damageOrDeletion) {
                write(claim::markCorrupt);
                LOG.error("A worker found stored data damaged: {}", damageOrDeletion.getMessage());
            }
            return true;
        } catch (RuntimeException | Error failure) {
            if (!isCancelled() && !(failure instanceof PlanDeletedException)) {
                LOG.error("An attempt at plan {} failed", claim.plan().id(), failure);
            } else if (stopping.getAsBoolean() || sawOutage) {
                claim.refund();
            }
            claim.release();
            return false;
        }
    }

    /** Learns of a deletion or a takeover. For another thread than the worker. */
    final void checkIn() {
        try {
            if (!reportIn()) {
                claimLost = true;
            }
        } catch (StoreUnavailableException | CorruptPlanException e) {
            sawOutage = true;
        }
    }

    @Override
    public final boolean isCancelled() {
        return claimLost || stopping.getAsBoolean();
    }

    @Override
    public final Duration earlierWork() {
        return claim.plan().earlierWork();
    }

    final Duration elapsed() {
        return Duration.ofNanos(System.nanoTime() - startNanos);
    }

    final void requireRoom(long bytes) {
        patiently(() -> {
            claim.requireRoom(bytes);
            return true;
        });
    }

    final void write(BooleanSupplier fenced) {
        if (!patiently(fenced::getAsBoolean)) {
            claimLost = true;
            throw new CancellationException();
        }
    }

    final <T> T patiently(Supplier<T> step) {
        while (!isCancelled()) {
            try {
                return step.get();
            } catch (StoreFullException e) {
                // Waiting would keep the disk full, with data that nobody can read.
                throw e;
            } catch (StoreUnavailableException e) {
                sawOutage = true;
                pause();
            }
        }
        throw new CancellationException();
    }

    private void pause() {
        try {
            Thread.sleep(retryDelay.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        }
    }
}
