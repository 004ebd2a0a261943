package dev.evenfeed.service.endpoints;

import dev.evenfeed.api.ComparisonMapper;
import dev.evenfeed.api.PointMapper;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.baseline.Comparison;
import dev.evenfeed.core.baseline.Outcome;
import dev.evenfeed.core.fit.FitOptions;
import dev.evenfeed.formats.FileBytes;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.admission.PermitCheck;
import dev.evenfeed.service.admission.Spool;
import dev.evenfeed.service.admission.SpoolFile;
import dev.evenfeed.service.calls.FitPool;
import dev.evenfeed.service.calls.FlowControlledSender;
import dev.evenfeed.service.calls.ProgressSender;
import dev.evenfeed.service.calls.RunningCall;
import dev.evenfeed.service.calls.ThreadPools;
import dev.evenfeed.service.calls.UploadReceiver;
import dev.evenfeed.service.jobs.HeldBytes;
import dev.evenfeed.service.jobs.JobMotion;
import dev.evenfeed.service.jobs.JobRunner;
import dev.evenfeed.service.jobs.WholeJobs;
import dev.evenfeed.service.metrics.ServiceListener;
import dev.evenfeed.service.refusals.Refusal;
import dev.evenfeed.service.refusals.RefusedException;
import dev.evenfeed.service.streams.FitAnswer;
import dev.evenfeed.service.streams.StreamOrder;
import dev.evenfeed.service.streams.StreamSource;
import dev.evenfeed.v1.CompareMethodsRequest;
import dev.evenfeed.v1.CompareMethodsResponse;
import dev.evenfeed.v1.FitToolpathRequest;
import dev.evenfeed.v1.FitToolpathResponse;
import dev.evenfeed.v1.InterpolationServiceGrpc;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.RenderReportRequest;
import dev.evenfeed.v1.RenderReportResponse;
import dev.evenfeed.v1.StreamPointsRequest;
import dev.evenfeed.v1.StreamPointsResponse;
import dev.evenfeed.v1.UploadAndFitToolpathRequest;
import dev.evenfeed.v1.UploadAndFitToolpathResponse;
import dev.evenfeed.v1.UploadAndRenderReportRequest;
import dev.evenfeed.v1.UploadAndRenderReportResponse;
import dev.evenfeed.v1.UploadAndStreamPointsRequest;
import dev.evenfeed.v1.UploadAndStreamPointsResponse;
import io.grpc.BindableService;
import io.grpc.ServerServiceDefinition;
import io.grpc.stub.StreamObserver;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The handlers of {@code InterpolationService}. What is cheap to check is refused before a call waits for a worker. */
@Internal
public final class InterpolationEndpoint
        implements InterpolationServiceGrpc.AsyncService, BindableService, AutoCloseable {

    private final Limits limits;
    private final ServiceListener listener;
    private final FitPool fits;
    private final JobRunner jobs;
    private final WholeJobs wholeJobs;
    private final InlineJobs inline;
    private final Spool spool;
    private final @Nullable PlanEndpoint plans;

    /** Apart from the fits, so that none of them delays a stream. Its queue holds at most one turn of each stream. */
    private final ExecutorService streams = ThreadPools.pool(
            "stream",
            Runtime.getRuntime().availableProcessors(),
            new LinkedBlockingQueue<>(),
            new ThreadPoolExecutor.DiscardPolicy());

    /** Without a store, so that no plan is found, and without a budget of memory. */
    public InterpolationEndpoint(Limits limits, ServiceListener listener) {
        this(
                limits,
                listener,
                new FitPool(limits, listener),
                new Spool(Spool.usualFolder(), "TMPDIR", limits),
                WholeJobs.withinHeap(limits),
                null);
    }

    public InterpolationEndpoint(
            Limits limits, ServiceListener listener, FitPool fits, Spool spool, PlanEndpoint plans) {
        this(limits, listener, fits, spool, WholeJobs.withinBudget(limits), plans);
    }

    private InterpolationEndpoint(
            Limits limits,
            ServiceListener listener,
            FitPool fits,
            Spool spool,
            WholeJobs wholeJobs,
            @Nullable PlanEndpoint plans) {
        this.plans = plans;
        this.limits = limits;
        this.listener = listener;
        this.fits = fits;
        this.spool = spool;
        this.wholeJobs = wholeJobs;
        this.jobs = new JobRunner(limits, listener);
        this.inline = new InlineJobs(limits, listener, jobs, wholeJobs);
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
                responses.onNext(inline.fit(request, options, content(request.getJob()), true, call.files(spool), work)
                        .inOneMessage());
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
                StreamSource source = inline.motion(request, order, content(order.job()), call.files(spool), work);
                pump.start(stream.begin(responses::onNext, listener, source));
            });
        });
    }

    @Override
    public StreamObserver<UploadAndFitToolpathRequest> uploadAndFitToolpath(
            StreamObserver<UploadAndFitToolpathResponse> responses) {
        RunningCall<UploadAndFitToolpathResponse> call = new RunningCall<>(responses, listener);
        FlowControlledSender pump = new FlowControlledSender(call, streams, listener);
        Supplier<SpoolFile> files = call.files(spool);
        DoubleConsumer progress = new ProgressSender<>(
                call,
                done -> UploadAndFitToolpathResponse.newBuilder()
                        .setProgress(done)
                        .build());
        return UploadReceiver.of(call, limits, files, FitToolpathRequest.class, request -> {
            FitOptions options = jobs.admit(request);
            return program -> fits.submit(call, work -> {
                try (program) {
                    FitAnswer fit = inline.fit(request, options, program, false, files, work.reportingTo(progress));
                    pump.start(fit.begin(responses));
                }
            });
        });
    }

    @Override
    public StreamObserver<UploadAndStreamPointsRequest> uploadAndStreamPoints(
            StreamObserver<UploadAndStreamPointsResponse> responses) {
        RunningCall<UploadAndStreamPointsResponse> call = new RunningCall<>(responses, listener);
        FlowControlledSender pump = new FlowControlledSender(call, streams, listener);
        Supplier<SpoolFile> files = call.files(spool);
        DoubleConsumer progress = new ProgressSender<>(
                call,
                done -> UploadAndStreamPointsResponse.newBuilder()
                        .setProgress(done)
                        .build());
        Consumer<StreamPointsResponse> points = response -> responses.onNext(
                UploadAndStreamPointsResponse.newBuilder().setResponse(response).build());
        return UploadReceiver.of(call, limits, files, StreamPointsRequest.class, request -> {
            JobRunner.Order order = jobs.admit(request.getJob(), request.getFeed(), PointMapper.period(request));
            StreamOrder stream = StreamOrder.of(request);
            return program -> fits.submit(call, work -> {
                try (program) {
                    StreamSource source = inline.motion(request, order, program, files, work.reportingTo(progress));
                    pump.start(stream.begin(points, listener, source));
                }
            });
        });
    }

    @Override
    public void compareMethods(CompareMethodsRequest request, StreamObserver<CompareMethodsResponse> responses) {
        RunningCall<CompareMethodsResponse> call = new RunningCall<>(responses, listener);
        call.run(() -> {
            JobRunner.Order order = jobs.admit(request.getJob(), request.getFeed(), ComparisonMapper.period(request));
            fits.submit(call, work -> {
                wholeJobs.requireRoom(
                        order.job(), content(order.job()), "a comparison", WholeJobs.Use.COMPARISON, work);
                JobMotion motion = jobs.run(order, work);
                limits.checkComparison(motion.profile().tickCount(motion.period()));
                // A comparison repeats fits to time them, and drops them; so it reserves once, for all.
                work.reserve((long) WholeJobs.Use.COMPARISON.bytesPerCoefficient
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
            InlineReport report = new InlineReport(inline, request);
            fits.submit(call, work -> {
                responses.onNext(report.render(content(request.getJob()), call.files(spool), work));
                responses.onCompleted();
            });
        });
    }

    @Override
    public StreamObserver<UploadAndRenderReportRequest> uploadAndRenderReport(
            StreamObserver<UploadAndRenderReportResponse> responses) {
        RunningCall<UploadAndRenderReportResponse> call = new RunningCall<>(responses, listener);
        Supplier<SpoolFile> files = call.files(spool);
        DoubleConsumer progress = new ProgressSender<>(
                call,
                done -> UploadAndRenderReportResponse.newBuilder()
                        .setProgress(done)
                        .build());
        return UploadReceiver.of(call, limits, files, RenderReportRequest.class, request -> {
            InlineReport report = new InlineReport(inline, request);
            return program -> fits.submit(call, work -> {
                RenderReportResponse page = report.render(program, files, work.reportingTo(progress));
                responses.onNext(UploadAndRenderReportResponse.newBuilder()
                        .setResponse(page)
                        .build());
                responses.onCompleted();
            });
        });
    }

    @Override
    public void close() {
        fits.close();
        streams.shutdownNow();
    }

    private static FileBytes content(Job job) {
        return new HeldBytes(job.getProgram().getContent());
    }
}
