package dev.evenfeed.service;

import static dev.evenfeed.v1.StreamContent.STREAM_CONTENT_EVENTS;
import static dev.evenfeed.v1.StreamContent.STREAM_CONTENT_POINTS;
import static dev.evenfeed.v1.StreamContent.STREAM_CONTENT_POINTS_AND_EVENTS;
import static dev.evenfeed.v1.StreamContent.STREAM_CONTENT_SEGMENTS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.google.protobuf.ByteString;
import dev.evenfeed.core.playback.TickBatch;
import dev.evenfeed.service.HttpConnection.Answer;
import dev.evenfeed.v1.AxisLimits;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.Event;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.ListSegmentsRequest;
import dev.evenfeed.v1.ListSegmentsResponse;
import dev.evenfeed.v1.Program;
import dev.evenfeed.v1.Segment;
import dev.evenfeed.v1.StreamHeader;
import dev.evenfeed.v1.StreamPointsRequest;
import dev.evenfeed.v1.StreamPointsResponse;
import dev.evenfeed.v1.StreamSegmentsRequest;
import io.grpc.Status.Code;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** Events and segments of version 2, by every call and route that gives them. */
class PlanEventsTest extends PlanServer {
    private static final int STROKES = 1000;

    /** Exact in binary, as are the distances that the ticks reach: a stroke takes 16 ticks. */
    private static final double PERIOD_S = 1.0 / 1024;

    private static final int STROKE_TICKS = 16;
    private static final int CROWDED_STROKE = 500;
    private static final int CROWD = 300;
    private static final long CROWDED_TICK = CROWDED_STROKE * STROKE_TICKS;

    /** Before every tenth stroke a note, and before one a crowd of them that fills several segments. */
    private static CreatePlanRequest.Builder noted() {
        Job.Builder job = strokes(STROKES);
        for (Event event : expectedEvents(0)) {
            job.getToolpathBuilder()
                    .getBlocksBuilder((int) event.getTick() / STROKE_TICKS)
                    .addNotesBuilder()
                    .setSourceLine(event.getSourceLine())
                    .setWords(event.getWords());
        }
        return request(job, 64).setPeriodS(PERIOD_S);
    }

    private static List<Event> expectedEvents(long fromTick) {
        List<Event> events = new ArrayList<>();
        for (int stroke = 0; stroke < STROKES; stroke += 10) {
            for (int n = 0; n < (stroke == CROWDED_STROKE ? CROWD : 1); n++) {
                events.add(Event.newBuilder()
                        .setIndex(events.size())
                        .setTick((long) stroke * STROKE_TICKS)
                        .setSourceLine(events.size() + 1)
                        .setWords(stroke == 700 ? "M0" : "M62 P" + (1_000_000 + events.size()))
                        .setWaits(stroke == 700)
                        .build());
            }
        }
        return events.stream().filter(event -> event.getTick() >= fromTick).toList();
    }

    private static CreatePlanRequest.Builder planned(String program) {
        var request = request(
                Job.newBuilder().setProgram(Program.newBuilder().setContent(ByteString.copyFromUtf8(program))), 1);
        var limits = AxisLimits.newBuilder()
                .setMaxVelocity(500)
                .setMaxAcceleration(2000)
                .setMaxJerk(50_000);
        request.getFeedBuilder()
                .getPlannedBuilder()
                .setProgrammed(Requests.programmed().getProgrammed())
                .getMachineBuilder()
                .setChordErrorMm(0.001)
                .getAxesBuilder()
                .setX(limits)
                .setY(limits)
                .setZ(limits);
        return request;
    }

    private static StreamPointsRequest.Builder inline(CreatePlanRequest.Builder request) {
        var stream = Requests.stream(request.getJobBuilder(), request.getFeed());
        return request.hasPeriodS() ? stream.setPeriodS(request.getPeriodS()) : stream;
    }

    private static List<Supplier<StreamPointsRequest.Builder>> asPlanAndJob(CreatePlanRequest.Builder request) {
        String id = ready(request);
        return List.of(() -> pointsOf(id), () -> inline(request));
    }

    private static StreamSegmentsRequest.Builder version2(String id) {
        return segmentsOf(id).setSegmentVersion(2).setMaxSegmentBytes(2048);
    }

    private static dev.evenfeed.core.playback.Segment parse(Segment message) {
        return dev.evenfeed.core.playback.Segment.parse(message.getData().toByteArray());
    }

    private static List<Event> events(List<StreamPointsResponse> messages) {
        return messages.stream()
                .flatMap(message -> message.getEvents().getEventsList().stream())
                .toList();
    }

