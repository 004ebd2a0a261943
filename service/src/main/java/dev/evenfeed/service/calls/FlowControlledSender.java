package dev.evenfeed.service.calls;

import dev.evenfeed.core.Internal;
import dev.evenfeed.service.metrics.ServiceListener;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Sends one stream's messages as fast as its client reads them. It works in short turns on a shared pool, so a stalled
 * stream holds no thread and a fast one cannot keep a thread from the others.
 */
@Internal
public final class FlowControlledSender {
    /** How far a stream may run ahead of the socket. gRPC's default is less than a batch, and would idle the pump. */
    private static final int BUFFER_BYTES = 256 * 1024;

    private static final int MESSAGES_PER_TURN = 16;

    private final RunningCall<?> call;
    private final Executor pool;
    private final ServiceListener listener;

    /** Held by whoever may send: at first the handler, then one turn at a time. It is kept once the call has ended. */
    private final AtomicBoolean busy = new AtomicBoolean(true);

    private volatile @Nullable Sender sender;

    /** A stream's content. It is called by one thread at a time. */
    public interface Sender {
        /** Takes a short step that sends at most one message, and returns whether more may follow. */
        boolean sendNext();

        /** All of this content, and then all of {@code after}. */
        default Sender then(Sender after) {
            Sender before = this;
            return new Sender() {
                private boolean isBefore = true;

                @Override
                public boolean sendNext() {
                    if (!isBefore) {
                        return after.sendNext();
                    }
                    isBefore = before.sendNext();
                    return true;
                }
            };
        }
    }

    /** Must be made on the thread that gRPC calls the handler on. */
    public FlowControlledSender(RunningCall<?> call, Executor pool, ServiceListener listener) {
        this.call = call;
        this.pool = pool;
        this.listener = listener;
        call.responses().setOnReadyThreshold(BUFFER_BYTES);
        call.responses().setOnReadyHandler(this::wake);
    }

    /** From now on only the pump may use the call. It completes the call when {@code content} has no more. */
    public void start(Sender content) {
        sender = content;
        listener.activeStreamsChanged(1);
        call.whenOver(() -> listener.activeStreamsChanged(-1));
        release();
    }

    private void wake() {
        Sender started = sender;
        if (started != null && canSend() && busy.compareAndSet(false, true)) {
            pool.execute(() -> call.run(() -> takeTurn(started)));
        }
    }

    private void takeTurn(Sender started) {
        for (int sent = 0; sent < MESSAGES_PER_TURN && canSend(); sent++) {
            if (!started.sendNext()) {
                call.responses().onCompleted();
                return;
            }
        }
        release();
    }

    /** Looks again after letting go, since an on-ready signal that came while busy was ignored. */
    private void release() {
        busy.set(false);
        wake();
    }

    private boolean canSend() {
        return !call.isCancelled() && call.responses().isReady();
    }
}
