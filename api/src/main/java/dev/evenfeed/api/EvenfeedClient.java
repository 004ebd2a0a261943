package dev.evenfeed.api;

import dev.evenfeed.v1.CompareMethodsRequest;
import dev.evenfeed.v1.CompareMethodsResponse;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.CreatePlanResponse;
import dev.evenfeed.v1.DeletePlanRequest;
import dev.evenfeed.v1.FitToolpathRequest;
import dev.evenfeed.v1.FitToolpathResponse;
import dev.evenfeed.v1.GetPlanRequest;
import dev.evenfeed.v1.InterpolationServiceGrpc;
import dev.evenfeed.v1.InterpolationServiceGrpc.InterpolationServiceBlockingV2Stub;
import dev.evenfeed.v1.ListPlansRequest;
import dev.evenfeed.v1.ListPlansResponse;
import dev.evenfeed.v1.ListSegmentsRequest;
import dev.evenfeed.v1.ListSegmentsResponse;
import dev.evenfeed.v1.PinPlanRequest;
import dev.evenfeed.v1.Plan;
import dev.evenfeed.v1.PlanServiceGrpc;
import dev.evenfeed.v1.PlanServiceGrpc.PlanServiceBlockingV2Stub;
import dev.evenfeed.v1.RenderReportRequest;
import dev.evenfeed.v1.RenderReportResponse;
import dev.evenfeed.v1.StreamPointsRequest;
import dev.evenfeed.v1.StreamPointsResponse;
import dev.evenfeed.v1.UploadAndCreatePlanRequest;
import dev.evenfeed.v1.UploadAndFitToolpathRequest;
import dev.evenfeed.v1.UploadAndFitToolpathResponse;
import dev.evenfeed.v1.UploadAndRenderReportRequest;
import dev.evenfeed.v1.UploadAndRenderReportResponse;
import dev.evenfeed.v1.UploadAndStreamPointsRequest;
import dev.evenfeed.v1.UploadAndStreamPointsResponse;
import io.grpc.Channel;
import io.grpc.Deadline;
import io.grpc.Status;
import io.grpc.stub.AbstractStub;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A blocking client that threads may share. Every call that fails throws {@link EvenfeedException}; so does one whose
 * options an older server has ignored, with {@code UNIMPLEMENTED}.
 */
public final class EvenfeedClient implements AutoCloseable {
    /** A fit repeats the curves and adds their maps, so gRPC's default of 4 MiB is far too little. */
    static final int MAX_RESPONSE_BYTES = 1 << 30;

    private final Servers servers;
    private final @Nullable Duration timeout;

    private EvenfeedClient(Servers servers, @Nullable Duration timeout) {
        this.servers = servers;
        this.timeout = timeout;
    }

    /** A client of the server at {@code HOST:PORT}, without TLS. It connects on its first call. */
    public static EvenfeedClient forTarget(String target) {
        return forTargets(List.of(target));
    }

    /** A client of replicas that share a store. It uses the first, and moves on from one that is unavailable. */
    public static EvenfeedClient forTargets(List<String> targets) {
        return forTargets(targets, ConnectionOptions.defaults());
    }

    /**
     * As {@link #forTargets(List)}, with a token or TLS for every call and player.
     *
     * @throws dev.evenfeed.core.InvalidInputException if a certificate or key cannot be read
     */
    public static EvenfeedClient forTargets(List<String> targets, ConnectionOptions options) {
        return new EvenfeedClient(Servers.at(targets, options), null);
    }

    /** A client on a channel that stays the caller's to shut down. */
    public static EvenfeedClient forChannel(Channel channel) {
        return new EvenfeedClient(Servers.on(channel), null);
    }

    /**
     * A client on the same connection that gives each call, and each whole stream, this long to finish; players are
     * exempt. Closing either client closes both. By default there is no deadline.
     */
    public EvenfeedClient withTimeout(Duration timeout) {
        return new EvenfeedClient(servers, timeout);
    }

    /** Fits a map to each block. Interrupting the thread cancels the fit. */
    public FitToolpathResponse fitToolpath(FitToolpathRequest request) {
        FitToolpathResponse response =
                servers.call(channel -> interpolation(channel).fitToolpath(request));
        IgnoredOptions.check(request, response);
        return response;
    }

    /** Starts a stream and waits for its header, so for the fit and any planning. The caller closes the stream. */
    public PointStream streamPoints(StreamPointsRequest request) {
        PointStream stream = servers.call(channel -> new PointStream(
                Responses.of(interpolation(channel).streamPoints(Periods.spelledOut(request, request.getFeed()))),
                request.getContent()));
        closingOnFailure(stream::close, () -> IgnoredOptions.check(request, stream.header()));
        return stream;
    }

