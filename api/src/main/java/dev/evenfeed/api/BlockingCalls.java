package dev.evenfeed.api;

import io.grpc.StatusException;
import io.grpc.stub.BlockingClientCall;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Ends a blocking stream early. */
final class BlockingCalls {
    private BlockingCalls() {}

    /** Cancels, then reads to the end, since gRPC frees a received message's buffers only on a reading thread. */
    static void cancel(BlockingClientCall<?, ?> call, @Nullable String why) {
        call.cancel(why, null);
        boolean interrupted = Thread.interrupted();
        try {
            boolean more = true;
            while (more) {
                more = call.read(1, TimeUnit.SECONDS) != null;
            }
        } catch (StatusException | TimeoutException ended) {
            // The cancellation comes back as the call's status, and needs no word from the server.
        } catch (InterruptedException e) {
            interrupted = true;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
