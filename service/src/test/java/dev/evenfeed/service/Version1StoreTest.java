package dev.evenfeed.service;

import static dev.evenfeed.service.Requests.circle;
import static dev.evenfeed.service.Requests.constant;
import static dev.evenfeed.service.Requests.job;
import static org.assertj.core.api.Assertions.assertThat;

import dev.evenfeed.testing.TestDatabase;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.InterpolationServiceGrpc;
import dev.evenfeed.v1.ListPlansRequest;
import dev.evenfeed.v1.ListSegmentsRequest;
import dev.evenfeed.v1.Plan;
import dev.evenfeed.v1.PlanServiceGrpc;
import dev.evenfeed.v1.PlanState;
import dev.evenfeed.v1.PointBatch;
import dev.evenfeed.v1.Segment;
import dev.evenfeed.v1.StreamContent;
import dev.evenfeed.v1.StreamPointsRequest;
import dev.evenfeed.v1.WatchPlanRequest;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * store-v1.db was written by release 0.1.0 and must never be made anew. It holds a ready circle of radius 10 and a
 * queued one of radius 5, both at 25 mm/s and 1 ms, and a plan that failed for having too many ticks.
 */
class Version1StoreTest {
    @Timeout(180)
    @ParameterizedTest
    @EnumSource
    void itsPlansAreServedAndItsQueueIsWorkedOff(TestDatabase.Kind kind, @TempDir Path folder) throws Exception {
        try (TestDatabase database = TestDatabase.create(kind)) {
            restore(database, folder);
            Map<String, String> settings = database.settings();
            settings.putAll(Map.of(EvenfeedServer.GRPC_PORT, "0", EvenfeedServer.HTTP_PORT, "0"));
            try (EvenfeedServer server = EvenfeedServer.start(settings)) {
                ManagedChannel channel = Grpc.newChannelBuilderForAddress(
                                server.address(), server.grpcPort(), InsecureChannelCredentials.create())
                        .build();
                try {
                    assertServed(channel);
                } finally {
                    channel.shutdownNow();
                }
            }
        }
    }

    private static void assertServed(ManagedChannel channel) {
        var plans = PlanServiceGrpc.newBlockingStub(channel);
        List<Plan> listed =
                plans.listPlans(ListPlansRequest.getDefaultInstance()).getPlansList();
        assertThat(listed).extracting(Plan::getDisplayName).containsExactly("queued", "failed", "ready");

        Plan ready = listed.get(2);
        assertThat(ready.getLabelsMap()).isEqualTo(Map.of("machine", "mill-1"));
        assertPlaysCircle(channel, ready.getId(), 10);
        assertStaysInVersion1(channel, ready.getId());
        var again = CreatePlanRequest.newBuilder().setJob(job(circle(10))).setFeed(constant(25));
        assertThat(plans.createPlan(again.build()).getPlan().getId()).isEqualTo(ready.getId());

        assertThat(listed.get(1).getState()).isEqualTo(PlanState.PLAN_STATE_FAILED);
        assertThat(listed.get(1).getFailure().getCode()).isEqualTo(Status.Code.RESOURCE_EXHAUSTED.value());

        String queued = listed.get(0).getId();
        plans.watchPlan(WatchPlanRequest.newBuilder().setPlanId(queued).build()).forEachRemaining(change -> {});
        assertPlaysCircle(channel, queued, 5);
    }

    private static void assertStaysInVersion1(ManagedChannel channel, String id) {
        var plans = PlanServiceGrpc.newBlockingStub(channel);
        var request = ListSegmentsRequest.newBuilder().setPlanId(id);
        List<Segment> segments = plans.listSegments(request.build()).getSegmentsList();
        List<Segment> streamed = new ArrayList<>();
        InterpolationServiceGrpc.newBlockingStub(channel)
                .streamPoints(StreamPointsRequest.newBuilder()
                        .setPlanId(id)
                        .setContent(StreamContent.STREAM_CONTENT_SEGMENTS)
                        .build())
                .forEachRemaining(response -> {
                    if (response.hasSegment()) {
                        streamed.add(response.getSegment());
                    }
                });

        assertThat(segments).isNotEmpty().allMatch(segment -> segment.getData().byteAt(4) == 1);
        assertThat(plans.listSegments(request.setSegmentVersion(2).build()).getSegmentsList())
                .isEqualTo(segments);
        assertThat(streamed).isEqualTo(segments);
    }

    private static void assertPlaysCircle(ManagedChannel channel, String id, double radiusMm) {
        List<PointBatch> batches = new ArrayList<>();
        InterpolationServiceGrpc.newBlockingStub(channel)
                .streamPoints(StreamPointsRequest.newBuilder().setPlanId(id).build())
                .forEachRemaining(response -> batches.add(response.getBatch()));
        double stepMm = 0.025;
        double lengthMm = 2 * Math.PI * radiusMm;
        double tolerance = 0.0005;
        int tick = 0;
        for (PointBatch batch : batches) {
            for (int i = 0; i < batch.getXMmCount(); i++, tick++) {
                double distanceMm = Math.min(lengthMm, tick * stepMm);
                double angle = distanceMm / radiusMm;
                assertThat(Math.hypot(
                                batch.getXMm(i) - radiusMm * Math.cos(angle),
                                batch.getYMm(i) - radiusMm * Math.sin(angle)))
                        .isLessThanOrEqualTo(tolerance * Math.max(stepMm, distanceMm));
            }
        }
        assertThat(tick).isEqualTo((int) Math.ceil(lengthMm / stepMm) + 1);
    }

    /** PostgreSQL gets the same rows, in tables of version 1. */
    private static void restore(TestDatabase database, Path folder) throws IOException, SQLException {
        Map<String, String> settings = database.settings();
        Path file = Path.of(settings.getOrDefault(EvenfeedServer.DATA, folder.toString()), "plans.db");
        try (InputStream fixture = Version1StoreTest.class.getResourceAsStream("/store-v1.db")) {
            Files.copy(fixture, file);
        }
        if (database.kind() == TestDatabase.Kind.SQLITE) {
            return;
        }
        Flyway.configure()
                .dataSource(
                        settings.get(PlanSettings.URL),
                        settings.get(PlanSettings.USER),
                        settings.get(PlanSettings.PASSWORD))
                .locations("dev/evenfeed/service/store/migrations")
                .placeholders(Map.of("blob", "BYTEA"))
                .target("1")
                .load()
                .migrate();
        try (Connection from = DriverManager.getConnection("jdbc:sqlite:" + file);
                Connection to = database.connect()) {
            for (String table : List.of("plans", "plan_requests", "plan_parts", "scheduled_tasks")) {
                copy(table, from, to);
            }
        }
    }

    private static void copy(String table, Connection from, Connection to) throws SQLException {
        try (Statement select = from.createStatement();
                ResultSet row = select.executeQuery("SELECT * FROM " + table)) {
            int columnCount = row.getMetaData().getColumnCount();
            String marks = String.join(", ", Collections.nCopies(columnCount, "?"));
            try (PreparedStatement insert = to.prepareStatement("INSERT INTO " + table + " VALUES (" + marks + ")")) {
                while (row.next()) {
                    for (int column = 1; column <= columnCount; column++) {
                        boolean isFlag =
                                row.getMetaData().getColumnTypeName(column).equals("BOOLEAN");
                        insert.setObject(column, isFlag ? row.getBoolean(column) : row.getObject(column));
                    }
                    insert.executeUpdate();
                }
            }
        }
    }
}
