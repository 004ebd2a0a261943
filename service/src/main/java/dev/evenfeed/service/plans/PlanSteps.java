package dev.evenfeed.service.plans;

import com.google.protobuf.ByteString;
import dev.evenfeed.api.PointMapper;
import dev.evenfeed.core.Work;
import dev.evenfeed.formats.FileBytes;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.admission.WeighingMarshaller;
import dev.evenfeed.service.jobs.JobMotion;
import dev.evenfeed.service.jobs.JobOutline;
import dev.evenfeed.service.jobs.JobRunner;
import dev.evenfeed.service.jobs.PartAssembly;
import dev.evenfeed.service.jobs.PartedJob;
import dev.evenfeed.service.jobs.WholeJobs;
import dev.evenfeed.service.metrics.ServiceListener;
import dev.evenfeed.service.store.PlanComputer.AssemblyRun;
import dev.evenfeed.service.store.PlanComputer.FirstRun;
import dev.evenfeed.service.store.PlanComputer.Outcome;
import dev.evenfeed.service.store.PlanComputer.PartRun;
import dev.evenfeed.service.streams.UnseenEvents;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.StreamHeader;
import java.nio.ByteBuffer;
import java.util.Optional;

/** What the steps of a stored plan compute: the same as {@code StreamPoints} would. Each can start again. */
final class PlanSteps {
    /** The store keeps one number for the progress. Up to here it stands for computing, and from here for storing. */
    static final double STORING_FROM = 0.8;

    private final Limits limits;
    private final ServiceListener listener;
    private final JobRunner jobs;

    /** What the store keeps as the outline. The request is without its program, so a part reads little. */
    private record SplitRequest(CreatePlanRequest request, JobOutline outline) {
        static SplitRequest parse(String id, ByteString bytes, Work work) {
            int end = Integer.BYTES + bytes.asReadOnlyByteBuffer().getInt();
            return new SplitRequest(
                    parseRequest(id, bytes.substring(Integer.BYTES, end), work),
                    JobOutline.parse(bytes.substring(end)));
        }

        ByteString toBytes() {
            return ByteString.copyFrom(ByteBuffer.allocate(Integer.BYTES).putInt(0, request.getSerializedSize()))
                    .concat(request.toByteString())
                    .concat(outline.toBytes());
        }
    }

    PlanSteps(Limits limits, ServiceListener listener) {
        this.limits = limits;
        this.listener = listener;
        this.jobs = new JobRunner(limits, listener);
    }

    Outcome first(String id, ByteString stored, FirstRun run, Work work) {
        CreatePlanRequest request = parseRequest(id, stored, work);
        JobRunner.Order order = admit(request, request.getJob());
        // An earlier release stores a large program inside its request.
        Optional<FileBytes> large = run.program().or(() -> LargePrograms.within(request));
        if (large.isEmpty()) {
            return whole(id, order, run, work);
        }
        PartedJob job = parted(order);
        Optional<String> obstacle = job.obstacle(large.get(), order);
        if (obstacle.isPresent()) {
            Job loaded = WholeJobs.withinBudget(limits)
                    .load(request.getJob(), large.get(), obstacle.get(), WholeJobs.Use.of(order), work);
            return whole(id, admit(request, loaded), run, work);
        }
        JobOutline outline = job.split(large.get(), true, run::putPart, work);
        return new Outcome.Split(
                new SplitRequest(LargePrograms.withoutContent(request), outline).toBytes(), outline.partCount());
    }

    Outcome part(String id, ByteString outline, PartRun run, Work work) {
        SplitRequest split = SplitRequest.parse(id, outline, work);
        JobRunner.Order order = admit(split.request(), split.request().getJob());
        // With a part for every processor the workers fill them all, and helpers would only get in their way.
        Work shared = run.partCount() < limits.fitThreads() ? work : work.alone();
        PartedJob.Result result = parted(order).compute(order, split.outline(), run.part(), shared);
        run.setMotion(result.motion());
        return new Outcome.Ready(result.summary());
    }

    Outcome assembly(String id, ByteString outline, AssemblyRun run, Work work) {
        Optional<ByteString> failure = run.failureOfPart();
        if (failure.isPresent()) {
            return new Outcome.Failed(failure.get());
        }
        SplitRequest split = SplitRequest.parse(id, outline, work);
        JobRunner.Order order = admit(split.request(), split.request().getJob());
        PartedJob.Results results = new PartedJob.Results() {
            @Override
            public ByteString summary(int index) {
                return run.summary(index);
            }

            @Override
            public ByteString motion(int index) {
                return run.motion(index);
            }
        };
        PartAssembly segments =
                parted(order).assemble(order, split.outline(), results, PlanIds.tag(id), work.reportingTo(run::report));
        segments.tickCount().ifPresent(limits::checkStoredTicks);
        PlanPages.store(segments, run, limits, work, limits::checkStoredTicks);
        StreamHeader header = segments.header();
        limits.checkStoredTicks(header.getTickCount());
        return ready(header);
    }

    private Outcome whole(String id, JobRunner.Order order, FirstRun run, Work work) {
        JobMotion motion = jobs.run(order, work.reportingTo(done -> run.report(done * STORING_FROM)));
        StreamHeader header = motion.header(motion.newPlayer());
        limits.checkStoredTicks(header.getTickCount());
        PlanPages.store(
                motion.segments(PlanIds.tag(id)),
                run,
                limits,
                work,
                tick -> run.report(STORING_FROM + (1 - STORING_FROM) * (double) tick / (double) header.getTickCount()));
        return ready(header);
    }

    /** Stored with the warning, so that a replica of any release gives it. */
    private static Outcome ready(StreamHeader header) {
        return new Outcome.Ready(UnseenEvents.withWarning(header).toByteString());
    }

    private static CreatePlanRequest parseRequest(String id, ByteString stored, Work work) {
        work.reserve(stored.size() + WeighingMarshaller.weigh(stored, CreatePlanRequest.getDescriptor()));
        return PlanMapper.parse(CreatePlanRequest.parser(), stored, id);
    }

    private JobRunner.Order admit(CreatePlanRequest request, Job job) {
        return jobs.admit(job, request.getFeed(), PointMapper.period(request));
    }

    private PartedJob parted(JobRunner.Order order) {
        return new PartedJob(order.job(), order.options(), limits, listener);
    }
}
