package dev.evenfeed.service.store;

import com.google.protobuf.ByteString;
import dev.evenfeed.formats.FileBytes;
import dev.evenfeed.service.store.JobData.Kind;
import dev.evenfeed.service.store.PlanClaim.FailedPart;
import dev.evenfeed.service.store.PlanComputer.Outcome;
import dev.evenfeed.service.store.PlanStore.StoredSegment;
import dev.evenfeed.service.store.StoredPlan.State;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** One run of a plan's own task: the first step, or the assembly once the job is split and its parts have ended. */
final class PlanAttempt extends Attempt implements PlanComputer.FirstRun, PlanComputer.AssemblyRun {
    /** Few syncs, and a short hold on SQLite's only write lock. */
    private static final int BYTES_PER_COMMIT = 512 * 1024;

    private final PlanClaim claim;
    private final ClaimedPlan plan;
    private final List<StoredSegment> unwritten = new ArrayList<>();
    private Optional<FailedPart> failedPart = Optional.empty();
    private long unwrittenBytes;
    private long segmentCount;
    private long segmentBytes;
    private long lastFirstTick = -1;
    private volatile double progress;

    PlanAttempt(PlanClaim claim, BooleanSupplier stopping, Duration retryDelay) {
        super(claim, stopping, retryDelay);
        this.claim = claim;
        this.plan = claim.plan();
    }

    @Override
    void compute(PlanStore store, PlanComputer computer) {
        failedPart = plan.isSplit() ? patiently(claim::firstFailedPart) : Optional.empty();
        if (failedPart.filter(part -> part.state() != State.FAILED).isPresent()) {
            write(() -> claim.endAs(failedPart.orElseThrow()));
            return;
        }
        Outcome outcome = plan.isSplit()
                ? computer.assemble(plan.id(), read(Kind.OUTLINE, 0), this)
                : computer.compute(plan.id(), patiently(() -> store.request(plan.id())), this);
        if (outcome instanceof Outcome.Ready ready) {
            flush();
            write(() -> claim.publish(ready.result(), segmentCount, segmentBytes));
        } else if (outcome instanceof Outcome.Failed failed) {
            write(() -> claim.fail(failed.failure()));
        } else {
            write(() -> claim.split((Outcome.Split) outcome, computer.release(), elapsed()));
        }
    }

    @Override
    boolean reportIn() {
        return claim.report(progress);
    }

    @Override
    public void report(double fractionDone) {
        double from = plan.isSplit() ? ClaimedPlan.ASSEMBLY_FROM : 0;
        double reached = from + (1 - from) * fractionDone;
        if (reached > progress) {
            progress = Math.min(1, reached);
        }
    }

    @Override
    public Optional<FileBytes> program() {
        long size = plan.programBytes();
        return size == 0
                ? Optional.empty()
                : Optional.of(ProgramChunks.file(size, index -> {
                    report(ClaimedPlan.PARTS_FROM * index / ProgramChunks.chunkCount(size));
                    return patiently(() -> claim.programChunk(index));
                }));
    }

    @Override
    public void putPart(int index, ByteString part) {
        requireRoom(part.size());
        write(() -> claim.putPart(index, part));
    }

    @Override
    public Optional<ByteString> failureOfPart() {
        return failedPart.map(part -> read(Kind.FAILURE, part.index()));
    }

    @Override
    public ByteString summary(int index) {
        return read(Kind.SUMMARY, index);
    }

    @Override
    public ByteString motion(int index) {
        return read(Kind.MOTION, index);
    }

    @Override
    public void addSegment(long firstTick, ByteString bytes) {
        if (segmentCount == 0 ? firstTick != 0 : firstTick <= lastFirstTick) {
            throw new IllegalArgumentException("segment " + segmentCount + " cannot start at tick " + firstTick);
        }
        if (unwritten.isEmpty()) {
            requireRoom((long) BYTES_PER_COMMIT + bytes.size());
        }
        lastFirstTick = firstTick;
        unwritten.add(new StoredSegment(segmentCount++, firstTick, bytes));
        segmentBytes += bytes.size();
        unwrittenBytes += bytes.size();
        if (unwrittenBytes >= BYTES_PER_COMMIT) {
            flush();
        }
    }

    @Override
    public void startSegmentsOver() {
        if (segmentCount > 0) {
            write(claim::dropSegments);
        }
        unwritten.clear();
        unwrittenBytes = 0;
        segmentCount = 0;
        segmentBytes = 0;
    }

    private void flush() {
        write(() -> claim.add(unwritten));
        unwritten.clear();
        unwrittenBytes = 0;
    }

    private ByteString read(Kind kind, int index) {
        return patiently(() -> claim.data().read(kind, index));
    }
}
