package dev.evenfeed.service;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.core.fit.FitFailedException;
import dev.evenfeed.service.plans.CorruptPlanException;
import dev.evenfeed.service.plans.PlanDeletedException;
import dev.evenfeed.service.plans.StoreUnavailableException;
import dev.evenfeed.v1.PlanFailure;
import io.grpc.StatusRuntimeException;
import java.util.Optional;

/** A refusal with its words, to be sent as a status or kept as a plan's failure. */
final class RefusedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Refusal refusal;
    private final String field;
    private final String rule;

    RefusedException(Refusal refusal, String message) {
        this(refusal, message, "", "");
    }

    private RefusedException(Refusal refusal, String message, String field, String rule) {
        super(message);
        this.refusal = refusal;
        this.field = field;
        this.rule = rule;
    }

    /** The refusal that {@code failure} stands for; none for a cancellation or a fault of ours. */
    static Optional<RefusedException> of(Throwable failure) {
        String message = String.valueOf(failure.getMessage());
        if (failure instanceof RefusedException refused) {
            return Optional.of(refused);
        }
        if (failure instanceof InvalidInputException invalid) {
            return Optional.of(new RefusedException(Refusal.INVALID_INPUT, message, invalid.field(), invalid.reason()));
        }
        if (failure instanceof FitFailedException failed) {
            String curve = "job.toolpath.blocks[" + failed.sourceIndex() + "].curve";
            return Optional.of(new RefusedException(Refusal.FIT_FAILED, message, curve, message));
        }
        if (failure instanceof ProgramSource.FitFailure) {
            return Optional.of(new RefusedException(Refusal.FIT_FAILED, message, ProgramSource.CONTENT, message));
        }
        return withoutField(failure).map(refusal -> new RefusedException(refusal, message));
    }

    private static Optional<Refusal> withoutField(Throwable failure) {
        if (failure instanceof LimitExceededException) {
            return Optional.of(Refusal.LIMIT_EXCEEDED);
        }
        if (failure instanceof FitPool.FullException) {
            return Optional.of(Refusal.OVERLOADED);
        }
        if (failure instanceof PlanDeletedException) {
            return Optional.of(Refusal.PLAN_NOT_FOUND);
        }
        if (failure instanceof CorruptPlanException) {
            return Optional.of(Refusal.PLAN_CORRUPT);
        }
        if (failure instanceof StoreUnavailableException) {
            return Optional.of(Refusal.STORE_UNAVAILABLE);
        }
        return Optional.empty();
    }

    Refusal refusal() {
        return refusal;
    }

    StatusRuntimeException toStatus() {
        String message = String.valueOf(getMessage());
        return refusal.namesField() ? refusal.toStatus(message, field, rule) : refusal.toStatus(message);
    }

    PlanFailure toPlanFailure() {
        return PlanFailure.newBuilder()
                .setCode(refusal.code().value())
                .setMessage(String.valueOf(getMessage()))
                .setReason(refusal.name())
                .setField(field)
                .build();
    }
}
