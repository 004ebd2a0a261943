package dev.evenfeed.service;

import static dev.evenfeed.service.Requests.constant;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.ImmutableList;
import com.google.rpc.ErrorInfo;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.testing.TestDatabase;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.DeletePlanRequest;
import dev.evenfeed.v1.GetPlanRequest;
import dev.evenfeed.v1.InterpolationServiceGrpc;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.Plan;
import dev.evenfeed.v1.PlanServiceGrpc;
import dev.evenfeed.v1.PlanState;
import dev.evenfeed.v1.Segment;
import dev.evenfeed.v1.StreamPointsRequest;
import dev.evenfeed.v1.StreamPointsResponse;
import dev.evenfeed.v1.StreamSegmentsRequest;
import dev.evenfeed.v1.StreamSegmentsResponse;
import dev.evenfeed.v1.WatchPlanRequest;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.netty.NettyChannelBuilder;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.protobuf.StatusProto;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs a class's tests against a real server on loopback, once on each kind of database. */
@ParameterizedClass
@EnumSource(TestDatabase.Kind.class)
abstract class PlanServer {
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final HttpClient HTTP = HttpClient.newHttpClient();

    static TestDatabase database;
    private static EvenfeedServer server;
    static ManagedChannel channel;

    @Parameter
    TestDatabase.Kind kind;

    @BeforeParameterizedClassInvocation
    static void startServer(TestDatabase.Kind kind) {
        database = TestDatabase.create(kind);
        Map<String, String> settings = database.settings();
        settings.putAll(
                Map.of(EvenfeedServer.GRPC_PORT, "0", EvenfeedServer.HTTP_PORT, "0", Limits.MAX_STORED_MIB, "1"));
        server = EvenfeedServer.start(settings);
        channel = connect();
    }

    @AfterParameterizedClassInvocation
    static void stopServer() {
        channel.shutdownNow();
        server.close();
        database.close();
    }

    /** With a small, fixed window, which bounds the bytes in flight. */
    static ManagedChannel connect() {
        return NettyChannelBuilder.forAddress("127.0.0.1", server.grpcPort())
                .usePlaintext()
                .flowControlWindow(1 << 16)
                .build();
    }

    static int httpPort() {
        return server.httpPort();
    }

    static PlanServiceGrpc.PlanServiceBlockingStub plans() {
        return PlanServiceGrpc.newBlockingStub(channel).withDeadlineAfter(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    }

    static InterpolationServiceGrpc.InterpolationServiceBlockingStub interpolation() {
        return InterpolationServiceGrpc.newBlockingStub(channel)
                .withDeadlineAfter(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    }

    static ConditionFactory patiently() {
        return await().atMost(PATIENCE);
    }

    static CreatePlanRequest.Builder request(Job.Builder job, double feedMmPerS) {
        return CreatePlanRequest.newBuilder().setJob(job).setFeed(constant(feedMmPerS));
    }

    /** Lines of 1 mm, to and fro: quick to fit, with about 150 bytes of version-1 segments for each. */
    static Job.Builder strokes(int count) {
        Job.Builder job = Job.newBuilder();
        for (int i = 0; i < count; i++) {
            job.getToolpathBuilder().addBlocksBuilder().setCurve(Requests.line(i % 2, 1 - i % 2));
        }
        return job;
    }

    static String create(CreatePlanRequest.Builder request) {
        return plans().createPlan(request.build()).getPlan().getId();
    }

    /** The plan once it is ready or has failed. */
    static Plan finished(String id) {
        var seen = ImmutableList.copyOf(
                plans().watchPlan(WatchPlanRequest.newBuilder().setPlanId(id).build()));
        return seen.get(seen.size() - 1).getPlan();
    }

    static String ready(CreatePlanRequest.Builder request) {
        Plan plan = finished(create(request));
        assertThat(plan.getState()).as(plan.getFailure().getMessage()).isEqualTo(PlanState.PLAN_STATE_READY);
        return plan.getId();
    }

    static Plan get(String id) {
        return plans().getPlan(GetPlanRequest.newBuilder().setPlanId(id).build())
                .getPlan();
    }

    static void delete(String id) {
        plans().deletePlan(DeletePlanRequest.newBuilder().setPlanId(id).build());
    }

    static StreamSegmentsRequest.Builder segmentsOf(String id) {
        return StreamSegmentsRequest.newBuilder().setPlanId(id);
    }

    static StreamPointsRequest.Builder pointsOf(String id) {
        return StreamPointsRequest.newBuilder().setPlanId(id);
    }

    static List<Segment> read(StreamSegmentsRequest.Builder request) {
        return ImmutableList.copyOf(plans().streamSegments(request.build())).stream()
                .map(StreamSegmentsResponse::getSegment)
                .toList();
    }

    static List<StreamPointsResponse> read(StreamPointsRequest.Builder request) {
        return ImmutableList.copyOf(interpolation().streamPoints(request.build()));
    }

    /** Returns the message of the refusal. */
    static String assertRefused(Status.Code code, String reason, ThrowingCallable call) {
        StatusRuntimeException refusal = catchThrowableOfType(StatusRuntimeException.class, call);
        assertThat(refusal).as("a refusal for " + reason).isNotNull();
        assertThat(refusal.getStatus().getCode()).as(refusal.getMessage()).isEqualTo(code);
        ErrorInfo info = ProtoUtils.marshaller(ErrorInfo.getDefaultInstance())
                .parse(StatusProto.fromThrowable(refusal)
                        .getDetails(0)
                        .getValue()
                        .newInput());
        assertThat(info.getReason()).isEqualTo(reason);
        return refusal.getStatus().getDescription();
    }

    static void assertInvalid(String field, ThrowingCallable call) {
        assertThat(assertRefused(Status.Code.INVALID_ARGUMENT, "INVALID_INPUT", call))
                .startsWith(field);
    }

    static double metric(String series) throws IOException, InterruptedException {
        URI scrape = URI.create("http://127.0.0.1:" + server.httpPort() + "/actuator/prometheus");
        return HTTP.send(HttpRequest.newBuilder(scrape).build(), HttpResponse.BodyHandlers.ofString())
                .body()
                .lines()
                .filter(line -> line.startsWith(series + " "))
                .mapToDouble(line -> Double.parseDouble(line.substring(series.length())))
                .findAny()
                .orElseThrow();
    }
}
