package dev.evenfeed.cli;

import static dev.evenfeed.cli.Run.LEAF;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.google.protobuf.ByteString;
import dev.evenfeed.api.EvenfeedClient;
import dev.evenfeed.api.EvenfeedException;
import dev.evenfeed.api.PlanPlayer;
import dev.evenfeed.api.PlayerOptions;
import dev.evenfeed.api.PointStream;
import dev.evenfeed.core.playback.Tick;
import dev.evenfeed.testing.TestDatabase;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.ListPlansRequest;
import dev.evenfeed.v1.ListSegmentsRequest;
import dev.evenfeed.v1.Plan;
import dev.evenfeed.v1.PlanState;
import dev.evenfeed.v1.PointBatch;
import dev.evenfeed.v1.StreamPointsRequest;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** SIGKILL to real servers. A start takes seconds, so each kill hits several kinds of work at once. */
@Timeout(value = 6, unit = TimeUnit.MINUTES)
class KilledServerTest {
    private static final Duration WAIT = Duration.ofMinutes(3);
    private static final ConditionFactory SOON = await().atMost(WAIT).pollInterval(Duration.ofMillis(20));
    private static final PlayerOptions OPTIONS =
            PlayerOptions.defaults().withBuffer(Duration.ofMillis(250)).withRetryWindow(WAIT);

    /** Its segments fill several MiB, more than the connection buffers, so its stream is still open at the kill. */
    private static final CreatePlanRequest ZIGZAG = request(
            IntStream.range(0, 25_000)
                    .mapToObj(i -> "X" + i + " Y" + i % 2)
                    .collect(Collectors.joining("\n", "G21 G90 G1 F600\n", "\nM2\n")),
            1000,
            0.001);

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource
    void aRestartLosesNothingThatWasAcknowledged(TestDatabase.Kind kind) throws Exception {
        try (var database = TestDatabase.create(kind);
                var first = new ServerProcess(folder, 0, oneWorker(database));
                var client = EvenfeedClient.forTarget(first.address())) {
            String server = "--server=" + first.address();
            Run created = Run.of("plan", "create", LEAF, "--feed=25mm/s", server);
            assertThat(created.out()).as(created.err()).matches("[0-9a-f]+\n");
            String zigzag = client.awaitPlan(create(client, ZIGZAG)).getId();
            Map<String, CreatePlanRequest> acknowledged = new ConcurrentHashMap<>();

            try (PlanPlayer player = client.playPlan(zigzag, OPTIONS);
                    var controller = new LiveController(
                            first.address(), OPTIONS, kind.name().hashCode());
                    PointStream points = client.streamPoints(
                            StreamPointsRequest.newBuilder().setPlanId(zigzag).build())) {
                player.awaitBuffered(WAIT);
                for (int outage = 0; outage < (OS.WINDOWS.isCurrentOs() ? 0 : 6); outage++) {
                    controller.playAWhile();
                    first.whileFrozen(controller::playUntilStarved);
                }
                controller.playAWhile();
                String slow = create(client, slow(1));
                SOON.until(() -> isRunning(client, slow));
                assertThatThrownBy(() -> client.listSegments(
                                ListSegmentsRequest.newBuilder().setPlanId(slow).build()))
                        .matches(e -> ((EvenfeedException) e).status().getCode() == Status.Code.FAILED_PRECONDITION);
                var creating = CompletableFuture.runAsync(() -> {
                    for (int feed = 100; feed < 5000; feed++) {
                        CreatePlanRequest request = request(Run.LINE, feed, 0.001);
                        acknowledged.put(create(client, request), request);
                    }
                });
                SOON.until(() -> acknowledged.size() >= 3);

                first.kill();

                controller.playUntilStarved();
                assertThatThrownBy(creating::join).hasCauseInstanceOf(EvenfeedException.class);
                assertThat(database.count("plans WHERE state = 'RUNNING'"))
                        .as("killed while computing")
                        .isOne();
                assertThatThrownBy(() -> drain(points)).isInstanceOf(EvenfeedException.class);

                try (var second = new ServerProcess(folder, first.port(), oneWorker(database))) {
                    assertThat(second.address()).isEqualTo(first.address());
                    controller.playToTheEnd();
                    assertPlays(player, client, ZIGZAG);
                    assertThat(player.reconnectCount()).isPositive();
                    assertEndPlays(client, slow, slow(1));
                    for (var plan : acknowledged.entrySet()) {
                        assertEndPlays(client, plan.getKey(), plan.getValue());
                    }
                    // The create that was cut off is either absent or whole.
                    List<Plan> plans = client.listPlans(ListPlansRequest.newBuilder()
                                    .setPageSize(500)
                                    .build())
                            .getPlansList();
                    assertThat(plans.size() - 4).isBetween(acknowledged.size(), acknowledged.size() + 1);
                    assertThat(plans)
                            .allMatch(plan -> client.awaitPlan(plan.getId()).getState() == PlanState.PLAN_STATE_READY);
                    for (String from : List.of("--from-tick=0", "--from-tick=4321")) {
                        Run stored = Run.of("points", "--plan", created.out().strip(), from, server);
                        assertThat(stored.status()).isZero();
                        assertThat(stored).isEqualTo(Run.of("points", LEAF, "--feed=25mm/s", from));
                    }
                }
            }
        }
    }

