package dev.evenfeed.service.store;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import dev.evenfeed.service.store.PlanComputer.Outcome;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One run of a part of a job. Its result replaces its input in one commit. */
final class PartAttempt extends Attempt implements PlanComputer.PartRun {
    private final PartClaim claim;
    private @Nullable ByteString motion;

    PartAttempt(PartClaim claim, BooleanSupplier stopping, Duration retryDelay) {
        super(claim, stopping, retryDelay);
        this.claim = claim;
    }

    @Override
    void compute(PlanStore store, PlanComputer computer) {
        Outcome outcome = computer.computePart(claim.plan().id(), patiently(claim::outline), this);
        Duration work = elapsed();
        if (outcome instanceof Outcome.Failed failed) {
            write(() -> claim.fail(failed.failure(), work));
        } else {
            write(() -> claim.complete(((Outcome.Ready) outcome).result(), requireNonNull(motion), work));
        }
    }

    @Override
    boolean reportIn() {
        return claim.holds();
    }

    @Override
    public ByteString part() {
        return patiently(claim::input);
    }

    @Override
    public int partCount() {
        return claim.plan().partCount();
    }

    @Override
    public void setMotion(ByteString motion) {
        requireRoom(motion.size());
        this.motion = motion;
    }
}
