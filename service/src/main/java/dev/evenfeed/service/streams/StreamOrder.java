package dev.evenfeed.service.streams;

import dev.evenfeed.api.PointMapper;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.service.calls.FlowControlledSender.Sender;
import dev.evenfeed.service.metrics.ServiceListener;
import dev.evenfeed.v1.StreamContent;
import dev.evenfeed.v1.StreamHeader;
import dev.evenfeed.v1.StreamPointsRequest;
import dev.evenfeed.v1.StreamPointsResponse;
import java.util.function.Consumer;

/** What a call of {@code StreamPoints} asks for, of a job or of a plan: a header, its content, then a summary. */
@Internal
public record StreamOrder(StreamContent content, boolean headerOnly, long fromTick, int batchSize) {
    public static StreamOrder of(StreamPointsRequest request) {
        if (request.getContent() == StreamContent.UNRECOGNIZED) {
            throw new InvalidInputException(
                    "content", request.getContentValue() + " is not known to this server; upgrade the server");
        }
        return new StreamOrder(
                request.getContent(),
                request.getHeaderOnly(),
                PointMapper.fromTick(request),
                PointMapper.batchSize(request));
    }

    /** Refuses a tick that is neither one of the motion's nor the one after its last. */
    public static void requireTick(StreamHeader header, long tick) {
        if (tick < 0 || tick > header.getTickCount()) {
            throw new InvalidInputException(
                    "from_tick",
                    tick + " is out of range; the path has " + header.getTickCount() + " ticks, counted from 0");
        }
    }

    /** Sends the header unless the call is refused, and returns the sender of the rest. */
    public Sender begin(Consumer<StreamPointsResponse> responses, ServiceListener listener, StreamSource source) {
        StreamHeader header = source.header();
        if (content == StreamContent.STREAM_CONTENT_UNSPECIFIED) {
            header = UnseenEvents.withWarning(header);
            if (!headerOnly) {
                UnseenEvents.requireNoHandover(header, "STREAM_CONTENT_POINTS_AND_EVENTS");
            }
        }
        Sender rest = afterHeader(responses, listener, source, header);
        responses.accept(StreamPointsResponse.newBuilder().setHeader(header).build());
        return rest;
    }

    private Sender afterHeader(
            Consumer<StreamPointsResponse> responses,
            ServiceListener listener,
            StreamSource source,
            StreamHeader header) {
        if (headerOnly) {
            return summary(responses, listener, source, header);
        }
        requireTick(header, fromTick);
        return switch (content) {
            case STREAM_CONTENT_EVENTS ->
                new EventSender(responses, source.events(fromTick)).then(summary(responses, listener, source, header));
            case STREAM_CONTENT_SEGMENTS ->
                new SegmentSender(
                                source.segments(fromTick),
                                segment -> responses.accept(StreamPointsResponse.newBuilder()
                                        .setSegment(segment)
                                        .build()),
                                listener)
                        .then(summary(responses, listener, source, header));
            default ->
                new PointSender(
                        responses,
                        listener,
                        source.playback(fromTick, batchSize),
                        header.getHasRotaryAxes(),
                        content == StreamContent.STREAM_CONTENT_POINTS_AND_EVENTS);
        };
    }

    /** That of no points. */
    private static Sender summary(
            Consumer<StreamPointsResponse> responses,
            ServiceListener listener,
            StreamSource source,
            StreamHeader header) {
        return new PointSender(responses, listener, source.playback(header.getTickCount(), 1), false, false);
    }
}