    private static List<Segment> segments(List<StreamPointsResponse> messages) {
        return messages.stream()
                .filter(StreamPointsResponse::hasSegment)
                .map(StreamPointsResponse::getSegment)
                .toList();
    }

    private static ByteString bytes(List<Segment> segments) {
        return ByteString.copyFrom(segments.stream().map(Segment::getData).toList());
    }

    @Test
    void eventsComeAloneOrBeforeTheirPointsFromAnyTick() {
        long tickCount = STROKES * STROKE_TICKS + 1;
        for (var source : asPlanAndJob(noted())) {
            for (long from : new long[] {0, CROWDED_TICK, CROWDED_TICK + 1, tickCount}) {
                var alone = read(source.get().setFromTick(from).setContent(STREAM_CONTENT_EVENTS));
                var mixed = read(
                        source.get().setFromTick(from).setBatchSize(160).setContent(STREAM_CONTENT_POINTS_AND_EVENTS));

                assertThat(events(alone)).isEqualTo(expectedEvents(from));
                assertThat(alone).noneMatch(StreamPointsResponse::hasBatch);
                assertThat(alone).allMatch(message -> message.getEvents().getEventsCount() <= 128);
                assertThat(alone.get(alone.size() - 1).hasSummary()).isTrue();
                assertThat(events(mixed)).isEqualTo(expectedEvents(from));
                List<Event> due = new ArrayList<>();
                for (StreamPointsResponse message : mixed) {
                    due.addAll(message.getEvents().getEventsList());
                    if (message.hasBatch()) {
                        long first = message.getBatch().getFirstTick();
                        long end = first + message.getBatch().getXMmCount();
                        assertThat(due).allMatch(event -> first <= event.getTick() && event.getTick() < end);
                        due.clear();
                    }
                }
                assertThat(due).isEmpty();
                assertThat(mixed.get(mixed.size() - 1).getSummary().getPointCount())
                        .isEqualTo(tickCount - from);
            }
            assertThat(events(read(source.get().setContent(STREAM_CONTENT_POINTS))))
                    .isEmpty();
            assertInvalid(
                    "from_tick",
                    () -> read(source.get().setFromTick(tickCount + 1).setContent(STREAM_CONTENT_EVENTS)));
            assertInvalid("content", () -> read(source.get().setContentValue(99)));
        }
    }

    @Test
    void theEventsOfAJobNeedNoneOfItsTicks() {
        var endless = Requests.endlessStream().toBuilder().setContent(STREAM_CONTENT_EVENTS);
        endless.getFeedBuilder().getConstantBuilder().setFeedMmPerS(0.001);
        endless.getJobBuilder()
                .getToolpathBuilder()
                .getBlocksBuilder(0)
                .addNotesBuilder()
                .setWords("M9")
                .setAfterMove(true);

        List<StreamPointsResponse> messages = read(endless);

        long tickCount = messages.get(0).getHeader().getTickCount();
        assertThat(tickCount).isGreaterThan(60_000_000_000L);
        assertThat(events(messages))
                .extracting(Event::getTick, Event::getWords)
                .containsExactly(tuple(tickCount - 1, "M9"));
    }

    @Test
    void segmentsHoldEveryPointAndEventOnceAndResumeAtEverySeam() {
        String id = ready(noted());
        List<Segment> all = read(version2(id));
        List<Double> expectedX = read(pointsOf(id)).stream()
                .flatMap(message -> message.getBatch().getXMmList().stream())
                .toList();

        List<Double> x = new ArrayList<>();
        List<String> words = new ArrayList<>();
        for (int index = 0; index < all.size(); index++) {
            var resumed = version2(id).setFromTick(x.size()).setFromEvent(words.size());
            assertThat(read(resumed)).isEqualTo(all.subList(index, all.size()));
            var segment = parse(all.get(index));
            assertThat(all.get(index).getData().size()).isLessThanOrEqualTo(2048);
            segment.events().forEach(event -> words.add(event.words()));
            TickBatch batch = new TickBatch(segment.tickCount() + 1);
            segment.fill(x.size(), batch);
            for (int row = 0; row < batch.size(); row++) {
                x.add(batch.xMm(row));
            }
        }

        assertThat(all).anyMatch(segment -> segment.getTickCount() == 0);
        assertThat(x).isEqualTo(expectedX);
        assertThat(words)
                .isEqualTo(expectedEvents(0).stream().map(Event::getWords).toList());
        assertThat(read(version2(id).setFromTick(x.size()).setFromEvent(words.size())))
                .isEmpty();
        assertThat(read(version2(id).setSegmentVersion(7))).isEqualTo(all);

        var next = ListSegmentsRequest.newBuilder()
                .setPlanId(id)
                .setSegmentVersion(2)
                .setMaxSegmentBytes(2048)
                .setPageSize(1);
        List<Segment> listed = new ArrayList<>();
        do {
            ListSegmentsResponse page = plans().listSegments(next.build());
            listed.addAll(page.getSegmentsList());
            next.setPageToken(page.getNextPageToken());
        } while (!next.getPageToken().isEmpty());
        assertThat(listed).isEqualTo(all);
        next.setPageToken(plans().listSegments(next.build()).getNextPageToken());
        assertInvalid(
                "page_token",
                () -> plans().listSegments(next.setSegmentVersion(1).build()));
    }

