package dev.evenfeed.service.store;

import com.google.protobuf.ByteString;
import dev.evenfeed.formats.FileBytes;
import dev.evenfeed.service.store.PlanComputer.Outcome;
import dev.evenfeed.service.store.PlanStore.StoredSegment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One run of a plan under a claim. It waits out the database's failures, so that they waste no computation. */
final class Attempt implements PlanComputer.Run {
    private static final Logger LOG = LoggerFactory.getLogger(Attempt.class);

    /** Few syncs, and a short hold on SQLite's only write lock. */
    private static final int BYTES_PER_COMMIT = 512 * 1024;

    private final Claim claim;
    private final BooleanSupplier stopping;
    private final Duration retryDelay;
    private final List<StoredSegment> unwritten = new ArrayList<>();
    private long unwrittenBytes;
    private long segmentCount;
    private long segmentBytes;
    private long lastFirstTick = -1;
    private volatile double progress;
    private volatile boolean claimLost;
    private volatile boolean sawOutage;

    Attempt(Claim claim, BooleanSupplier stopping, Duration retryDelay) {
        this.claim = claim;
        this.stopping = stopping;
        this.retryDelay = retryDelay;
    }

    /** Returns whether the plan has ended; if not, its task must run again. */
    boolean run(PlanStore store, PlanComputer computer) {
        try {
            compute(store, computer);
            return true;
        } catch (RuntimeException | Error failure) {
            if (!isCancelled() && !(failure instanceof PlanDeletedException)) {
                LOG.error("An attempt at plan {} failed", claim.id(), failure);
            } else if (stopping.getAsBoolean() || sawOutage) {
                claim.refund();
            }
            claim.release();
            return false;
        }
    }

    private void compute(PlanStore store, PlanComputer computer) {
        ByteString request;
        try {
            request = patiently(() -> store.request(claim.id()));
        } catch (CorruptPlanException e) {
            write(claim::markCorrupt);
            return;
        }
        Outcome outcome = computer.compute(claim.id(), request, this);
        if (!outcome.isReady()) {
            write(() -> claim.fail(outcome.bytes()));
            return;
        }
        flush();
        write(() -> claim.publish(outcome.bytes(), segmentCount, segmentBytes));
    }

    /** Stores the progress, and so learns of a deletion or a takeover. For another thread than the worker. */
    void checkIn() {
        try {
            if (!claim.report(progress)) {
                claimLost = true;
            }
        } catch (StoreUnavailableException | CorruptPlanException e) {
            sawOutage = true;
        }
    }

    @Override
    public boolean isCancelled() {
        return claimLost || stopping.getAsBoolean();
    }

    @Override
    public Optional<FileBytes> program() {
        long size = patiently(claim::programBytes);
        return size == 0
                ? Optional.empty()
                : Optional.of(ProgramChunks.file(size, index -> patiently(() -> claim.programChunk(size, index))));
    }

    @Override
    public void report(double fractionDone) {
        if (fractionDone > progress) {
            progress = Math.min(1, fractionDone);
        }
    }

    @Override
    public void addSegment(long firstTick, ByteString bytes) {
        if (segmentCount == 0 ? firstTick != 0 : firstTick <= lastFirstTick) {
            throw new IllegalArgumentException("part " + segmentCount + " cannot start at tick " + firstTick);
        }
        if (unwritten.isEmpty()) {
            patiently(() -> {
                claim.requireRoom((long) BYTES_PER_COMMIT + bytes.size());
                return true;
            });
        }
        lastFirstTick = firstTick;
        unwritten.add(new StoredSegment(segmentCount++, firstTick, bytes));
        segmentBytes += bytes.size();
        unwrittenBytes += bytes.size();
        if (unwrittenBytes >= BYTES_PER_COMMIT) {
            flush();
        }
    }

    private void flush() {
        write(() -> claim.add(unwritten));
        unwritten.clear();
        unwrittenBytes = 0;
    }

    private void write(BooleanSupplier fenced) {
        if (!patiently(fenced::getAsBoolean)) {
            claimLost = true;
            throw new CancellationException();
        }
    }

    private <T> T patiently(Supplier<T> step) {
        while (!isCancelled()) {
            try {
                return step.get();
            } catch (StoreFullException e) {
                // Waiting would keep the disk full, with segments that nobody can read.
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
