package dev.evenfeed.service;

import dev.evenfeed.api.ComparisonMapper;
import dev.evenfeed.api.FeedMapper;
import dev.evenfeed.api.FitMapper;
import dev.evenfeed.api.JobMapper;
import dev.evenfeed.api.PointMapper;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.baseline.Comparison;
import dev.evenfeed.core.baseline.Outcome;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FitOptions;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.fit.ToolpathFitter;
import dev.evenfeed.core.playback.Player;
import dev.evenfeed.v1.CompareMethodsRequest;
import dev.evenfeed.v1.CompareMethodsResponse;
import dev.evenfeed.v1.FitToolpathRequest;
import dev.evenfeed.v1.FitToolpathResponse;
import dev.evenfeed.v1.InterpolationServiceGrpc;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.StreamPointsRequest;
import dev.evenfeed.v1.StreamPointsResponse;
import io.grpc.stub.StreamObserver;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;

/** The handlers of {@code InterpolationService}. What is cheap to check is refused before a call waits for a worker. */
final class InterpolationEndpoint extends InterpolationServiceGrpc.InterpolationServiceImplBase
        implements AutoCloseable {
    private final Limits limits;
    private final ServiceListener listener;
    private final FitPool fits;

    /** Apart from the fits, so that none of them delays a stream. Its queue holds at most one turn of each stream. */
    private final ExecutorService streams = Threads.pool(
            "stream",
            Runtime.getRuntime().availableProcessors(),
            new LinkedBlockingQueue<>(),
            new ThreadPoolExecutor.DiscardPolicy());

    InterpolationEndpoint(Limits limits, ServiceListener listener) {
        this.limits = limits;
        this.listener = listener;
        this.fits = new FitPool(limits, listener);
    }

    @Override
    public void fitToolpath(FitToolpathRequest request, StreamObserver<FitToolpathResponse> responses) {
        Call<FitToolpathResponse> call = new Call<>(responses, listener);
        call.run(() -> {
            FitOptions options = admit(request.getJob());
            fits.submit(call, work -> {
                responses.onNext(FitMapper.response(fit(request.getJob(), options, work), options));
                responses.onCompleted();
            });
        });
    }

    @Override
    public void streamPoints(StreamPointsRequest request, StreamObserver<StreamPointsResponse> responses) {
        Call<StreamPointsResponse> call = new Call<>(responses, listener);
        PointPump pump = new PointPump(call, streams, listener);
        call.run(() -> {
            FitOptions options = admit(request.getJob());
            FeedMapper feed = FeedMapper.of(request.getFeed());
            Period period = PointMapper.period(request);
            long fromTick = PointMapper.fromTick(request);
            int batchSize = PointMapper.batchSize(request);
            fits.submit(call, work -> {
                FittedToolpath fitted = fit(request.getJob(), options, work);
                FeedProfile profile = feed.along(fitted);
                Player player = Player.of(fitted, profile, period);
                player.seek(fromTick);
                pump.start(PointMapper.header(fitted, options, profile, period, player), player, batchSize);
            });
        });
    }

    @Override
    public void compareMethods(CompareMethodsRequest request, StreamObserver<CompareMethodsResponse> responses) {
        Call<CompareMethodsResponse> call = new Call<>(responses, listener);
        call.run(() -> {
            FitOptions options = admit(request.getJob());
            FeedMapper feed = FeedMapper.of(request.getFeed());
            Period period = ComparisonMapper.period(request);
            fits.submit(call, work -> {
                FittedToolpath fitted = fit(request.getJob(), options, work);
                FeedProfile profile = feed.along(fitted);
                limits.checkComparison(profile.tickCount(period));
                List<Outcome> outcomes = Comparison.run(fitted, options, profile, period, work);
                responses.onNext(ComparisonMapper.response(fitted, options, profile, period, outcomes));
                responses.onCompleted();
            });
        });
    }

    @Override
    public void close() {
        fits.close();
        streams.shutdownNow();
    }

    private FitOptions admit(Job job) {
        limits.check(job.getToolpath());
        return JobMapper.options(job).withMaxCoefficientCount(limits.maxCoefficients());
    }

    private FittedToolpath fit(Job job, FitOptions options, Work work) {
        FittedToolpath fitted = ToolpathFitter.fit(JobMapper.toolpath(job), options, work);
        listener.fitted(fitted, options.method());
        return fitted;
    }
}