    @Test
    void aPlaceThatWouldSkipAnEventIsRefused() {
        String id = ready(noted());
        long first = CROWDED_STROKE / 10;
        Supplier<StreamSegmentsRequest.Builder> crowded = () -> version2(id).setFromTick(CROWDED_TICK);

        assertThat(parse(read(crowded.get()).get(0)).events().get(0).index()).isEqualTo(first);
        assertThat(parse(read(crowded.get().setFromEvent(first + CROWD)).get(0)).events())
                .allMatch(event -> event.tick() > CROWDED_TICK);
        for (long event : new long[] {-1, first - 1, first + CROWD + 1}) {
            assertInvalid("from_event", () -> read(crowded.get().setFromEvent(event)));
        }
        assertInvalid(
                "from_event",
                () -> read(version2(id).setFromTick(get(id).getTickCount()).setFromEvent(1)));
        assertInvalid("from_event", () -> read(segmentsOf(id).setFromEvent(1)));
        assertInvalid("from_segment", () -> read(version2(id).setFromSegment(0)));
        assertInvalid("from_tick", () -> read(version2(id).setFromTick(-1)));
        assertInvalid("max_segment_bytes", () -> read(version2(id).setMaxSegmentBytes(2047)));
        assertInvalid("segment_version", () -> read(segmentsOf(id).setSegmentVersion(-1)));
    }

    @Test
    void aJobStreamsTheVerySegmentsOfItsPlan() {
        var withRoom = planned("G0 X0 Y0 Z0\nG1 X30 F3000\nM6 T2\nG2 X30 Y0 I-10 J0\nG1 Y400\nM2\n");
        withRoom.getFeedBuilder().getPlannedBuilder().setMaxOverride(1.2);

        for (var request : List.of(noted(), withRoom)) {
            String id = ready(request);
            StreamHeader header = get(id).getHeader();
            for (long from : new long[] {0, header.getTickCount() - 7, header.getTickCount()}) {
                List<Segment> stored = read(segmentsOf(id).setSegmentVersion(2).setFromTick(from));
                for (var source : asPlanAndJob(request)) {
                    assertThat(segments(read(source.get().setFromTick(from).setContent(STREAM_CONTENT_SEGMENTS))))
                            .isEqualTo(stored);
                }
            }
            var clock = parse(read(version2(id)).get(0)).clockLimits();
            assertThat(header.hasLiveControl()).isEqualTo(request.getFeed().hasPlanned());
            assertThat(header.getLiveControl().getBrakingTickCount()).isEqualTo(clock.brakingTicks());
            if (header.hasLiveControl()) {
                assertThat(clock.maxOverride()).isEqualTo(1.2);
                assertThat(header.getLiveControl().getMaxOverride()).isEqualTo(1.2);
                assertThat(header.getLiveControl().getOverrideAllowance()).isEqualTo(0.01);
            }
        }
    }

    @Test
    void onlyClientsThatCannotSeeAWaitAreWarnedOfIt() {
        String warning = "must wait for";
        assertThat(get(ready(noted())).getHeader().getWarningsList())
                .filteredOn(text -> text.contains(warning))
                .hasSize(1);
        assertThat(get(ready(request(strokes(3), 10))).getHeader().getWarningsList())
                .noneMatch(text -> text.contains(warning));
        for (var source : asPlanAndJob(noted())) {
            assertThat(read(source.get()).get(0).getHeader().getWarningsList())
                    .filteredOn(text -> text.contains(warning))
                    .hasSize(1);
            assertThat(read(source.get().setContent(STREAM_CONTENT_POINTS))
                            .get(0)
                            .getHeader()
                            .getWarningsList())
                    .noneMatch(text -> text.contains(warning));
        }
    }

