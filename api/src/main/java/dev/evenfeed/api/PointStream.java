package dev.evenfeed.api;

import dev.evenfeed.core.playback.CorruptSegmentException;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.v1.Event;
import dev.evenfeed.v1.EventBatch;
import dev.evenfeed.v1.PointBatch;
import dev.evenfeed.v1.StreamContent;
import dev.evenfeed.v1.StreamHeader;
import dev.evenfeed.v1.StreamPointsResponse;
import dev.evenfeed.v1.StreamPointsResponse.ContentCase;
import dev.evenfeed.v1.StreamSummary;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The points of one call, or its events or segments, for one thread to read. The server runs ahead of the reader only as
 * far as the transport's buffers allow. Reading what the request's {@code content} did not ask for throws
 * {@link IllegalStateException}.
 */
public final class PointStream implements AutoCloseable {
    private final Responses<StreamPointsResponse> responses;
    private final StreamHeader header;
    private final StreamContent content;
    private final List<Event> batchEvents = new ArrayList<>();
    private @Nullable Segment newestSegment;
    private @Nullable StreamSummary summary;
    private boolean closed;

    PointStream(Responses<StreamPointsResponse> responses, StreamContent content) {
        this.responses = responses;
        this.content = content;
        StreamPointsResponse first = responses.read();
        if (first == null || !first.hasHeader()) {
            throw responses.abort(Status.INTERNAL.withDescription("the stream did not begin with a header"));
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
        require(content != StreamContent.STREAM_CONTENT_EVENTS && content != StreamContent.STREAM_CONTENT_SEGMENTS);
        batchEvents.clear();
        return next(ContentCase.BATCH).map(StreamPointsResponse::getBatch);
    }

    /** With {@code POINTS_AND_EVENTS}: the events at the ticks of the batch that {@link #nextBatch} last gave. */
    public List<Event> batchEvents() {
        require(content == StreamContent.STREAM_CONTENT_POINTS_AND_EVENTS);
        return List.copyOf(batchEvents);
    }

    /** With {@code EVENTS}: as {@link #nextBatch}, for the next events. */
    public Optional<EventBatch> nextEvents() {
        require(content == StreamContent.STREAM_CONTENT_EVENTS);
        return next(ContentCase.EVENTS).map(StreamPointsResponse::getEvents);
    }

    /** With {@code SEGMENTS}: as {@link #nextBatch}, for the next segment. It is verified, and follows the one before. */
    public Optional<Segment> nextSegment() {
        require(content == StreamContent.STREAM_CONTENT_SEGMENTS);
        Optional<Segment> next = next(ContentCase.SEGMENT)
                .map(response -> parse(response.getSegment().getData().toByteArray()));
        Segment before = newestSegment;
        if (before != null && !next.map(segment -> segment.follows(before)).orElse(before.isLast())) {
            throw responses.abort(
                    Status.DATA_LOSS.withDescription("the segments do not follow on at tick " + before.endTick()));
        }
        newestSegment = next.orElse(before);
        return next;
    }

    /** The measured fluctuation, once the stream has been read to its end. */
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
        responses.close();
    }

    private void require(boolean askedFor) {
        if (!askedFor) {
            throw new IllegalStateException("this is not in a stream whose content is " + content);
        }
    }

    private Optional<StreamPointsResponse> next(ContentCase wanted) {
        if (closed) {
            throw new IllegalStateException("the stream is closed");
        }
        for (StreamPointsResponse response = responses.read(); response != null; response = responses.read()) {
            if (response.getContentCase() == wanted) {
                return Optional.of(response);
            }
            if (response.hasBatch()) {
                // An older replica passes on a stored header whole, event totals included.
                throw responses.abort(IgnoredOptions.planWithoutEvents());
            }
            batchEvents.addAll(response.getEvents().getEventsList());
            if (response.hasSummary()) {
                summary = response.getSummary();
            }
        }
        if (summary == null) {
            throw responses.abort(Status.INTERNAL.withDescription("the stream ended without a summary"));
        }
        return Optional.empty();
    }

    private Segment parse(byte[] bytes) {
        try {
            return Segment.parse(bytes);
        } catch (CorruptSegmentException corrupt) {
            throw responses.abort(Status.DATA_LOSS.withDescription(corrupt.getMessage()));
        }
    }
}