    @Test
    void anotherReplicaFinishesTheStreamAndTheJob() throws Exception {
        try (var database = TestDatabase.create(TestDatabase.Kind.POSTGRES);
                var doomed = new ServerProcess(folder, 0, oneWorker(database));
                var survivor = new ServerProcess(folder, 0, oneWorker(database));
                var client = EvenfeedClient.forTargets(List.of(doomed.address(), survivor.address()))) {
            String zigzag = client.awaitPlan(create(client, ZIGZAG)).getId();
            try (PlanPlayer player = client.playPlan(zigzag, OPTIONS)) {
                player.awaitBuffered(WAIT);
                // With one worker each, two running jobs mean one on each replica.
                String one = create(client, slow(1));
                String two = create(client, slow(1.01));
                var watching = CompletableFuture.supplyAsync(() -> client.awaitPlan(one));
                SOON.until(() -> isRunning(client, one) && isRunning(client, two));

                doomed.kill();

                assertThat(database.count("plans WHERE state = 'RUNNING'"))
                        .as("killed while computing")
                        .isPositive();
                assertThat(client.createPlan(slow(1)).getAlreadyExisted()).isTrue();
                assertPlays(player, client, ZIGZAG);
                assertThat(player.reconnectCount()).isPositive();
                assertThat(watching.get().getState()).isEqualTo(PlanState.PLAN_STATE_READY);
                assertEndPlays(client, one, slow(1));
                assertEndPlays(client, two, slow(1.01));
            }
        }
    }

    private static Map<String, String> oneWorker(TestDatabase database) {
        Map<String, String> settings = database.settings();
        settings.put("evenfeed.plans.workers", "1");
        return settings;
    }

    /** Packing plays every tick, and this has so many that it takes seconds. */
    private static CreatePlanRequest slow(double share) throws IOException {
        return request(Files.readString(Path.of(LEAF)), 4 / share, 1e-6);
    }

    private static CreatePlanRequest request(String program, double feedMmPerS, double periodS) {
        CreatePlanRequest.Builder request = CreatePlanRequest.newBuilder().setPeriodS(periodS);
        request.getJobBuilder().getProgramBuilder().setContent(ByteString.copyFromUtf8(program));
        request.getFeedBuilder().getConstantBuilder().setFeedMmPerS(feedMmPerS);
        return request.build();
    }

    private static String create(EvenfeedClient client, CreatePlanRequest request) {
        return client.createPlan(request).getPlan().getId();
    }

    private static boolean isRunning(EvenfeedClient client, String id) {
        return client.getPlan(id).getState() == PlanState.PLAN_STATE_RUNNING;
    }

    private static void drain(PointStream points) {
        while (points.nextBatch().isPresent()) {
            Thread.onSpinWait();
        }
    }

    private static void assertEndPlays(EvenfeedClient client, String id, CreatePlanRequest request)
            throws InterruptedException {
        Plan plan = client.awaitPlan(id);
        assertThat(plan.getState()).as("%s", plan).isEqualTo(PlanState.PLAN_STATE_READY);
        try (PlanPlayer player = client.playPlan(id, OPTIONS.withFromTick(Math.max(0, plan.getTickCount() - 5000)))) {
            assertPlays(player, client, request);
        }
    }

    /** Holds the rest of the player's ticks to those of the same job sent inline, which touches no store. */
    private static void assertPlays(PlanPlayer player, EvenfeedClient client, CreatePlanRequest request)
            throws InterruptedException {
        var inline = StreamPointsRequest.newBuilder()
                .setJob(request.getJob())
                .setFeed(request.getFeed())
                .setPeriodS(request.getPeriodS())
                .setFromTick(player.nextTick())
                .build();
        Tick tick = new Tick();
        try (PointStream points = SOON.ignoreException(EvenfeedException.class)
                .until(() -> client.streamPoints(inline), stream -> true)) {
            for (var batch = points.nextBatch(); batch.isPresent(); batch = points.nextBatch()) {
                for (int row = 0; row < batch.get().getXMmCount(); row++) {
                    assertThat(next(player, tick)).as("%s", player.failure()).isEqualTo(PlanPlayer.Result.TICK);
                    assertSame(tick, batch.get(), row);
                }
            }
        }
        assertThat(next(player, tick)).isEqualTo(PlanPlayer.Result.END);
    }

    private static PlanPlayer.Result next(PlanPlayer player, Tick tick) throws InterruptedException {
        PlanPlayer.Result result = player.next(tick);
        for (; result == PlanPlayer.Result.UNDERRUN; result = player.next(tick)) {
            Thread.sleep(1);
        }
        return result;
    }

    private static void assertSame(Tick tick, PointBatch batch, int row) {
        double[] played = {
            (double) tick.index(),
            tick.block(),
            tick.distanceMm(),
            tick.parameter(),
            tick.feedMmPerS(),
            tick.xMm(),
            tick.yMm(),
            tick.zMm()
        };
        assertThat(played).isEqualTo(new double[] {
            (double) (batch.getFirstTick() + row),
            batch.getBlockIndexes(row),
            batch.getDistancesMm(row),
            batch.getParameters(row),
            batch.getFeedsMmPerS(row),
            batch.getXMm(row),
            batch.getYMm(row),
            batch.getZMm(row)
        });
    }
}
