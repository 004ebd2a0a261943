package dev.evenfeed.service.metrics;

import static java.util.Objects.requireNonNull;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.fit.FitMethod;
import dev.evenfeed.core.fit.FitStage;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.service.refusals.Refusal;
import dev.evenfeed.service.store.StoredPlan;
import dev.evenfeed.v1.SmoothingReport;
import dev.evenfeed.v1.StreamSummary;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.prometheus.metrics.core.datapoints.DistributionDataPoint;
import io.prometheus.metrics.core.metrics.Histogram;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The server's metrics. Every series exists from the start, and no label comes from a request's text. */
@Internal
public final class ServiceMetrics implements ServiceListener {
    private static final Logger LOG = LoggerFactory.getLogger(ServiceMetrics.class);

    private static final Duration[] TIME_BUCKETS = LongStream.of(
                    1, 2, 5, 10, 25, 50, 100, 250, 500, 1_000, 2_500, 5_000, 10_000, 30_000, 60_000, 300_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);
    private static final double[] FLUCTUATION_BUCKETS = {1e-6, 1e-5, 5e-5, 1e-4, 2.5e-4, 5e-4, 1e-3, 5e-3, 1e-2, 5e-2};
    /** Whole numbers, since Micrometer rounds each value up to one before it finds its bucket. */
    private static final double[] DEVIATION_BUCKETS_UM = {1, 2, 5, 10, 20, 50, 100, 200, 500, 1000};

    private static final double[] SIZE_BUCKETS = {1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7};

    private final Map<FitMethod, Timer> fitTimes = new EnumMap<>(FitMethod.class);
    private final Map<FitStage, Timer> stageTimes = new EnumMap<>(FitStage.class);
    private final Map<Refusal, Counter> refusals = new EnumMap<>(Refusal.class);
    private final Timer planningTime;
    private final Timer smoothingTime;
    private final DistributionSummary deviation;
    private final DistributionSummary mapSize;
    private final DistributionDataPoint boundFluctuation;
    private final DistributionDataPoint pathFluctuation;
    private final DistributionDataPoint chordFluctuation;
    private final Counter points;
    private final Counter segments;
    private final Counter uploadedBytes;
    private final Counter plansCreated;
    private final Timer readyPlanTime;
    private final Timer failedPlanTime;
    private final AtomicInteger activePlans = new AtomicInteger();
    private final AtomicInteger activeFits = new AtomicInteger();
    private final AtomicInteger activeStreams = new AtomicInteger();

    public ServiceMetrics(PrometheusMeterRegistry registry) {
        for (FitMethod method : FitMethod.values()) {
            fitTimes.put(method, timer("evenfeed.fit", "Time of a successful fit", "method", method, registry));
        }
        for (FitStage stage : FitStage.values()) {
            stageTimes.put(stage, timer("evenfeed.fit.stage", "Time of a fit's stage", "stage", stage, registry));
        }
        for (Refusal refusal : Refusal.values()) {
            refusals.put(
                    refusal,
                    Counter.builder("evenfeed.refusals")
                            .description("Calls refused")
                            .tag("reason", label(refusal))
                            .register(registry));
        }
        planningTime = Timer.builder("evenfeed.planning")
                .description("Time to plan and verify a feed")
                .serviceLevelObjectives(TIME_BUCKETS)
                .register(registry);
        smoothingTime = Timer.builder("evenfeed.smoothing")
                .description("Time to smooth a toolpath and prove its deviation")
                .serviceLevelObjectives(TIME_BUCKETS)
                .register(registry);
        deviation = DistributionSummary.builder("evenfeed.smoothing.deviation")
                .description("Largest proven deviation in one smoothed toolpath")
                .baseUnit("micrometers")
                .serviceLevelObjectives(DEVIATION_BUCKETS_UM)
                .register(registry);
        mapSize = DistributionSummary.builder("evenfeed.map.coefficients")
                .description("Coefficients in the maps of one fit")
                .serviceLevelObjectives(SIZE_BUCKETS)
                .register(registry);
        // Micrometer's own histograms round each value up to a whole number, which would put every fraction at 1.
        Histogram fluctuation = Histogram.builder()
                .name("evenfeed_feed_fluctuation")
                .help("Largest relative error of the feed in one fit or stream, as a fraction")
                .labelNames("kind")
                .classicOnly()
                .withoutExemplars()
                .classicUpperBounds(FLUCTUATION_BUCKETS)
                .register(registry.getPrometheusRegistry());
        boundFluctuation = fluctuation.labelValues("bound");
        pathFluctuation = fluctuation.labelValues("path");
        chordFluctuation = fluctuation.labelValues("chord");
        points = Counter.builder("evenfeed.points.streamed")
                .description("Points sent")
                .register(registry);
        segments = Counter.builder("evenfeed.segments.sent")
                .description("Segments sent")
                .register(registry);
        uploadedBytes = Counter.builder("evenfeed.uploaded")
                .description("Bytes of programs received in chunks")
                .baseUnit("bytes")
                .register(registry);
        // Prometheus reserves the suffix "created".
        plansCreated = Counter.builder("evenfeed.plans.accepted")
                .description("New plans stored")
                .register(registry);
        readyPlanTime = planTimer(StoredPlan.State.READY, registry);
        failedPlanTime = planTimer(StoredPlan.State.FAILED, registry);
        Gauge.builder("evenfeed.plans.active", activePlans::get)
                .description("Plans that this server is computing")
                .register(registry);
        Gauge.builder("evenfeed.fits.active", activeFits::get)
                .description("Fits running or waiting")
                .register(registry);
        Gauge.builder("evenfeed.streams.active", activeStreams::get)
                .description("Streams that are sending or stalled")
                .register(registry);
    }

