package dev.evenfeed.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evenfeed.v1.CompareMethodsRequest;
import dev.evenfeed.v1.CompareMethodsResponse;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.CreatePlanResponse;
import dev.evenfeed.v1.Feed;
import dev.evenfeed.v1.FitReport;
import dev.evenfeed.v1.FitToolpathRequest;
import dev.evenfeed.v1.FitToolpathResponse;
import dev.evenfeed.v1.InterpolationServiceGrpc;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.ListPlansRequest;
import dev.evenfeed.v1.ListPlansResponse;
import dev.evenfeed.v1.NcOutput;
import dev.evenfeed.v1.Plan;
import dev.evenfeed.v1.PlanServiceGrpc;
import dev.evenfeed.v1.PlanState;
import dev.evenfeed.v1.Program;
import dev.evenfeed.v1.RenderReportRequest;
import dev.evenfeed.v1.RenderReportResponse;
import dev.evenfeed.v1.Setup;
import dev.evenfeed.v1.Smoothing;
import dev.evenfeed.v1.StreamContent;
import dev.evenfeed.v1.StreamHeader;
import dev.evenfeed.v1.StreamPointsRequest;
import dev.evenfeed.v1.StreamPointsResponse;
import io.grpc.Server;
import io.grpc.Status;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A server that knows none of the later options answers as if they had not been given. */
class OlderServerTest {
    static List<Arguments> options() {
        Feed.Builder travel = Feed.newBuilder();
        travel.getPlannedBuilder()
                .getMachineBuilder()
                .getAxesBuilder()
                .getZBuilder()
                .setMinPosition(0);
        Feed none = Feed.getDefaultInstance();
        Feed.Builder override = Feed.newBuilder();
        override.getPlannedBuilder().setMaxOverride(1.2);
        return List.of(
                Arguments.of(Job.getDefaultInstance(), override.build()),
                Arguments.of(Job.newBuilder().setFromLine(7).build(), none),
                Arguments.of(Job.getDefaultInstance(), travel.build()),
                Arguments.of(
                        Job.newBuilder()
                                .setSmoothing(Smoothing.newBuilder().setToleranceMm(0.01))
                                .build(),
                        none),
                Arguments.of(
                        Job.newBuilder()
                                .setProgram(Program.newBuilder().setSetup(Setup.getDefaultInstance()))
                                .build(),
                        none));
    }

