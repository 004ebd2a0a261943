package dev.evenfeed.service.report;

import dev.evenfeed.api.PointMapper;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.playback.Player;
import dev.evenfeed.core.playback.Tick;
import dev.evenfeed.core.playback.TickBatch;
import dev.evenfeed.formats.FileBytes;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.admission.SpoolFile;
import dev.evenfeed.service.jobs.JobMotion;
import dev.evenfeed.service.jobs.JobPieces;
import dev.evenfeed.service.jobs.JobRunner;
import dev.evenfeed.service.jobs.PartedJob;
import dev.evenfeed.service.jobs.SpooledParts;
import dev.evenfeed.service.jobs.WholeJobs;
import dev.evenfeed.service.metrics.ServiceListener;
import dev.evenfeed.service.plans.LargePrograms;
import dev.evenfeed.service.plans.PlanSource;
import dev.evenfeed.service.plans.ReadyPlan;
import dev.evenfeed.service.streams.Playback;
import dev.evenfeed.v1.CreatePlanRequest;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Makes the report of a stored plan. Its ticks and figures are the stored ones; its path is computed again. */
@Internal
public record PlanReports(Limits limits, ServiceListener listener) {
    private static final int BATCH_TICKS = 1024;

    /** In mm and in units of u: room for the rounding of another processor, and for no other difference. */
    private static final double SAME_WITHIN = 1e-9;

    /**
     * Plays the plan to its end.
     *
     * @param apart the program, if the store keeps it apart from the request
     * @param files makes a temporary file
     */
    public String page(
            String title,
            ReadyPlan plan,
            CreatePlanRequest request,
            Optional<FileBytes> apart,
            Supplier<SpoolFile> files,
            Work work) {
        JobRunner jobs = new JobRunner(limits, listener);
        JobRunner.Order order = jobs.admit(request.getJob(), request.getFeed(), PointMapper.period(request));
        PlanSource stored = new PlanSource(plan);
        Optional<FileBytes> large = apart.or(() -> LargePrograms.within(request));
        if (large.isPresent()) {
            PartedJob parted = new PartedJob(order.job(), order.options(), limits, listener);
            Optional<String> obstacle = plan.header().hasEventTotals()
                    ? parted.obstacle(large.get(), order)
                    : Optional.of("the page of a plan of an earlier release");
            if (obstacle.isEmpty()) {
                try (SpoolFile file = files.get()) {
                    JobPieces path = JobPieces.of(parted, new SpooledParts(parted, large.get(), true, file, work));
                    return ReportPage.render(
                            title,
                            request.getMachineName(),
                            Subject.ofParts(stored, order, path, large.get()),
                            List.of(),
                            work);
                }
            }
            order = order.of(WholeJobs.withinBudget(limits)
                    .load(order.job(), large.get(), obstacle.get(), WholeJobs.Use.of(order), work));
        }
        Subject again = Subject.ofJob(jobs, order, work);
        Optional<JobMotion> maps = again.maps().filter(motion -> reproduces(motion.newPlayer(), stored, work));
        Subject subject = new Subject(plan.header(), order, stored::pagesFrom, again.path(), maps, again.program());
        return ReportPage.render(title, request.getMachineName(), subject, List.of(), work);
    }

    private static boolean reproduces(Player player, PlanSource plan, Work work) {
        if (player.tickCount() != plan.header().getTickCount()) {
            return false;
        }
        Playback stored = plan.playback(0, BATCH_TICKS);
        Tick tick = new Tick();
        for (TickBatch ticks = stored.next(); ticks != null; ticks = stored.next()) {
            work.checkCancelled();
            for (int row = 0; row < ticks.size(); row++) {
                player.next(tick);
                if (tick.block() != ticks.block(row)
                        || Math.abs(tick.distanceMm() - ticks.distanceMm(row)) > SAME_WITHIN
                        || Math.abs(tick.parameter() - ticks.parameter(row)) > SAME_WITHIN) {
                    return false;
                }
            }
        }
        return true;
    }
}
