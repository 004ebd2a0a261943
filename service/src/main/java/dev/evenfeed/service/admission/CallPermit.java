package dev.evenfeed.service.admission;

import dev.evenfeed.core.Internal;
import dev.evenfeed.service.metrics.ServiceListener;
import dev.evenfeed.service.refusals.Refusal;
import dev.evenfeed.service.refusals.RefusedException;
import io.grpc.Context;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerStreamTracer;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * One call's place and memory, from its first byte until its last has been sent. It is a tracer because only a tracer
 * hears of a request's bytes while they arrive.
 */
@Internal
public final class CallPermit extends ServerStreamTracer {
    private static final Context.Key<CallPermit> KEY = Context.key("evenfeed-permit");

    private final Admission admission;
    private final Uploads uploads;
    private final String method;
    private final MemoryBudget.Account memory;
    private final ServiceListener listener;
    private volatile @Nullable SharedCall<?, ?> call;
    private volatile boolean refused;
    private volatile boolean over;

    /** Of the message that is arriving. Only the transport's thread uses it. */
    private long arrivedBytes;

    private final AtomicLong receivedBytes = new AtomicLong();

    CallPermit(
            Admission admission,
            Uploads uploads,
            String method,
            MemoryBudget.Account memory,
            ServiceListener listener) {
        this.admission = admission;
        this.uploads = uploads;
        this.method = method;
        this.memory = memory;
        this.listener = listener;
    }

    /** That of the call which this thread handles; none where the handlers run without a server. */
    public static @Nullable CallPermit current() {
        return KEY.get();
    }

    String method() {
        return method;
    }

    long receivedBytes() {
        return receivedBytes.get();
    }

    boolean isOver() {
        return over;
    }

    boolean isRefused() {
        return refused;
    }

    /** As {@link MemoryBudget.Account#reserve}. */
    public void reserve(long bytes) {
        memory.reserve(bytes);
    }

    long reservedBytes() {
        return memory.heldBytes();
    }

    /** Takes a place or refuses the call, and returns the call for the handler to use. */
    <Q, R> ServerCall<Q, R> enter(ServerCall<Q, R> started) {
        SharedCall<Q, R> shared = new SharedCall<>(started);
        call = shared;
        attempt(() -> admission.enter(this, started.getMethodDescriptor()));
        return shared;
    }

    /** Runs a step, and ends the call if that throws a refusal. */
    void attempt(Runnable step) {
        try {
            step.run();
        } catch (CancellationException ended) {
            refused = true;
        } catch (RuntimeException failure) {
            refuse(RefusedException.of(failure).orElseThrow(() -> failure));
        }
    }

    /** Ends a call that has entered, from any thread. What its handler sends afterwards is dropped. */
    void refuse(RefusedException refusal) {
        refused = true;
        Objects.requireNonNull(call).refuse(refusal);
    }

    @Override
    public Context filterContext(Context context) {
        return context.withValue(KEY, this);
    }

    @Override
    public void inboundWireSize(long bytes) {
        receivedBytes.addAndGet(bytes);
        if (call != null && !refused) {
            attempt(() -> {
                memory.reserve(bytes);
                arrivedBytes += bytes;
                if (StandardCalls.includes(method)) {
                    StandardCalls.requireSmall(arrivedBytes);
                }
                if (arrivedBytes > MemoryBudget.FREE_BYTES_EACH) {
                    uploads.arrived(this, arrivedBytes);
                }
            });
        }
    }

    @Override
    public void inboundMessageRead(int number, long wireBytes, long inflatedBytes) {
        arrivedBytes = 0;
        uploads.ended(this);
    }

    @Override
    public void streamClosed(Status status) {
        over = true;
        memory.close();
        uploads.ended(this);
        admission.leave(this);
        // gRPC refuses a request that is too long by itself, and no handler hears of it.
        if (status.getCode() == Status.Code.RESOURCE_EXHAUSTED
                && String.valueOf(status.getDescription()).startsWith("gRPC message exceeds maximum size")) {
            listener.refused(Refusal.LIMIT_EXCEEDED);
        }
    }

    /** gRPC's calls are for one thread at a time, and may be closed only once. */
    private final class SharedCall<Q, R> extends SimpleForwardingServerCall<Q, R> {
        private boolean closed;

        SharedCall(ServerCall<Q, R> call) {
            super(call);
        }

        synchronized void refuse(RefusedException refusal) {
            if (!closed) {
                listener.refused(refusal.refusal());
                StatusRuntimeException status = refusal.toStatus();
                close(status.getStatus(), Objects.requireNonNull(status.getTrailers()));
            }
        }

        @Override
        public synchronized void sendHeaders(Metadata headers) {
            if (!closed) {
                super.sendHeaders(headers);
            }
        }

        @Override
        public synchronized void sendMessage(R message) {
            if (!closed) {
                super.sendMessage(message);
            }
        }

        @Override
        public boolean isReady() {
            return !refused && super.isReady();
        }

        @Override
        public synchronized void close(Status status, Metadata trailers) {
            if (!closed) {
                closed = true;
                super.close(status, trailers);
            }
        }
    }
}