    @Override
    public void activeFitsChanged(int change) {
        activeFits.addAndGet(change);
    }

    @Override
    public void smoothed(SmoothingReport report) {
        smoothingTime.record(Duration.ofNanos(Math.round(1e9 * report.getSmoothingTimeS())));
        deviation.record(1000 * report.getDeviationBoundMm());
    }

    @Override
    public void fitted(FittedToolpath fitted, FitMethod method) {
        requireNonNull(fitTimes.get(method)).record(fitted.fitTime());
        stageTimes.forEach((stage, timer) -> timer.record(fitted.stageTime(stage)));
        mapSize.record((double) fitted.coefficientCount());
        boundFluctuation.observe(fitted.fluctuationBound());
    }

    @Override
    public void planned(Duration time) {
        planningTime.record(time);
    }

    @Override
    public void activeStreamsChanged(int change) {
        activeStreams.addAndGet(change);
    }

    @Override
    public void pointsSent(int count) {
        points.increment(count);
    }

    @Override
    public void streamCompleted(StreamSummary summary) {
        pathFluctuation.observe(summary.getPathFluctuation().getMax());
        chordFluctuation.observe(summary.getChordFluctuation().getMax());
    }

    @Override
    public void planCreated() {
        plansCreated.increment();
    }

    @Override
    public void activePlansChanged(int change) {
        activePlans.addAndGet(change);
    }

    @Override
    public void planComputed(boolean isReady, Duration time) {
        (isReady ? readyPlanTime : failedPlanTime).record(time);
    }

    @Override
    public void segmentsSent(int count) {
        segments.increment(count);
    }

    @Override
    public void uploaded(int bytes) {
        uploadedBytes.increment(bytes);
    }

    @Override
    public void foundCorrupt(Throwable damage) {
        LOG.error("{}", damage.getMessage());
    }

    @Override
    public void refused(Refusal refusal) {
        requireNonNull(refusals.get(refusal)).increment();
    }

    @Override
    public void faulted(Throwable fault) {
        LOG.error("A call failed", fault);
    }

    private static Timer planTimer(StoredPlan.State outcome, MeterRegistry registry) {
        return timer("evenfeed.plan.computation", "Time to compute and store a plan", "outcome", outcome, registry);
    }

    private static Timer timer(String name, String description, String tag, Enum<?> value, MeterRegistry registry) {
        return Timer.builder(name)
                .description(description)
                .tag(tag, label(value))
                .serviceLevelObjectives(TIME_BUCKETS)
                .register(registry);
    }

    private static String label(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }
}
