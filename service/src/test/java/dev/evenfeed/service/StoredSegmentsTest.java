package dev.evenfeed.service;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.Tick;
import dev.evenfeed.v1.PlanServiceGrpc;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What is served from stores that must never be made anew. store-segments-v2.db holds this program in segments of version
 * 2, from X-10, at 1 ms: once at its own feed, and once planned with a highest override of 1.2.
 *
 * <pre>
 * G21 G90 G17
 * S1000 M3
 * G1 X10.01 F1500
 * M8
 * G1 X20.01
 * T2 M6
 * G3 X20.01 Y0 I0 J10
 * M2
 * </pre>
 */
class StoredSegmentsTest {
    private static final String AS_PROGRAMMED = "591cf5c16bd844d71154f9c34d127482";
    private static final String PLANNED = "3b467d77e9acd3ae8a16c8f5bf306fd1";
    private static final double COOLANT_MM = 20.01;
    private static final double TOOL_CHANGE_MM = 30.01;
    private static final double RADIUS_MM = 10;
    private static final double LENGTH_MM = TOOL_CHANGE_MM + 2 * Math.PI * RADIUS_MM;
    private static final double STEP_MM = 0.025;

    @TempDir
    Path folder;

    private EvenfeedServer serve(String fixture) throws IOException {
        try (InputStream bytes = requireNonNull(StoredSegmentsTest.class.getResourceAsStream(fixture))) {
            Files.copy(bytes, folder.resolve("plans.db"));
        }
        return EvenfeedServer.start(Map.of(
                EvenfeedServer.GRPC_PORT, "0", EvenfeedServer.HTTP_PORT, "0", EvenfeedServer.DATA, folder.toString()));
    }

    @Test
    void plansOfVersion2KeepTheirPointsAndEvents() throws IOException {
        try (EvenfeedServer server = serve("/store-segments-v2.db")) {
            List<Segment> programmed = fetch(server, AS_PROGRAMMED);
            List<Double> distances = distancesOnThePath(programmed);
            assertThat(distances).hasSize((int) Math.ceil(LENGTH_MM / STEP_MM) + 1);
            for (int tick = 0; tick < distances.size(); tick++) {
                assertThat(distances.get(tick)).isCloseTo(Math.min(LENGTH_MM, tick * STEP_MM), within(1e-6));
            }
            assertEvents(
                    programmed,
                    (long) Math.ceil(COOLANT_MM / STEP_MM),
                    (long) Math.ceil(TOOL_CHANGE_MM / STEP_MM),
                    distances.size() - 1);
            assertThat(programmed.get(0).clockLimits().allowsOverride()).isFalse();

            List<Segment> planned = fetch(server, PLANNED);
            List<Double> along = distancesOnThePath(planned);
            long toolChange =
                    along.stream().filter(mm -> mm < TOOL_CHANGE_MM - 1e-9).count();
            assertEvents(planned, along.stream().filter(mm -> mm < COOLANT_MM).count(), toolChange, along.size() - 1);
            assertThat(along.get((int) toolChange)).isCloseTo(TOOL_CHANGE_MM, within(1e-9));
            assertThat(along.get(along.size() - 1)).isCloseTo(LENGTH_MM, within(1e-6));
            assertThat(planned.get(0).clockLimits().maxOverride()).isEqualTo(1.2);
        }
    }

    /** The digest is that of the stored parts, as in {@code Version2StoreTest}. */
    @Test
    void aPlanOfVersion1IsServedAsItsStoredBytes() throws Exception {
        String id = "66fa749e3bf8510bcfbb1991f24c1883";
        try (EvenfeedServer server = serve("/store-v2.db")) {
            var channel = Grpc.newChannelBuilderForAddress(
                            server.address(), server.grpcPort(), InsecureChannelCredentials.create())
                    .build();
            try {
                MessageDigest digest = MessageDigest.getInstance("SHA-256");
                PlanServiceGrpc.newBlockingStub(channel)
                        .streamSegments(PlanServer.segmentsOf(id)
                                .setMaxSegmentBytes(1024)
                                .build())
                        .forEachRemaining(message ->
                                digest.update(message.getSegment().getData().toByteArray()));
                assertThat(HexFormat.of().formatHex(digest.digest()))
                        .isEqualTo("7e5b83ed22bcc2b47223a440b5d35a152fbf36f468ae70662dab85517a44809f");
            } finally {
                channel.shutdownNow();
            }
            assertThat(fetch(server, id)).hasSizeGreaterThan(1).allMatch(segment -> segment.version() == 1);
            assertThat(HttpConnection.once(server.httpPort(), "/plans/" + id + "/segments?from_event=1")
                            .status())
                    .isEqualTo(400);
        }
    }

    private static List<Segment> fetch(EvenfeedServer server, String id) throws IOException {
        List<Segment> segments = new ArrayList<>();
        String place = "";
        try (HttpConnection http = new HttpConnection(server.httpPort())) {
            while (true) {
                ByteString body = http.get("/plans/" + id + "/segments?max_segment_bytes=2048" + place)
                        .body();
                Segment segment = Segment.parse(body.toByteArray());
                assertThat(segments.isEmpty() || segment.follows(segments.get(segments.size() - 1)))
                        .isTrue();
                segments.add(segment);
                if (segment.isLast()) {
                    return segments;
                }
                place = "&from_tick=" + segment.endTick() + "&from_event=" + segment.endEvent();
            }
        }
    }

    /** Holds each point against the place that its distance stands for, within the fit's tolerance of 0.05 %. */
    private static List<Double> distancesOnThePath(List<Segment> segments) {
        List<Double> distances = new ArrayList<>();
        Tick tick = new Tick();
        for (Segment segment : segments) {
            while (segment.read(distances.size(), tick)) {
                double onArcMm = Math.max(0, tick.distanceMm() - TOOL_CHANGE_MM);
                double x = -10 + tick.distanceMm() - onArcMm + RADIUS_MM * Math.sin(onArcMm / RADIUS_MM);
                double y = RADIUS_MM * (1 - Math.cos(onArcMm / RADIUS_MM));
                assertThat(Math.hypot(tick.xMm() - x, tick.yMm() - y)).isLessThan(1e-9 + 0.0005 * onArcMm);
                distances.add(tick.distanceMm());
            }
        }
        return distances;
    }

    private static void assertEvents(List<Segment> segments, long coolantTick, long toolChangeTick, long lastTick) {
        assertThat(segments.stream().flatMap(segment -> segment.events().stream()))
                .extracting(Event::tick, Event::sourceLine, Event::words, Event::waits)
                .containsExactly(
                        tuple(0L, 2, "S1000 M3", true),
                        tuple(coolantTick, 4, "M8", false),
                        tuple(toolChangeTick, 6, "T2 M6", true),
                        tuple(lastTick, 8, "M2", false));
    }
}