    @Test
    void anOlderWorkerShowsInTheReportOfItsPlan() {
        Plan.Builder plan = Plan.newBuilder();
        FitReport.Builder report = FitReport.newBuilder();
        plan.getJobSummaryBuilder().setFromLine(7).setMaxOverride(1.2);
        assertThat(IgnoredOptions.of(plan, report.build())).contains("a restart");
        report.getRestartBuilder().setFromLine(7);
        assertThat(IgnoredOptions.of(plan, report.build())).contains("room for an override");
        assertThat(IgnoredOptions.of(plan, report.setMaxOverride(1.2).build())).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("options")
    void anIgnoredOptionFailsTheCall(Job job, Feed feed) throws IOException {
        NcOutput clearance = NcOutput.newBuilder().setClearanceZMm(5).build();
        Server server = NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                .addService(new Interpolation())
                .addService(new Plans())
                .build()
                .start();
        try (EvenfeedClient client = EvenfeedClient.forTarget("127.0.0.1:" + server.getPort())) {
            List<ThrowingCallable> calls = List.of(
                    () -> client.fitToolpath(FitToolpathRequest.newBuilder()
                            .setJob(job)
                            .setNcOutput(NcOutput.newBuilder().setOmitMaps(feed.hasPlanned()))
                            .build()),
                    () -> client.fitToolpath(FitToolpathRequest.newBuilder()
                            .setNcOutput(clearance)
                            .build()),
                    () -> client.streamPoints(StreamPointsRequest.newBuilder()
                            .setJob(job)
                            .setFeed(feed)
                            .build()),
                    () -> client.compareMethods(CompareMethodsRequest.newBuilder()
                            .setJob(job)
                            .setFeed(feed)
                            .build()),
                    () -> client.renderReport(RenderReportRequest.newBuilder()
                            .setJob(job)
                            .setFeed(feed)
                            .build()),
                    () -> client.renderReport(RenderReportRequest.newBuilder()
                            .addComparedTolerancesMm(0.01)
                            .build()),
                    () -> client.createPlan(CreatePlanRequest.newBuilder()
                            .setJob(job)
                            .setFeed(feed)
                            .build()),
                    () -> client.listPlans(
                            ListPlansRequest.newBuilder().putLabels("cell", "7").build()),
                    () -> client.listPlans(ListPlansRequest.newBuilder()
                            .addStates(PlanState.PLAN_STATE_FAILED)
                            .build()),
                    () -> client.listPlans(
                            ListPlansRequest.newBuilder().setIdPrefix("abcd").build()));
            for (ThrowingCallable call : calls) {
                assertThatThrownBy(call)
                        .hasMessageContaining("too old")
                        .isInstanceOfSatisfying(
                                EvenfeedException.class,
                                failure ->
                                        assertThat(failure.status().getCode()).isEqualTo(Status.Code.UNIMPLEMENTED));
            }
            assertThat(client.fitToolpath(FitToolpathRequest.getDefaultInstance())
                            .getBlocksList())
                    .isEmpty();
        } finally {
            server.shutdownNow();
        }
    }

    @ParameterizedTest
    @CsvSource({"UNSPECIFIED, false", "POINTS, false", "POINTS_AND_EVENTS, true", "EVENTS, true", "SEGMENTS, true"})
    void ignoredContentFailsAStreamUnlessOnlyPointsWereWanted(String content, boolean fails) throws IOException {
        Server server = NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                .addService(new Interpolation())
                .build()
                .start();
        var request = StreamPointsRequest.newBuilder().setContent(StreamContent.valueOf("STREAM_CONTENT_" + content));
        try (EvenfeedClient client = EvenfeedClient.forTarget("127.0.0.1:" + server.getPort())) {
            for (var each : List.of(request.build(), request.setPlanId("abcd").build())) {
                if (fails) {
                    assertThatThrownBy(() -> client.streamPoints(each)).hasMessageContaining("upgrade the server");
                } else {
                    client.streamPoints(each).close();
                }
            }
        } finally {
            server.shutdownNow();
        }
    }

    @Test
    void aMachinesPeriodIsSentWhereAnOlderServerReadsIt() {
        Feed.Builder feed = Feed.newBuilder();
        feed.getPlannedBuilder().getMachineBuilder().setPeriodS(0.004);
        var request = StreamPointsRequest.newBuilder().setFeed(feed);

        assertThat(Periods.spelledOut(request.build(), feed.build()).getPeriodS())
                .isEqualTo(0.004);
        assertThat(Periods.spelledOut(request.setPeriodS(0.002).build(), feed.build())
                        .getPeriodS())
                .isEqualTo(0.002);
    }

    private static <T> void answer(StreamObserver<T> responses, T response) {
        responses.onNext(response);
        responses.onCompleted();
    }

    private static final class Interpolation extends InterpolationServiceGrpc.InterpolationServiceImplBase {
        @Override
        public void fitToolpath(FitToolpathRequest request, StreamObserver<FitToolpathResponse> responses) {
            answer(responses, FitToolpathResponse.getDefaultInstance());
        }

        @Override
        public void streamPoints(StreamPointsRequest request, StreamObserver<StreamPointsResponse> responses) {
            answer(
                    responses,
                    StreamPointsResponse.newBuilder()
                            .setHeader(StreamHeader.getDefaultInstance())
                            .build());
        }

        @Override
        public void compareMethods(CompareMethodsRequest request, StreamObserver<CompareMethodsResponse> responses) {
            answer(responses, CompareMethodsResponse.getDefaultInstance());
        }

        @Override
        public void renderReport(RenderReportRequest request, StreamObserver<RenderReportResponse> responses) {
            answer(responses, RenderReportResponse.getDefaultInstance());
        }
    }

    private static final class Plans extends PlanServiceGrpc.PlanServiceImplBase {
        @Override
        public void createPlan(CreatePlanRequest request, StreamObserver<CreatePlanResponse> responses) {
            answer(responses, CreatePlanResponse.getDefaultInstance());
        }

        @Override
        public void listPlans(ListPlansRequest request, StreamObserver<ListPlansResponse> responses) {
            answer(responses, ListPlansResponse.getDefaultInstance());
        }
    }
}
