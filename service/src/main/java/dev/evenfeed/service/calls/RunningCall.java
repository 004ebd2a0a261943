package dev.evenfeed.service.calls;

import dev.evenfeed.core.Internal;
import dev.evenfeed.service.admission.CallPermit;
import dev.evenfeed.service.admission.MemoryBudget;
import dev.evenfeed.service.admission.Spool;
import dev.evenfeed.service.admission.SpoolFile;
import dev.evenfeed.service.logs.RequestIds;
import dev.evenfeed.service.metrics.ServiceListener;
import dev.evenfeed.service.refusals.Refusal;
import dev.evenfeed.service.refusals.RefusedException;
import dev.evenfeed.service.store.CorruptPlanException;
import io.grpc.Context;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One call as it passes from thread to thread: its responses, its cancellation, and the status it fails with. */
@Internal
public final class RunningCall<T> {
    private final ServerCallStreamObserver<T> responses;
    private final ServiceListener listener;
    private final Context context = Context.current();
    private final @Nullable CallPermit permit = CallPermit.current();
    private volatile boolean cancelled;

    /** Must be made on the thread that gRPC calls the handler on. */
    public RunningCall(StreamObserver<T> responses, ServiceListener listener) {
        this.responses = (ServerCallStreamObserver<T>) responses;
        this.listener = listener;
        // With a handler set, sending on a cancelled call does nothing instead of throwing.
        this.responses.setOnCancelHandler(() -> cancelled = true);
        whenOver(() -> cancelled = true);
    }

    public ServerCallStreamObserver<T> responses() {
        return responses;
    }

    /** As {@link MemoryBudget.Account#reserve}, until the call ends. Without a server there is no budget. */
    void reserve(long bytes) {
        if (permit != null) {
            permit.reserve(bytes);
        }
    }

    ServiceListener listener() {
        return listener;
    }

    /** Makes temporary files that are removed when the call ends, if not before. */
    public Supplier<SpoolFile> files(Spool spool) {
        Spool.Account account = spool.open();
        return () -> {
            SpoolFile file = account.newFile();
            whenOver(file::close);
            return file;
        };
    }

    /** Whether nobody waits for a result any more: the client left, or the deadline passed. Cheap to ask. */
    public boolean isCancelled() {
        return cancelled;
    }

    /** Runs {@code action}, which must not block, once the call has ended in any way; at once if it already has. */
    void whenOver(Runnable action) {
        context.addListener(ended -> action.run(), Runnable::run);
    }

    /** Runs a step of the call. Whatever it throws ends the call, with a status that holds no stack trace. */
    public void run(Runnable step) {
        try {
            step.run();
        } catch (RuntimeException | Error failure) {
            RequestIds.runFor(context, () -> responses.onError(statusOf(failure)));
        }
    }

    private StatusRuntimeException statusOf(Throwable failure) {
        if (failure instanceof CorruptPlanException) {
            listener.foundCorrupt(failure);
        }
        Optional<RefusedException> refused = RefusedException.of(failure);
        if (refused.isPresent()) {
            listener.refused(refused.get().refusal());
            return refused.get().toStatus();
        }
        if (failure instanceof CancellationException) {
            // The client has its own CANCELLED or DEADLINE_EXCEEDED, which this must not overtake with the other.
            boolean late =
                    context.getDeadline() != null && context.getDeadline().isExpired();
            return (late ? Status.DEADLINE_EXCEEDED : Status.CANCELLED).asRuntimeException();
        }
        listener.faulted(failure);
        if (failure instanceof OutOfMemoryError) {
            listener.refused(Refusal.OVERLOADED);
            return Refusal.OVERLOADED.toStatus("out of memory; give Java a larger heap (-Xmx) or send a smaller job");
        }
        return Status.INTERNAL
                .withDescription(
                        "internal error (" + failure.getClass().getSimpleName() + "); this is a bug in Evenfeed")
                .asRuntimeException();
    }
}
