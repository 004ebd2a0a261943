package dev.evenfeed.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.evenfeed.v1.Event;
import dev.evenfeed.v1.EventBatch;
import dev.evenfeed.v1.EventTotals;
import dev.evenfeed.v1.InterpolationServiceGrpc;
import dev.evenfeed.v1.PointBatch;
import dev.evenfeed.v1.Segment;
import dev.evenfeed.v1.StreamContent;
import dev.evenfeed.v1.StreamHeader;
import dev.evenfeed.v1.StreamPointsRequest;
import dev.evenfeed.v1.StreamPointsResponse;
import dev.evenfeed.v1.StreamSummary;
import io.grpc.Server;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class PointStreamTest {
    private static final StreamPointsResponse BATCH = StreamPointsResponse.newBuilder()
            .setBatch(PointBatch.getDefaultInstance())
            .build();

    @Test
    void eachBatchHasTheEventsThatCameBeforeIt() throws IOException {
        read(
                StreamContent.STREAM_CONTENT_POINTS_AND_EVENTS,
                List.of(event("M3"), event("M8"), BATCH, BATCH),
                stream -> {
                    assertThat(stream.nextBatch()).isPresent();
                    assertThat(stream.batchEvents()).extracting(Event::getWords).containsExactly("M3", "M8");
                    assertThat(stream.nextBatch()).isPresent();
                    assertThat(stream.batchEvents()).isEmpty();
                    assertThatThrownBy(stream::nextEvents).isInstanceOf(IllegalStateException.class);
                    assertThat(stream.nextBatch()).isEmpty();
                });
    }

    @Test
    void pointsInPlaceOfEventsAreNotTakenForNoEvents() throws IOException {
        read(
                StreamContent.STREAM_CONTENT_EVENTS,
                List.of(BATCH),
                stream -> assertThatThrownBy(stream::nextEvents).hasMessageContaining("upgrade the server"));
    }

    @Test
    void aDamagedSegmentEndsTheStream() throws IOException {
        var damaged = StreamPointsResponse.newBuilder()
                .setSegment(Segment.newBuilder().setData(ByteString.copyFromUtf8("EVSG")));
        read(
                StreamContent.STREAM_CONTENT_SEGMENTS,
                List.of(damaged.build()),
                stream -> assertThatThrownBy(stream::nextSegment).isInstanceOf(EvenfeedException.class));
    }

    private static StreamPointsResponse event(String words) {
        return StreamPointsResponse.newBuilder()
                .setEvents(EventBatch.newBuilder().addEvents(Event.newBuilder().setWords(words)))
                .build();
    }

    private static void read(StreamContent content, List<StreamPointsResponse> body, Consumer<PointStream> reader)
            throws IOException {
        Server server = NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                .addService(new InterpolationServiceGrpc.InterpolationServiceImplBase() {
                    @Override
                    public void streamPoints(StreamPointsRequest request, StreamObserver<StreamPointsResponse> out) {
                        var message = StreamPointsResponse.newBuilder();
                        out.onNext(message.setHeader(
                                        StreamHeader.newBuilder().setEventTotals(EventTotals.getDefaultInstance()))
                                .build());
                        body.forEach(out::onNext);
                        out.onNext(message.setSummary(StreamSummary.getDefaultInstance())
                                .build());
                        out.onCompleted();
                    }
                })
                .build()
                .start();
        try (var client = EvenfeedClient.forTarget("127.0.0.1:" + server.getPort());
                var stream = client.streamPoints(
                        StreamPointsRequest.newBuilder().setContent(content).build())) {
            reader.accept(stream);
        } finally {
            server.shutdownNow();
        }
    }
}