    /**
     * As {@link #fitToolpath}, for a request whose job has no content. It waits for the fit; the caller closes the stream.
     * Like every upload, it sends one plain request to a server that is too old, and fails with {@code UNIMPLEMENTED} if the
     * program is too large for that.
     *
     * @throws IOException if the program cannot be read
     */
    public FitStream uploadAndFitToolpath(FitToolpathRequest request, Upload program) throws IOException {
        var sent = request.toBuilder()
                .setJob(UploadCalls.withProgram(request.getJob()))
                .build();
        Function<UploadAndFitToolpathResponse, Optional<UploadAndFitToolpathResponse>> wanted = message -> {
            if (message.hasProgress()) {
                program.progress().computed(message.getProgress().getFraction());
            }
            return message.hasResponse() || message.hasBlocks() ? Optional.of(message) : Optional.empty();
        };
        FitStream stream = UploadCalls.callOrElse(
                servers,
                sent.getJob(),
                program,
                channel -> {
                    var call = interpolation(channel).uploadAndFitToolpath();
                    UploadCalls.send(call, UploadAndFitToolpathRequest.getDefaultInstance(), sent, program);
                    return new FitStream(Responses.of(call, wanted), !sent.getOmitBlocks());
                },
                whole -> FitStream.of(fitToolpath(sent.toBuilder().setJob(whole).build())));
        closingOnFailure(stream::close, () -> IgnoredOptions.check(sent, stream.totals()));
        return stream;
    }

    /** As {@link #streamPoints}, with an upload as in {@link #uploadAndFitToolpath}. */
    public PointStream uploadAndStreamPoints(StreamPointsRequest request, Upload program) throws IOException {
        if (request.hasPlanId()) {
            throw new IllegalArgumentException("plan_id: it must be absent; the upload is the source");
        }
        var sent = request.toBuilder()
                .setJob(UploadCalls.withProgram(request.getJob()))
                .build();
        Function<UploadAndStreamPointsResponse, Optional<StreamPointsResponse>> wanted = message -> {
            if (message.hasProgress()) {
                program.progress().computed(message.getProgress().getFraction());
            }
            return message.hasResponse() ? Optional.of(message.getResponse()) : Optional.empty();
        };
        PointStream stream = UploadCalls.callOrElse(
                servers,
                sent.getJob(),
                program,
                channel -> {
                    var call = interpolation(channel).uploadAndStreamPoints();
                    UploadCalls.send(call, UploadAndStreamPointsRequest.getDefaultInstance(), sent, program);
                    return new PointStream(Responses.of(call, wanted), sent.getContent());
                },
                whole -> streamPoints(sent.toBuilder().setJob(whole).build()));
        closingOnFailure(stream::close, () -> IgnoredOptions.check(sent, stream.header()));
        return stream;
    }

    /** Plays a toolpath by every interpolation method, and measures each. Interrupting the thread cancels it. */
    public CompareMethodsResponse compareMethods(CompareMethodsRequest request) {
        CompareMethodsResponse response = servers.call(
                channel -> interpolation(channel).compareMethods(Periods.spelledOut(request, request.getFeed())));
        IgnoredOptions.check(request.getJob(), request.getFeed(), response.getFitReport());
        return response;
    }

    /** Plays a toolpath, and returns a web page that shows the motion. Interrupting the thread cancels it. */
    public RenderReportResponse renderReport(RenderReportRequest request) {
        RenderReportResponse response = servers.call(
                channel -> interpolation(channel).renderReport(Periods.spelledOut(request, request.getFeed())));
        IgnoredOptions.check(request, response);
        return response;
    }

    /** As {@link #renderReport}, with an upload as in {@link #uploadAndFitToolpath}. */
    public RenderReportResponse uploadAndRenderReport(RenderReportRequest request, Upload program) throws IOException {
        var sent = request.toBuilder()
                .setJob(UploadCalls.withProgram(request.getJob()))
                .build();
        Function<UploadAndRenderReportResponse, Optional<RenderReportResponse>> wanted = message -> {
            if (message.hasProgress()) {
                program.progress().computed(message.getProgress().getFraction());
            }
            return message.hasResponse() ? Optional.of(message.getResponse()) : Optional.empty();
        };
        RenderReportResponse response = UploadCalls.callOrElse(
                servers,
                sent.getJob(),
                program,
                channel -> {
                    var call = interpolation(channel).uploadAndRenderReport();
                    UploadCalls.send(call, UploadAndRenderReportRequest.getDefaultInstance(), sent, program);
                    return Responses.of(call, wanted).only();
                },
                whole -> renderReport(sent.toBuilder().setJob(whole).build()));
        IgnoredOptions.check(sent, response);
        return response;
    }

    /** Stores a request, and returns before it is computed. Repeating it is safe, and gives the same plan. */
    public CreatePlanResponse createPlan(CreatePlanRequest request) {
        CreatePlanResponse response =
                servers.call(channel -> plans(channel).createPlan(Periods.spelledOut(request, request.getFeed())));
        IgnoredOptions.check(request, response.getPlan());
        return response;
    }

