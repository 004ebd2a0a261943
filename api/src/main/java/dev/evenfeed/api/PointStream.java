package dev.evenfeed.api;

import dev.evenfeed.v1.PointBatch;
import dev.evenfeed.v1.StreamHeader;
import dev.evenfeed.v1.StreamPointsResponse;
import dev.evenfeed.v1.StreamSummary;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.stub.BlockingClientCall;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The points of one call, for one thread to read. The server runs ahead of {@link #nextBatch} only as far as the
 * transport's buffers allow.
 */
public final class PointStream implements AutoCloseable {
    private final BlockingClientCall<?, StreamPointsResponse> call;
    private final StreamHeader header;
    private @Nullable StreamSummary summary;
    private boolean closed;

    PointStream(BlockingClientCall<?, StreamPointsResponse> call) {
        this.call = call;
        StreamPointsResponse first = read();
        if (first == null || !first.hasHeader()) {
            throw abort(Status.INTERNAL.withDescription("the stream did not begin with a header"));
        }
        this.header = first.getHeader();
    }

    /** The tick count, the period and the fit's report. */
    public StreamHeader header() {
        return header;
    }

    /**
     * Waits for the next points. The result is empty only after the last point: a stream that breaks off throws
     * {@link EvenfeedException}.
     */
    public Optional<PointBatch> nextBatch() {
        if (closed) {
            throw new IllegalStateException("the stream is closed");
        }
        for (StreamPointsResponse response = read(); response != null; response = read()) {
            if (response.hasBatch()) {
                return Optional.of(response.getBatch());
            }
            if (response.hasSummary()) {
                summary = response.getSummary();
            }
        }
        if (summary == null) {
            throw abort(Status.INTERNAL.withDescription("the stream ended without a summary"));
        }
        return Optional.empty();
    }

    /** The measured fluctuation, once {@link #nextBatch} has returned empty. */
    public StreamSummary summary() {
        if (summary == null) {
            throw new IllegalStateException("the summary follows the last batch; read all batches first");
        }
        return summary;
    }

    /** Stops the server's work, unless the stream has already ended. */
    @Override
    public void close() {
        closed = true;
        BlockingCalls.cancel(call, "the client closed the stream");
    }

    private @Nullable StreamPointsResponse read() {
        try {
            return call.read();
        } catch (StatusException e) {
            throw new EvenfeedException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw abort(Status.CANCELLED.withDescription("the reading thread was interrupted"));
        }
    }

    private EvenfeedException abort(Status status) {
        BlockingCalls.cancel(call, status.getDescription());
        return new EvenfeedException(status.asException());
    }
}
