package dev.evenfeed.service.jobs;

import dev.evenfeed.api.FitMapper;
import dev.evenfeed.api.PlanningMapper;
import dev.evenfeed.api.SmoothingMapper;
import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.fit.FitOptions;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.parts.PartMotion;
import dev.evenfeed.core.parts.PartPath;
import dev.evenfeed.core.parts.SourcePart;
import dev.evenfeed.core.planning.FeedPlanner;
import dev.evenfeed.core.planning.Machine;
import dev.evenfeed.core.planning.PartPlanner;
import dev.evenfeed.core.planning.PlannedFeed;
import dev.evenfeed.core.playback.AxisJumps;
import dev.evenfeed.core.review.PathPiece;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.metrics.ServiceListener;
import dev.evenfeed.v1.FitReport;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.StreamHeader;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;

/** Takes one part through {@link Pipeline}'s later stages: smooth, fit, and then plan or follow the feed. */
final class PartStages {
    /** An estimate of the heap for a block of the source. */
    private static final int BYTES_PER_ENTRY = 400;

    record Moved(PartSummary summary, PartMotion motion) {}

    private final Job job;
    private final JobOutline outline;
    private final SourcePart source;
    private final Limits limits;
    private final ServiceListener listener;
    private final Work work;
    private final PartPath path;
    private final FitReport report;

    /** The body and the bridge after it. */
    final FittedToolpath own;

    /** Smooths and fits. */
    PartStages(
            Job job,
            FitOptions options,
            JobOutline outline,
            SourcePart source,
            Limits limits,
            ServiceListener listener,
            Work work) {
        this.job = job;
        this.outline = outline;
        this.source = source;
        this.limits = limits;
        this.listener = listener;
        this.work = work.reportingTo(fraction -> {});
        work.reserve((long) BYTES_PER_ENTRY * source.entries().size());
        try {
            path = locating(() -> PartPath.of(
                    source,
                    outline.known().getHasRotaryAxes(),
                    SmoothingMapper.rotaryToleranceDeg(job.getSmoothing()),
                    options,
                    work));
        } catch (LimitExceededException e) {
            throw limits.namingCoefficients(e);
        }
        own = path.own();
        listener.fitted(own, options.method());
        FitReport.Builder fit = FitMapper.report(own, options).toBuilder();
        if (job.hasSmoothing()) {
            fit.setSmoothing(SmoothingMapper.report(source.own(), own.toolpath().blocks())
                    .setSmoothingTimeS((double) path.smoothingTime().toNanos() / 1e9));
            listener.smoothed(fit.getSmoothing());
        }
        report = fit.build();
    }

    StreamHeader.Builder header() {
        return StreamHeader.newBuilder().setFitReport(report).addAllWarnings(path.warnings());
    }

    PathPiece piece() {
        return new PathPiece(own, source.toolpath(outline.known().getHasRotaryAxes()));
    }

    Moved plan(JobRunner.Order order) {
        Machine machine = order.feed()
                .machineToPlanFor()
                .orElseThrow()
                .withRoomForRounding(
                        order.period(),
                        outline.totals().lengthMm(),
                        order.feed()
                                .leastDurationS(outline.totals().lengthMm())
                                .orElse(outline.totals().programmedS()));
        FeedPlanner planner = FeedPlanner.of(machine, order.period()).withMaxTickCount(limits.maxPlannedTicks());
        long start = System.nanoTime();
        PartPlanner.Planned planned;
        try {
            planned = locating(() -> order.feed()
                    .asCeiling(ceiling ->
                            PartPlanner.plan(planner, path.before(), path.body(), path.after(), ceiling, work)));
        } catch (LimitExceededException e) {
            throw limits.namingPlannedTicks(e);
        }
        long nanos = System.nanoTime() - start;
        listener.planned(Duration.ofNanos(nanos));
        PlannedFeed feed = planned.feed();
        double periodS = order.period().seconds();
        int pieces = feed.profile().pieceAt((double) planned.toTick() * periodS, 0)
                - feed.profile().pieceAt((double) planned.fromTick() * periodS, 0);
        StreamHeader header = header().setTickCount(planned.toTick() - planned.fromTick())
                .setPlanningReport(PlanningMapper.report(feed, (double) nanos / 1e9).toBuilder()
                        .setPieceCount(pieces))
                .build();
        return new Moved(
                new PartSummary(header, feed.programmedTimeS(), feed.cornerLossS()),
                PartMotion.planned(path, planned, order.period(), work));
    }

    /** Follows a feed as given. The part's first tick comes when it has been under way for {@code startedS}. */
    Moved follow(JobRunner.Order order, double startedS) {
        FeedProfile profile = locating(() -> order.feed().along(own));
        limits.checkStreamedTicks(profile.tickCount(order.period()));
        List<String> jumps = AxisJumps.warnings(own, profile, order.period(), work);
        PartMotion motion =
                PartMotion.asGiven(own, profile.joinedAfter(startedS), path.after() == null, order.period(), work);
        StreamHeader header = header().setTickCount(motion.toTick())
                .setDurationS(profile.durationS())
                .addAllWarnings(jumps)
                .build();
        return new Moved(new PartSummary(header, 0, 0), motion);
    }

    private <T> T locating(Supplier<T> step) {
        return new ProgramPlaces(job.getProgram().getName()).locating(source::lineOf, outline::hasFeeds, step);
    }
}
