package dev.evenfeed.service;

import static dev.evenfeed.service.Requests.constant;
import static dev.evenfeed.service.Requests.endlessStream;
import static dev.evenfeed.service.Requests.fit;
import static dev.evenfeed.service.Requests.job;
import static dev.evenfeed.service.Requests.line;
import static dev.evenfeed.service.Requests.stream;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import dev.evenfeed.api.EvenfeedClient;
import dev.evenfeed.api.EvenfeedException;
import dev.evenfeed.api.PointStream;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.admission.MemoryBudget;
import dev.evenfeed.service.jobs.JobMotion;
import dev.evenfeed.service.jobs.JobRunner;
import dev.evenfeed.service.metrics.ServiceListener;
import dev.evenfeed.v1.Block;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.Curve;
import dev.evenfeed.v1.Feed;
import dev.evenfeed.v1.FitToolpathRequest;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.PlanServiceGrpc;
import dev.evenfeed.v1.PlannedFeed;
import dev.evenfeed.v1.Program;
import dev.evenfeed.v1.WatchPlanRequest;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** A server in a process of its own, with a heap of 512 MiB, that exits if it ever runs out. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class OverloadTest {
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final int MIB = 1 << 20;

    private static Process process;
    private static Path log;
    private static int httpPort;
    private static ManagedChannel channel;
    private static EvenfeedClient client;

    static final class Server {
        public static void main(String[] arguments) throws InterruptedException {
            EvenfeedServer server = EvenfeedServer.start(Map.of(
                    EvenfeedServer.GRPC_PORT,
                    "0",
                    EvenfeedServer.HTTP_PORT,
                    "0",
                    EvenfeedServer.DATA,
                    arguments[0],
                    OverloadConfiguration.DRAIN_TIME,
                    "4s",
                    Limits.MAX_STREAMS,
                    "2",
                    Limits.MAX_WATCHES,
                    "1",
                    Limits.MAX_QUEUED_PLANS,
                    "1",
                    "evenfeed.plans.workers",
                    "0"));
            System.out.println("ports " + server.grpcPort() + " " + server.httpPort() + ".");
            server.awaitShutdown();
        }
    }

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        log = folder.resolve("server.log");
        process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx512m",
                        "-XX:+ExitOnOutOfMemoryError",
                        "-XX:TieredStopAtLevel=1",
                        "-Djava.io.tmpdir=" + folder,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Server.class.getName(),
                        folder.resolve("data").toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        Pattern ports = Pattern.compile("ports (\\d+) (\\d+)\\.");
        await().atMost(PATIENCE)
                .until(() -> !process.isAlive()
                        || ports.matcher(Files.readString(log)).find());
        Matcher found = ports.matcher(Files.readString(log));
        assertThat(found.find()).as(Files.readString(log)).isTrue();
        httpPort = Integer.parseInt(found.group(2));
        channel = Grpc.newChannelBuilder("127.0.0.1:" + found.group(1), InsecureChannelCredentials.create())
                .build();
        client = EvenfeedClient.forChannel(channel).withTimeout(PATIENCE);
    }

    @AfterEach
    void memoryIsGivenBackAndNeverRanOut() throws IOException {
        assertThat(Files.readString(log)).doesNotContain("OutOfMemory", "LEAK", "ERROR");
        if (process.isAlive()) {
            await().atMost(PATIENCE)
                    .until(() -> metric("evenfeed_memory_reserved_bytes") + metric("evenfeed_streams_active") == 0);
        }
    }

    @AfterAll
    static void stop() {
        process.destroyForcibly().onExit().join();
        channel.shutdownNow();
    }

    @Test
    void requestsOfTheLargestSizeMayComeAllAtOnce() throws Exception {
        // JSON, since an NC program would be read in parts.
        FitToolpathRequest request = fit(program(ByteString.copyFromUtf8("{" + " ".repeat(63 * MIB))));
        Callable<EvenfeedException> send = () -> refusal(() -> client.fitToolpath(request), Limits.MEMORY_MIB);
        var senders = Executors.newFixedThreadPool(8);
        try {
            for (var sent : senders.invokeAll(Collections.nCopies(8, send))) {
                assertThat(sent.get().reason().orElseThrow()).isIn("OVERLOADED", "LIMIT_EXCEEDED");
            }
        } finally {
            senders.shutdownNow();
        }
    }

    @Test
    void aRequestIsWeighedBeforeItIsParsed() {
        Job.Builder job = Job.newBuilder();
        job.getToolpathBuilder().addAllBlocks(Collections.nCopies(3_000_000, Block.getDefaultInstance()));

        assertThat(refusal(() -> client.fitToolpath(fit(job)), Limits.MEMORY_MIB)
                        .reason())
                .contains("LIMIT_EXCEEDED");
    }

    @Test
    void bytesThatAreNoMessageAreBadInput() {
        var cutShort = UnknownFieldSet.Field.newBuilder()
                .addLengthDelimited(ByteString.copyFrom(new byte[] {10, 99}))
                .build();
        var request = FitToolpathRequest.newBuilder()
                .setUnknownFields(UnknownFieldSet.newBuilder()
                        .addField(FitToolpathRequest.JOB_FIELD_NUMBER, cutShort)
                        .build())
                .build();

        assertThat(catchThrowableOfType(EvenfeedException.class, () -> client.fitToolpath(request))
                        .reason())
                .contains("INVALID_INPUT");
    }

    @Test
    void aRequestThatGrpcRefusesIsCounted() throws Exception {
        String refusals = "evenfeed_refusals_total{reason=\"limit_exceeded\"}";
        double before = metric(refusals);

        refusal(() -> client.fitToolpath(fit(program(ByteString.copyFrom(new byte[65 * MIB])))), "67108864");

        await().atMost(PATIENCE).until(() -> metric(refusals) == before + 1);
    }

    @Test
    void aSmallDrawingCannotMultiplyPastTheHeap() {
        String block = "0 BLOCK 2 %s %s 0 ENDBLK ";
        String row = "0 INSERT 2 %s 10 0 20 0 70 900 44 3 50 90";
        String drawing = "0 SECTION 2 BLOCKS " + block.formatted("A", "0 LINE 10 0 20 0 11 1 21 0")
                + block.formatted("B", row.formatted("A")) + "0 ENDSEC 0 SECTION 2 ENTITIES " + row.formatted("B")
                + " 0 ENDSEC 0 EOF ";

        refusal(
                () -> client.fitToolpath(fit(program(ByteString.copyFromUtf8(drawing.replace(' ', '\n'))))),
                Limits.MEMORY_MIB);
    }

    @Test
    void oneLongLegCannotOutgrowTheBudget() {
        PlannedFeed.Builder planned = PlannedFeed.newBuilder();
        var machine = planned.getMachineBuilder().setChordErrorMm(0.001);
        var axes = machine.getAxesBuilder();
        List.of(axes.getXBuilder(), axes.getYBuilder(), axes.getZBuilder())
                .forEach(axis ->
                        axis.setMaxVelocity(100).setMaxAcceleration(3000).setMaxJerk(60_000));
        planned.setConstant(constant(1000).getConstant());
        int count = 5000;
        Curve.Builder wave = Curve.newBuilder().setDegree(3).setDimension(2);
        IntStream.range(0, count + 4).forEach(i -> wave.addKnots(Math.max(3, Math.min(count, i))));
        IntStream.range(0, count).forEach(i -> wave.addControlPoints(i).addControlPoints(i % 2));
        JobRunner jobs = new JobRunner(Limits.defaults(), new ServiceListener() {});
        Function<Feed, JobMotion> runIn10Mib = feed -> jobs.run(
                jobs.admit(job(wave).build(), feed, Period.ofSeconds(0.001)),
                Work.serial().reservingFrom(new MemoryBudget(10 * MIB).open()::reserve));

        assertThat(runIn10Mib.apply(constant(100)).fitted().lengthMm()).isGreaterThan(count - 1);
        assertThatThrownBy(() ->
                        runIn10Mib.apply(Feed.newBuilder().setPlanned(planned).build()))
                .hasMessageContaining(Limits.MEMORY_MIB);
    }

    @Test
    void anInlineStreamHasALimitOfTicks() {
        var request = endlessStream().toBuilder().setFeed(constant(0.001));

        refusal(() -> client.streamPoints(request.build()).close(), Limits.MAX_STREAMED_TICKS);
    }

    @Test
    void workHasALimitOfTime() {
        var late = Limits.timed(() -> false, -1, Limits.MAX_FIT_SECONDS);

        assertThat(Limits.timed(() -> false, 600, Limits.MAX_FIT_SECONDS).getAsBoolean())
                .isFalse();
        assertThat(catchThrowableOfType(RuntimeException.class, late::getAsBoolean))
                .hasMessageContaining(Limits.MAX_FIT_SECONDS);
    }

    @Test
    void streamsAreCappedAndLeaveRoomForOtherCalls() {
        try (PointStream first = client.streamPoints(endlessStream());
                PointStream second = client.streamPoints(endlessStream())) {
            assertThat(refusal(() -> client.streamPoints(endlessStream()).close(), Limits.MAX_STREAMS)
                            .reason())
                    .contains("OVERLOADED");
            assertThat(client.fitToolpath(fit(job(line(0, 1)))).getBlocksCount())
                    .isEqualTo(1);
            assertThat(first.nextBatch()).isEqualTo(second.nextBatch());
        }
    }

    @Test
    void theQueueOfPlansIsBoundedButARepeatTakesNoRoom() {
        client.createPlan(plan(1));

        refusal(() -> client.createPlan(plan(2)), Limits.MAX_QUEUED_PLANS);
        assertThat(client.createPlan(plan(1)).getAlreadyExisted()).isTrue();
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void onSigtermReadinessDropsWorkDrainsAndStreamsCanResume() throws Exception {
        var watched = WatchPlanRequest.newBuilder()
                .setPlanId(client.createPlan(plan(1)).getPlan().getId())
                .build();
        var plans = PlanServiceGrpc.newBlockingStub(channel).withDeadlineAfter(PATIENCE);
        var watch = plans.watchPlan(watched);
        watch.next();
        assertThat(catchThrowableOfType(StatusRuntimeException.class, plans.watchPlan(watched)::next))
                .hasMessageContaining(Limits.MAX_WATCHES);
        try (PointStream brief = client.streamPoints(
                        stream(job(line(0, 200)), constant(1)).build());
                PointStream endless = client.streamPoints(endlessStream())) {
            process.destroy();

            StatusRuntimeException ended = catchThrowableOfType(StatusRuntimeException.class, watch::next);
            assertThat(ended).hasMessageContainingAll("UNAVAILABLE", "shutting down");
            assertThat(get("health/readiness").statusCode()).isEqualTo(503);
            assertThat(get("health/liveness").statusCode()).isEqualTo(200);
            assertThat(HttpConnection.once(httpPort, "/plans/" + watched.getPlanId() + "/segments")
                            .text())
                    .startsWith("SHUTTING_DOWN");
            read(brief);
            assertThat(brief.summary().getPointCount()).isEqualTo(200_001);
            assertThat(catchThrowableOfType(EvenfeedException.class, () -> read(endless))
                            .status()
                            .getCode())
                    .isEqualTo(Status.Code.UNAVAILABLE);
        }
        assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
    }

    private static void read(PointStream stream) {
        boolean more = true;
        while (more) {
            more = stream.nextBatch().isPresent();
        }
    }

    private static CreatePlanRequest plan(double lengthMm) {
        return CreatePlanRequest.newBuilder()
                .setJob(job(line(0, lengthMm)))
                .setFeed(constant(1))
                .build();
    }

    private static Job.Builder program(ByteString content) {
        return Job.newBuilder().setProgram(Program.newBuilder().setContent(content));
    }

    private static EvenfeedException refusal(ThrowingCallable call, String limit) {
        EvenfeedException refusal = catchThrowableOfType(EvenfeedException.class, call);
        assertThat(refusal).hasMessageContaining(limit);
        assertThat(refusal.status().getCode()).isEqualTo(Status.Code.RESOURCE_EXHAUSTED);
        return refusal;
    }

    private static double metric(String name) throws IOException, InterruptedException {
        Matcher value = Pattern.compile("(?m)^" + Pattern.quote(name) + " (\\S+)")
                .matcher(get("prometheus").body());
        assertThat(value.find()).as(name).isTrue();
        return Double.parseDouble(value.group(1));
    }

    private static HttpResponse<String> get(String route) throws IOException, InterruptedException {
        var request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + httpPort + "/actuator/" + route));
        return HttpClient.newHttpClient().send(request.build(), HttpResponse.BodyHandlers.ofString());
    }
}