    @Test
    void clientsThatCannotSeeAHandoverAreRefused() {
        var tapping = planned("G0 X0 Y0 Z5\nS500 M3\nG84 X10 Y0 Z-5 R2 F500\nG80\nG0 Z5\nM2\n");
        String id = ready(tapping);

        assertThat(get(id).getHeader().getEventTotals().getHandoverCount()).isEqualTo(1);
        assertThat(assertRefused(Code.FAILED_PRECONDITION, "EVENTS_REQUIRED", () -> read(segmentsOf(id))))
                .contains("segment_version 2");
        assertRefused(
                Code.FAILED_PRECONDITION,
                "EVENTS_REQUIRED",
                () -> plans().listSegments(
                                ListSegmentsRequest.newBuilder().setPlanId(id).build()));
        assertThat(read(version2(id))).isNotEmpty();
        for (var source : asPlanAndJob(tapping)) {
            assertRefused(Code.FAILED_PRECONDITION, "EVENTS_REQUIRED", () -> read(source.get()));
            assertThat(read(source.get().setHeaderOnly(true))).hasSize(2);
            assertThat(read(source.get().setContent(STREAM_CONTENT_POINTS))).anyMatch(StreamPointsResponse::hasBatch);
            assertThat(events(read(source.get().setContent(STREAM_CONTENT_EVENTS))))
                    .filteredOn(Event::getHandover)
                    .extracting(Event::getSourceLine)
                    .containsExactly(3);
        }
    }

    @Test
    void oneHttpConnectionReadsAWholePlan() throws Exception {
        String id = ready(noted());
        String route = "/plans/" + id + "/segments";
        List<Segment> all = read(version2(id));
        double sentBefore = metric("evenfeed_segments_sent_total");

        try (HttpConnection http = new HttpConnection(httpPort())) {
            String place = "from_tick=0";
            for (Segment expected : all) {
                Answer answer = http.get(route + "?max_segment_bytes=2048&" + place);
                assertThat(answer.status()).isEqualTo(200);
                assertThat(answer.headers()).containsEntry("content-type", "application/octet-stream");
                assertThat(answer.body()).isEqualTo(expected.getData());
                place = "from_tick=" + parse(expected).endTick() + "&from_event="
                        + parse(expected).endEvent();
            }
            // More than the 100 requests after which Tomcat would close the connection.
            for (int again = 0; again < 101; again++) {
                assertThat(http.get(route + "?" + place).status()).isEqualTo(204);
            }
            assertThat(metric("evenfeed_segments_sent_total") - sentBefore).isEqualTo(all.size());
            assertThat(http.get(route + "?count=3&max_segment_bytes=2048", "Accept: text/html")
                            .body())
                    .isEqualTo(bytes(all.subList(0, 3)));
            assertThat(http.get(route + "?count=99999999999&max_segment_bytes=2048")
                            .body())
                    .isEqualTo(bytes(all));
        }
        try (HttpConnection old = new HttpConnection(httpPort())) {
            ByteString first = read(segmentsOf(id).setSegmentVersion(2)).get(0).getData();
            old.send("GET " + route + " HTTP/1.0\r\nConnection: keep-alive\r\n\r\n");
            assertThat(old.answer().body()).isEqualTo(first);
            old.send("GET " + route + " HTTP/1.0\r\n\r\n");
            assertThat(old.answer().body()).isEqualTo(first);
        }
    }

    @Test
    void httpRefusesInOneLineOfText() throws IOException {
        String id = ready(noted());
        String route = "/plans/" + id + "/segments?";
        Map<String, String> causes = Map.of(
                "from_tik=5", "from_tik",
                "from_tick=1&from_tick=2", "twice",
                "from_tick", "from_tick",
                "from_tick=-1", "from_tick",
                "from_tick=%zz", "from_tick",
                "from_tick=99999999", "out of range",
                "from_tick=1&from_event=2", "from_event",
                "count=0", "count",
                "max_segment_bytes=1024", "2048",
                "count=1&", "unknown parameter");
        for (var cause : causes.entrySet()) {
            assertText(route + cause.getKey(), 400, "INVALID_INPUT", cause.getValue());
        }
        assertText("/plans/abc/segments", 400, "INVALID_INPUT", "plan_id");
        assertText("/plans/" + "0".repeat(32) + "/segments", 404, "PLAN_NOT_FOUND", "no plan");
        String failed = finished(create(request(strokes(1), 1e-6))).getId();
        assertText("/plans/" + failed + "/segments", 409, "PLAN_FAILED", "has failed");

        String damaged = ready(request(strokes(4), 10));
        database.corruptPart(damaged, 0);
        assertText("/plans/" + damaged + "/segments", 500, "PLAN_CORRUPT", "checksum");
    }

    private static void assertText(String target, int status, String reason, String cause) throws IOException {
        Answer answer = HttpConnection.once(httpPort(), target);
        assertThat(answer.status()).as(target).isEqualTo(status);
        assertThat(answer.headers().get("content-type")).startsWith("text/plain");
        assertThat(answer.text()).startsWith(reason + ": ").contains(cause).hasLineCount(1);
    }
}
