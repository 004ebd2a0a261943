package dev.evenfeed.service.jobs;

import dev.evenfeed.api.JobMapper;
import dev.evenfeed.api.PlanningMapper;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.events.Events;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.fit.FitOptions;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.fit.ToolpathFitter;
import dev.evenfeed.core.planning.FeedPlanner;
import dev.evenfeed.core.planning.Machine;
import dev.evenfeed.core.planning.PlannedFeed;
import dev.evenfeed.core.playback.AxisJumps;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.metrics.ServiceListener;
import dev.evenfeed.v1.Job;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;

/** The stages that every job passes: read, cut for a restart, smooth, fit, and then plan or follow the feed. */
final class Pipeline {
    /** The part of a planned motion's progress that the fit stands for. */
    private static final double FIT_SHARE = 0.3;

    /** The part of a fit's progress that smoothing stands for, if there is any. */
    private static final double SMOOTHING_SHARE = 0.6;

    private final Limits limits;
    private final ServiceListener listener;

    Pipeline(Limits limits, ServiceListener listener) {
        this.limits = limits;
        this.listener = listener;
    }

    /** What a fit is for. */
    enum Purpose {
        MAPS,
        NC_OUTPUT,
        MOTION
    }

    JobFit toFit(Job job, FitOptions options, Purpose purpose, Work work) {
        double share = job.hasSmoothing() ? SMOOTHING_SHARE : 0;
        Source source = read(job, work);
        JobPath path = smooth(job, source, restart(job, source), purpose, work.over(0, share));
        return new JobFit(job, source, path, fit(source, path, options, work.over(share, 1)));
    }

    JobMotion toMotion(JobRunner.Order order, Work work) {
        return toMotion(order, fit -> {}, work);
    }

    /** @param fitted hears of the stages before the feed, which the motion does not keep */
    JobMotion toMotion(JobRunner.Order order, Consumer<JobFit> fitted, Work work) {
        Optional<Machine> machine = order.feed().machineToPlanFor();
        JobFit fit =
                toFit(order.job(), order.options(), Purpose.MOTION, work.over(0, machine.isEmpty() ? 1 : FIT_SHARE));
        fitted.accept(fit);
        return machine.isEmpty() ? follow(order, fit, work) : plan(order, machine.get(), fit, work.over(FIT_SHARE, 1));
    }

    private Source read(Job job, Work work) {
        return job.hasProgram() ? ProgramSource.read(job, limits, work) : new Source.Inline(JobMapper.toolpath(job));
    }

    /** Comes before smoothing, so that the start point is the programmed one. */
    private static Toolpath restart(Job job, Source source) {
        try {
            return job.hasFromLine() ? source.fromLine(job.getFromLine()) : source.toolpath();
        } catch (InvalidInputException e) {
            throw e.within("job");
        }
    }

    private JobPath smooth(Job job, Source source, Toolpath programmed, Purpose purpose, Work work) {
        Toolpath stopping = purpose == Purpose.MOTION ? Events.withStops(programmed) : programmed;
        if (!job.hasSmoothing()) {
            return JobPath.asProgrammed(source, stopping);
        }
        JobPath path = JobPath.smoothed(source, stopping, job.getSmoothing(), purpose == Purpose.NC_OUTPUT, work);
        path.smoothing().ifPresent(listener::smoothed);
        return path;
    }

    private FittedToolpath fit(Source source, JobPath path, FitOptions options, Work work) {
        try {
            FittedToolpath fitted =
                    source.locating(() -> ToolpathFitter.fit(path.toolpath(), options, work, path.storedMaps()));
            listener.fitted(fitted, options.method());
            return fitted;
        } catch (LimitExceededException e) {
            throw limits.namingCoefficients(e);
        }
    }

    private JobMotion plan(JobRunner.Order order, Machine machine, JobFit fit, Work work) {
        FeedPlanner planner = FeedPlanner.of(machine, order.period()).withMaxTickCount(limits.maxPlannedTicks());
        long start = System.nanoTime();
        try {
            PlannedFeed planned = fit.source().locating(() -> order.feed().plan(planner, fit.fitted(), work));
            long nanos = System.nanoTime() - start;
            listener.planned(Duration.ofNanos(nanos));
            return JobMotion.planned(order, fit, planned, PlanningMapper.report(planned, (double) nanos / 1e9));
        } catch (LimitExceededException e) {
            throw limits.namingPlannedTicks(e);
        }
    }

    private static JobMotion follow(JobRunner.Order order, JobFit fit, Work work) {
        FeedProfile profile = fit.source().locating(() -> order.feed().along(fit.fitted()));
        return JobMotion.asGiven(order, fit, profile, AxisJumps.warnings(fit.fitted(), profile, order.period(), work));
    }
}