    /** As {@link #createPlan}, with an upload as in {@link #uploadAndFitToolpath}. It gives the same plan. */
    public CreatePlanResponse uploadAndCreatePlan(CreatePlanRequest request, Upload program) throws IOException {
        var sent = request.toBuilder()
                .setJob(UploadCalls.withProgram(request.getJob()))
                .build();
        CreatePlanResponse response = UploadCalls.callOrElse(
                servers,
                sent.getJob(),
                program,
                channel -> {
                    var call = plans(channel).uploadAndCreatePlan();
                    UploadCalls.send(call, UploadAndCreatePlanRequest.getDefaultInstance(), sent, program);
                    return Responses.of(call).only().getResponse();
                },
                whole -> createPlan(sent.toBuilder().setJob(whole).build()));
        IgnoredOptions.check(sent, response.getPlan());
        return response;
    }

    /** A plan as it is now. */
    public Plan getPlan(String planId) {
        var request = GetPlanRequest.newBuilder().setPlanId(planId).build();
        return servers.call(channel -> plans(channel).getPlan(request)).getPlan();
    }

    /** As {@link #awaitPlan(String, Consumer)}, without the changes. */
    public Plan awaitPlan(String planId) {
        return awaitPlan(planId, plan -> {});
    }

    /**
     * Waits until a plan is ready <em>or has failed</em>, and returns it. This thread hands each change to
     * {@code onChange}. It reconnects, and gives up when no server has answered for a minute.
     */
    public Plan awaitPlan(String planId, Consumer<Plan> onChange) {
        try {
            return new PlanWatch(servers, planId, onChange).await(deadline());
        } catch (InterruptedException e) {
            throw interrupted();
        }
    }

    /** One page of plans, newest first. Fails with {@code UNIMPLEMENTED} if an older server has ignored a filter. */
    public ListPlansResponse listPlans(ListPlansRequest request) {
        ListPlansResponse page = servers.call(channel -> plans(channel).listPlans(request));
        IgnoredOptions.check(request, page);
        return page;
    }

    /** Keeps a plan from the server's retention. */
    public void pinPlan(String planId) {
        var request = PinPlanRequest.newBuilder().setPlanId(planId).build();
        servers.call(channel -> plans(channel).pinPlan(request));
    }

    /** Leaves a plan to the server's retention again. */
    public void unpinPlan(String planId) {
        var request =
                PinPlanRequest.newBuilder().setPlanId(planId).setUnpin(true).build();
        servers.call(channel -> plans(channel).pinPlan(request));
    }

    /** Deletes a plan and cancels work on it. */
    public void deletePlan(String planId) {
        var request = DeletePlanRequest.newBuilder().setPlanId(planId).build();
        servers.call(channel -> plans(channel).deletePlan(request));
    }

    /** One page of a ready plan's segments. {@code Segment.parse} verifies the data of each. */
    public ListSegmentsResponse listSegments(ListSegmentsRequest request) {
        return servers.call(channel -> plans(channel).listSegments(request));
    }

    /** Starts to fetch a ready plan, and returns at once. The caller closes the player. */
    public PlanPlayer playPlan(String planId, PlayerOptions options) {
        return new PlanPlayer(servers, planId, options);
    }

    /**
     * Starts to fetch a ready plan, and waits until the buffer is full. The caller closes the player. Interrupting the
     * thread ends the wait, and so does a retry window in which no server delivers.
     *
     * @throws EvenfeedException with {@code FAILED_PRECONDITION} if the plan comes without its events, or has no machine
     *     and the options do not ask for exact points
     */
    public LivePlayer playLive(String planId, PlayerOptions options) {
        try {
            return LivePlayer.open(servers, planId, options);
        } catch (InterruptedException e) {
            throw interrupted();
        }
    }

    /** Stops players from fetching. If this client made the connection, it also cancels calls and disconnects. */
    @Override
    public void close() {
        servers.close();
    }

    private static void closingOnFailure(Runnable close, Runnable check) {
        try {
            check.run();
        } catch (EvenfeedException ignoredOption) {
            close.run();
            throw ignoredOption;
        }
    }

    private static EvenfeedException interrupted() {
        Thread.currentThread().interrupt();
        return new EvenfeedException(Status.CANCELLED.withDescription("the waiting thread was interrupted"));
    }

    private InterpolationServiceBlockingV2Stub interpolation(Channel channel) {
        return limited(InterpolationServiceGrpc.newBlockingV2Stub(channel));
    }

    private PlanServiceBlockingV2Stub plans(Channel channel) {
        return limited(PlanServiceGrpc.newBlockingV2Stub(channel));
    }

    private <S extends AbstractStub<S>> S limited(S stub) {
        return stub.withMaxInboundMessageSize(MAX_RESPONSE_BYTES).withDeadline(deadline());
    }

    private @Nullable Deadline deadline() {
        return timeout == null ? null : Deadline.after(TimeUnit.NANOSECONDS.convert(timeout), TimeUnit.NANOSECONDS);
    }
}
