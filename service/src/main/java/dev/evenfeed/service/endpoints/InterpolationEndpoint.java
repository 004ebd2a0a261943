package dev.evenfeed.service.endpoints;

import dev.evenfeed.api.ComparisonMapper;
import dev.evenfeed.api.PointMapper;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.baseline.Comparison;
import dev.evenfeed.core.baseline.Outcome;
import dev.evenfeed.core.fit.FitOptions;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.admission.PermitCheck;
import dev.evenfeed.service.calls.FitPool;
import dev.evenfeed.service.calls.FlowControlledSender;
import dev.evenfeed.service.calls.RunningCall;
import dev.evenfeed.service.calls.ThreadPools;
import dev.evenfeed.service.jobs.JobMotion;
import dev.evenfeed.service.jobs.JobRunner;
import dev.evenfeed.service.metrics.ServiceListener;
import dev.evenfeed.service.plans.PlanRequests;
import dev.evenfeed.service.refusals.Refusal;
import dev.evenfeed.service.refusals.RefusedException;
import dev.evenfeed.service.report.Reports;
import dev.evenfeed.service.streams.JobSource;
import dev.evenfeed.service.streams.StreamOrder;
import dev.evenfeed.v1.CompareMethodsRequest;
import dev.evenfeed.v1.CompareMethodsResponse;
import dev.evenfeed.v1.FitToolpathRequest;
import dev.evenfeed.v1.FitToolpathResponse;
import dev.evenfeed.v1.InterpolationServiceGrpc;
import dev.evenfeed.v1.RenderReportRequest;
import dev.evenfeed.v1.RenderReportResponse;
import dev.evenfeed.v1.StreamPointsRequest;
import dev.evenfeed.v1.StreamPointsResponse;
import io.grpc.BindableService;
import io.grpc.ServerServiceDefinition;
import io.grpc.stub.StreamObserver;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/** The handlers of {@code InterpolationService}. What is cheap to check is refused before a call waits for a worker. */
@Internal
public final class InterpolationEndpoint
        implements InterpolationServiceGrpc.AsyncService, BindableService, AutoCloseable {
    private static final int COMPARISON_BYTES_PER_COEFFICIENT = 1000;

    private final Limits limits;
    private final ServiceListener listener;
    private final FitPool fits;
    private final JobRunner jobs;
    private final @Nullable PlanEndpoint plans;

    /** Apart from the fits, so that none of them delays a stream. Its queue holds at most one turn of each stream. */
    private final ExecutorService streams = ThreadPools.pool(
            "stream",
            Runtime.getRuntime().availableProcessors(),
            new LinkedBlockingQueue<>(),
            new ThreadPoolExecutor.DiscardPolicy());

    /** Without a store, so that no plan is found. */
    public InterpolationEndpoint(Limits limits, ServiceListener listener) {
        this(limits, listener, new FitPool(limits, listener), null);
    }

    public InterpolationEndpoint(Limits limits, ServiceListener listener, FitPool fits, @Nullable PlanEndpoint plans) {
        this.plans = plans;
        this.limits = limits;
        this.listener = listener;
        this.fits = fits;
        this.jobs = new JobRunner(limits, listener);
    }

    @Override
    public ServerServiceDefinition bindService() {
        return PermitCheck.before(InterpolationServiceGrpc.bindService(this));
    }

    @Override
    public void fitToolpath(FitToolpathRequest request, StreamObserver<FitToolpathResponse> responses) {
        RunningCall<FitToolpathResponse> call = new RunningCall<>(responses, listener);
        call.run(() -> {
            FitOptions options = jobs.admit(request);
            fits.submit(call, work -> {
                responses.onNext(jobs.fit(request, options, work));
                responses.onCompleted();
            });
        });
    }

    @Override
    public void streamPoints(StreamPointsRequest request, StreamObserver<StreamPointsResponse> responses) {
        if (request.hasPlanId() && plans != null) {
            plans.streamPoints(request, responses);
            return;
        }
        RunningCall<StreamPointsResponse> call = new RunningCall<>(responses, listener);
        FlowControlledSender pump = new FlowControlledSender(call, streams, listener);
        call.run(() -> {
            if (request.hasPlanId()) {
                throw new RefusedException(Refusal.PLAN_NOT_FOUND, "only a server keeps plans; connect to one");
            }
            JobRunner.Order order = jobs.admit(request.getJob(), request.getFeed(), PointMapper.period(request));
            StreamOrder stream = StreamOrder.of(request);
            fits.submit(call, work -> {
                JobSource source =
                        new JobSource(jobs.run(order, work), () -> PlanRequests.tag(request, jobs), limits, work);
                pump.start(stream.begin(responses, listener, source));
            });
        });
    }

    @Override
    public void compareMethods(CompareMethodsRequest request, StreamObserver<CompareMethodsResponse> responses) {
        RunningCall<CompareMethodsResponse> call = new RunningCall<>(responses, listener);
        call.run(() -> {
            JobRunner.Order order = jobs.admit(request.getJob(), request.getFeed(), ComparisonMapper.period(request));
            fits.submit(call, work -> {
                JobMotion motion = jobs.run(order, work);
                limits.checkComparison(motion.profile().tickCount(motion.period()));
                // A comparison repeats fits to time them, and drops them; so it reserves once, for all.
                work.reserve((long) COMPARISON_BYTES_PER_COEFFICIENT
                        * motion.fitted().coefficientCount());
                List<Outcome> outcomes = Comparison.run(
                        motion.fitted(),
                        motion.options(),
                        motion.profile(),
                        motion.period(),
                        work.reservingFrom(bytes -> {}));
                responses.onNext(motion.comparison(outcomes));
                responses.onCompleted();
            });
        });
    }

    @Override
    public void renderReport(RenderReportRequest request, StreamObserver<RenderReportResponse> responses) {
        RunningCall<RenderReportResponse> call = new RunningCall<>(responses, listener);
        call.run(() -> {
            JobRunner.Order order = jobs.admit(request.getJob(), request.getFeed(), PointMapper.period(request));
            fits.submit(call, work -> {
                responses.onNext(new Reports(jobs, limits).ofJob(request.getTitle(), order, work));
                responses.onCompleted();
            });
        });
    }

    @Override
    public void close() {
        fits.close();
        streams.shutdownNow();
    }
}
