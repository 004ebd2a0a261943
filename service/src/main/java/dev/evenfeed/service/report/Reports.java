package dev.evenfeed.service.report;

import com.google.protobuf.ByteString;
import dev.evenfeed.api.PointMapper;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.playback.Player;
import dev.evenfeed.core.playback.Tick;
import dev.evenfeed.core.playback.TickBatch;
import dev.evenfeed.formats.Format;
import dev.evenfeed.formats.Text;
import dev.evenfeed.formats.ToolpathFile;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.jobs.JobMotion;
import dev.evenfeed.service.jobs.JobRunner;
import dev.evenfeed.service.plans.PlanSource;
import dev.evenfeed.service.plans.ReadyPlan;
import dev.evenfeed.service.streams.Playback;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.Program;
import dev.evenfeed.v1.ProgramFormat;
import dev.evenfeed.v1.RenderReportResponse;
import dev.evenfeed.v1.StreamHeader;
import java.util.List;
import java.util.Optional;

/** Makes the report of a job or of a stored plan. */
@Internal
public final class Reports {
    private static final int BATCH_TICKS = 1024;

    /** In mm and in units of u: room for the rounding of another processor, and for no other difference. */
    private static final double SAME_WITHIN = 1e-9;

    private static final String NOT_REPRODUCED =
            "This release computes the plan's job differently. The motion shown is the "
                    + "stored one; its fluctuation, its map and the stops at which no tick falls are left out.";

    private final JobRunner jobs;
    private final Limits limits;

    public Reports(JobRunner jobs, Limits limits) {
        this.jobs = jobs;
        this.limits = limits;
    }

    public RenderReportResponse ofJob(String title, JobRunner.Order order, Work work) {
        JobMotion motion = jobs.run(order, work);
        Player player = motion.newPlayer();
        limits.checkStreamedTicks(player.tickCount());
        StreamHeader header = motion.header(player);
        TickBatch batch = new TickBatch(BATCH_TICKS);
        Subject subject = subject(title, header, () -> player.fill(batch) == 0 ? null : batch, order, motion, true);
        return RenderReportResponse.newBuilder()
                .setHtml(ByteString.copyFromUtf8(ReportPage.render(subject, work)))
                .addAllWarnings(header.getWarningsList())
                .setFitReport(header.getFitReport())
                .build();
    }

    /** The ticks and figures are the stored ones. Whole maps are not stored, so the job is computed again for them. */
    public String ofPlan(String title, ReadyPlan plan, CreatePlanRequest request, Work work) {
        JobRunner.Order order = jobs.admit(request.getJob(), request.getFeed(), PointMapper.period(request));
        JobMotion motion = jobs.run(order, work);
        boolean reproduced = reproduces(motion.newPlayer(), plan, work);
        StreamHeader header = reproduced
                ? plan.header()
                : plan.header().toBuilder()
                        .clearWarnings()
                        .addWarnings(NOT_REPRODUCED)
                        .addAllWarnings(plan.header().getWarningsList())
                        .build();
        Playback stored = new PlanSource(plan).playback(0, BATCH_TICKS);
        return ReportPage.render(subject(title, header, stored::next, order, motion, reproduced), work);
    }

    private static Subject subject(
            String title,
            StreamHeader header,
            Subject.Ticks ticks,
            JobRunner.Order order,
            JobMotion motion,
            boolean ticksAreOfMotion) {
        return new Subject(
                title,
                header,
                ticks,
                motion.fitted(),
                order.feed().given(),
                order.feed().machine(),
                ticksAreOfMotion ? Optional.of(motion.profile()) : Optional.empty(),
                ticksAreOfMotion ? motion.stopsMm() : List.of(),
                ncText(order.job().getProgram()));
    }

    private static boolean reproduces(Player player, ReadyPlan plan, Work work) {
        if (player.tickCount() != plan.header().getTickCount()) {
            return false;
        }
        Playback stored = new PlanSource(plan).playback(0, BATCH_TICKS);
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

    /** Only in an NC program does one line say what a block is. */
    private static String ncText(Program program) {
        byte[] content = program.getContent().toByteArray();
        boolean isNc = program.getFormat() == ProgramFormat.PROGRAM_FORMAT_UNSPECIFIED
                ? content.length > 0 && ToolpathFile.recognise(content) == Format.NC
                : program.getFormat() == ProgramFormat.PROGRAM_FORMAT_NC;
        return isNc ? Text.decode(content) : "";
    }
}
