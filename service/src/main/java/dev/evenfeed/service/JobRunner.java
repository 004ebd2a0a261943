package dev.evenfeed.service;

import dev.evenfeed.api.FeedMapper;
import dev.evenfeed.api.JobMapper;
import dev.evenfeed.api.PlanningMapper;
import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FitOptions;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.fit.ToolpathFitter;
import dev.evenfeed.core.planning.FeedPlanner;
import dev.evenfeed.core.planning.Machine;
import dev.evenfeed.core.planning.PlannedFeed;
import dev.evenfeed.v1.Feed;
import dev.evenfeed.v1.Job;
import java.time.Duration;
import java.util.Optional;

/** Turns a job into its fit, or with a feed and a period into its motion, within the server's limits. */
final class JobRunner {
    /** The part of a planned motion's progress that the fit stands for. */
    private static final double FIT_SHARE = 0.3;

    private final Limits limits;
    private final ServiceListener listener;

    /** A request for a motion that has passed every cheap check. */
    record Order(Job job, FitOptions options, FeedMapper feed, Period period) {}

    JobRunner(Limits limits, ServiceListener listener) {
        this.limits = limits;
        this.listener = listener;
    }

    /** Refuses what is cheap to check, and returns the job's options. */
    FitOptions admit(Job job) {
        limits.check(job.getToolpath());
        return JobMapper.options(job).withMaxCoefficientCount(limits.maxCoefficients());
    }

    Order admit(Job job, Feed message, Period period) {
        FitOptions asked = admit(job);
        FeedMapper feed = FeedMapper.of(message);
        return new Order(
                job, feed.machine().map(machine -> machine.tighten(asked)).orElse(asked), feed, period);
    }

    FittedToolpath fit(Job job, FitOptions options, Work work) {
        FittedToolpath fitted = ToolpathFitter.fit(JobMapper.toolpath(job), options, work);
        listener.fitted(fitted, options.method());
        return fitted;
    }

    /** Fits, and plans if the feed has a machine. {@code work} hears of both as one progress from 0 to 1. */
    JobMotion run(Order order, Work work) {
        Optional<Machine> machine = order.feed().machine();
        if (machine.isEmpty()) {
            FittedToolpath fitted = fit(order.job(), order.options(), work);
            return new JobMotion(fitted, order.options(), order.feed().along(fitted), order.period(), Optional.empty());
        }
        FittedToolpath fitted = fit(order.job(), order.options(), part(work, 0, FIT_SHARE));
        long start = System.nanoTime();
        PlannedFeed planned = plan(order, machine.get(), fitted, part(work, FIT_SHARE, 1));
        long nanos = System.nanoTime() - start;
        listener.planned(Duration.ofNanos(nanos));
        return new JobMotion(
                fitted,
                order.options(),
                planned.profile(),
                order.period(),
                Optional.of(PlanningMapper.report(planned, (double) nanos / 1e9)));
    }

    private PlannedFeed plan(Order order, Machine machine, FittedToolpath fitted, Work work) {
        FeedPlanner planner = FeedPlanner.of(machine, order.period()).withMaxTickCount(limits.maxPlannedTicks());
        try {
            return order.feed().plan(planner, fitted, work);
        } catch (LimitExceededException e) {
            throw limits.namingPlannedTicks(e);
        }
    }

    private static Work part(Work work, double from, double to) {
        return work.reportingTo(fraction -> work.report(from + (to - from) * fraction));
    }
}
