package dev.evenfeed.service;

import static dev.evenfeed.service.Requests.circle;
import static dev.evenfeed.service.Requests.constant;
import static dev.evenfeed.service.Requests.ellipse;
import static dev.evenfeed.service.Requests.job;
import static dev.evenfeed.service.Requests.list;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import dev.evenfeed.core.playback.TickBatch;
import dev.evenfeed.v1.AxisLimits;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.InterpolationServiceGrpc;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.ListSegmentsRequest;
import dev.evenfeed.v1.ListSegmentsResponse;
import dev.evenfeed.v1.PlanServiceGrpc;
import dev.evenfeed.v1.PointBatch;
import dev.evenfeed.v1.Program;
import dev.evenfeed.v1.Segment;
import dev.evenfeed.v1.StreamPointsRequest;
import dev.evenfeed.v1.StreamPointsResponse;
import dev.evenfeed.v1.StreamSegmentsResponse;
import dev.evenfeed.v1.StreamSummary;
import io.grpc.ManagedChannel;
import io.grpc.Status.Code;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class PlanReadingTest extends PlanServer {
    private static CreatePlanRequest.Builder leaf() throws IOException {
        ByteString content = ByteString.copyFrom(Files.readAllBytes(Path.of("../examples/maple-leaf.json")));
        return request(Job.newBuilder().setProgram(Program.newBuilder().setContent(content)), 25);
    }

    @Test
    void aPlanGivesThePointsOfItsJobFromAnyTick() throws IOException {
        var planned = request(job(ellipse(20, 5)), 1);
        var limits = AxisLimits.newBuilder()
                .setMaxVelocity(500)
                .setMaxAcceleration(2000)
                .setMaxJerk(50_000);
        var feed = planned.getFeedBuilder()
                .getPlannedBuilder()
                .setConstant(constant(80).getConstant());
        feed.getMachineBuilder()
                .setChordErrorMm(0.001)
                .getAxesBuilder()
                .setX(limits)
                .setY(limits);
        var rotary = Requests.line(0, 0)
                .setDimension(6)
                .clearControlPoints()
                .addAllControlPoints(list(0, 0, 0, 0, 0, 0, 3, 4, 0, 10, 20, 30));

        for (var request :
                List.of(leaf(), planned, request(job(rotary), 7).setPeriodS(0.002), request(strokes(1000), 300))) {
            String id = ready(request);
            long tickCount = get(id).getTickCount();
            for (long from : new long[] {0, tickCount / 3, tickCount - 1, tickCount}) {
                var direct = StreamPointsRequest.newBuilder()
                        .setJob(request.getJob())
                        .setFeed(request.getFeed());
                if (request.hasPeriodS()) {
                    direct.setPeriodS(request.getPeriodS());
                }
                List<StreamPointsResponse> expected = read(direct.setFromTick(from));
                List<StreamPointsResponse> actual =
                        read(pointsOf(id).setFromTick(from).setBatchSize(700));

                assertThat(joined(actual).toByteString())
                        .isEqualTo(joined(expected).toByteString());
                assertThat(actual).allMatch(message -> message.getBatch().getXMmCount() <= 700);
                assertThat(actual.get(0).getHeader()).isEqualTo(get(id).getHeader());
                StreamSummary summary = actual.get(actual.size() - 1).getSummary();
                StreamSummary reference = expected.get(expected.size() - 1).getSummary();
                assertThat(summary.getPointCount()).isEqualTo(tickCount - from);
                assertThat(summary.getChordFluctuation()).isEqualTo(reference.getChordFluctuation());
                assertThat(summary.getPathFluctuation().getMax())
                        .isCloseTo(reference.getPathFluctuation().getMax(), within(1e-9));
            }
            assertThat(read(pointsOf(id).setHeaderOnly(true))).hasSize(2);
        }
    }

    @Test
    void segmentsOfEverySizeCoverThePlanWithItsPoints() throws IOException {
        String id = ready(leaf());
        List<Double> expected = joined(read(pointsOf(id))).getXMmList();

        for (int limit : new int[] {1024, 3000, 4096, Integer.MAX_VALUE}) {
            List<Segment> segments = read(segmentsOf(id).setMaxSegmentBytes(limit));
            List<Double> played = new ArrayList<>();
            for (int index = 0; index < segments.size(); index++) {
                Segment segment = segments.get(index);
                assertThat(segment.getIndex()).isEqualTo(index);
                assertThat(segment.getLast()).isEqualTo(index == segments.size() - 1);
                assertThat(segment.getData().size()).isLessThanOrEqualTo(Math.min(limit, 65_536));
                assertThat(segment.getFirstTick()).isEqualTo(played.size());
                TickBatch batch = new TickBatch(segment.getTickCount());
                dev.evenfeed.core.playback.Segment.parse(segment.getData().toByteArray())
                        .fill(played.size(), batch);
                for (int row = 0; row < batch.size(); row++) {
                    played.add(batch.xMm(row));
                }
            }
            assertThat(played).isEqualTo(expected);
        }
    }

    @Test
    void segmentsTakeUnderATenthOfThePointsBytes() throws IOException {
        String id = ready(leaf());

        int points = read(pointsOf(id)).stream()
                .mapToInt(message -> message.getBatch().getSerializedSize())
                .sum();
        int segments = read(segmentsOf(id)).stream()
                .mapToInt(Segment::getSerializedSize)
                .sum();

        assertThat(10 * segments).isLessThan(points);
    }

    @Test
    void streamsAndPagesStartAtAnySegmentOrTick() throws IOException {
        String id = ready(leaf());
        List<Segment> all = read(segmentsOf(id));
        long tickCount = get(id).getTickCount();

        for (Segment segment : all) {
            List<Segment> rest = all.subList((int) segment.getIndex(), all.size());
            long lastTick = segment.getFirstTick() + segment.getTickCount() - 1;
            assertThat(read(segmentsOf(id).setFromSegment(segment.getIndex()))).isEqualTo(rest);
            assertThat(read(segmentsOf(id).setFromTick(segment.getFirstTick()))).isEqualTo(rest);
            assertThat(read(segmentsOf(id).setFromTick(lastTick))).isEqualTo(rest);
        }
        assertThat(read(segmentsOf(id).setFromTick(tickCount))).isEmpty();
        assertThat(read(segmentsOf(id).setFromSegment(all.size()))).isEmpty();

        var next = ListSegmentsRequest.newBuilder()
                .setPlanId(id)
                .setPageSize(2)
                .setFromTick(all.get(1).getFirstTick());
        String token = plans().listSegments(next.build()).getNextPageToken();
        List<Segment> listed = new ArrayList<>();
        do {
            ListSegmentsResponse page = plans().listSegments(next.build());
            assertThat(page.getSegmentsCount()).isBetween(1, 2);
            assertThat(page.getSegmentCount()).isEqualTo(all.size());
            listed.addAll(page.getSegmentsList());
            next.setPageToken(page.getNextPageToken());
        } while (!next.getPageToken().isEmpty());
        assertThat(listed).isEqualTo(all.subList(1, all.size()));

        assertInvalid(
                "page_token",
                () -> plans().listSegments(next.setPageToken(token)
                        .setMaxSegmentBytes(1024)
                        .build()));
        assertInvalid("from_tick", () -> read(segmentsOf(id).setFromTick(tickCount + 1)));
        assertInvalid("from_tick", () -> read(segmentsOf(id).setFromTick(-1)));
        assertInvalid("from_segment", () -> read(segmentsOf(id).setFromSegment(all.size() + 1)));
        assertInvalid("from_segment", () -> read(segmentsOf(id).setFromSegment(-1)));
        assertInvalid("max_segment_bytes", () -> read(segmentsOf(id).setMaxSegmentBytes(1023)));
        assertInvalid("from_tick", () -> read(pointsOf(id).setFromTick(tickCount + 1)));
        assertInvalid("feed", () -> read(pointsOf(id).setFeed(constant(1))));
        assertInvalid("period_s", () -> read(pointsOf(id).setPeriodS(0.001)));
    }

    @Test
    void stalledReadersHoldNoThreadAndBoundedMemory() throws Exception {
        String id = ready(request(strokes(9_000), 10));
        String other = ready(request(job(circle(1)), 10));
        long count = plans().listSegments(
                        ListSegmentsRequest.newBuilder().setPlanId(id).build())
                .getSegmentCount();
        double segmentsBefore = metric("evenfeed_segments_sent_total");
        double pointsBefore = metric("evenfeed_points_streamed_total");
        // Of each kind, more than there are threads.
        int readers = 10;
        List<Iterator<StreamSegmentsResponse>> stalled = new ArrayList<>();
        ManagedChannel channel = connect();
        try {
            for (int i = 0; i < readers; i++) {
                stalled.add(PlanServiceGrpc.newBlockingStub(channel)
                        .streamSegments(segmentsOf(id).build()));
                assertThat(InterpolationServiceGrpc.newBlockingStub(channel)
                                .streamPoints(pointsOf(id).build())
                                .next()
                                .hasHeader())
                        .isTrue();
            }
            AtomicReference<Double> last = new AtomicReference<>(-1.0);
            patiently().pollInterval(Duration.ofMillis(500)).until(() -> {
                Double sent = metric("evenfeed_segments_sent_total") + metric("evenfeed_points_streamed_total");
                return sent.equals(last.getAndSet(sent));
            });

            // 512 KiB each, in segments of over 3 KiB and points of 49 bytes.
            assertThat(count).isGreaterThan(300);
            assertThat(metric("evenfeed_segments_sent_total") - segmentsBefore).isBetween(1.0, readers * 170.0);
            assertThat(metric("evenfeed_points_streamed_total") - pointsBefore).isBetween(1.0, readers * 10_700.0);
            assertThat(metric("evenfeed_streams_active")).isEqualTo(2 * readers);
            assertThat(read(segmentsOf(other))).isNotEmpty();

            List<StreamSegmentsResponse> resumed = new ArrayList<>();
            stalled.get(0).forEachRemaining(resumed::add);
            assertThat(resumed).hasSize((int) count);

            delete(id);
            assertRefused(Code.NOT_FOUND, "PLAN_NOT_FOUND", () -> stalled.get(1).forEachRemaining(segment -> {}));
        } finally {
            channel.shutdownNow();
        }
        patiently().until(() -> metric("evenfeed_streams_active") == 0);
    }

    private static PointBatch joined(List<StreamPointsResponse> messages) {
        PointBatch.Builder all = PointBatch.newBuilder();
        messages.forEach(message -> all.mergeFrom(message.getBatch()));
        return all.setFirstTick(messages.get(1).getBatch().getFirstTick()).build();
    }
}
