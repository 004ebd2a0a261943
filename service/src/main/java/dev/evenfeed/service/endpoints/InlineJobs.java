package dev.evenfeed.service.endpoints;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.fit.FitOptions;
import dev.evenfeed.formats.FileBytes;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.admission.SpoolFile;
import dev.evenfeed.service.admission.WeighingMarshaller;
import dev.evenfeed.service.jobs.JobPieces;
import dev.evenfeed.service.jobs.JobRunner;
import dev.evenfeed.service.jobs.PartedJob;
import dev.evenfeed.service.jobs.SpooledParts;
import dev.evenfeed.service.jobs.WholeJobs;
import dev.evenfeed.service.metrics.ServiceListener;
import dev.evenfeed.service.plans.PlanRequests;
import dev.evenfeed.service.report.Subject;
import dev.evenfeed.service.streams.FitAnswer;
import dev.evenfeed.service.streams.JobSource;
import dev.evenfeed.service.streams.SpooledSource;
import dev.evenfeed.service.streams.StreamSource;
import dev.evenfeed.v1.FitToolpathRequest;
import dev.evenfeed.v1.FitToolpathResponse;
import dev.evenfeed.v1.FittedBlock;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.StreamContent;
import dev.evenfeed.v1.StreamPointsRequest;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Computes a call's own job, in parts or whole. How its program came makes no difference. */
record InlineJobs(Limits limits, ServiceListener listener, JobRunner jobs, WholeJobs wholeJobs) {
    /** The shares of the progress: for reading, and for the assembly of a planned feed. */
    private static final double READING = 0.05;

    private static final double ASSEMBLY = 0.1;

    /**
     * @param program empty for a job with a toolpath
     * @param files makes temporary files that last until the call ends
     */
    StreamSource motion(
            StreamPointsRequest request,
            JobRunner.Order order,
            FileBytes program,
            Supplier<SpoolFile> files,
            Work work) {
        PartedJob parted = new PartedJob(order.job(), order.options(), limits, listener);
        Optional<String> obstacle = obstacle(program, () -> parted.obstacle(program, order));
        if (obstacle.isPresent()) {
            Job whole = whole(order.job(), program, obstacle.get(), WholeJobs.Use.of(order), work);
            return new JobSource(
                    jobs.run(order.of(whole), work),
                    () -> PlanRequests.tag(request.toBuilder().setJob(whole).build(), jobs),
                    limits,
                    work);
        }
        long tag = request.getContent() == StreamContent.STREAM_CONTENT_SEGMENTS
                ? PlanRequests.tag(request, program, jobs)
                : 0;
        try (SpoolFile file = files.get()) {
            SpooledParts parts = new SpooledParts(parted, program, true, file, work.over(0, READING));
            return assembled(parted, parts, order, tag, files, work);
        }
    }

    /** The motion with its path, which lasts until the call ends. */
    Subject subject(JobRunner.Order order, FileBytes program, Supplier<SpoolFile> files, Work work) {
        PartedJob parted = new PartedJob(order.job(), order.options(), limits, listener);
        Optional<String> obstacle = obstacle(program, () -> parted.obstacle(program, order));
        if (obstacle.isPresent()) {
            return Subject.ofJob(
                    jobs, order.of(whole(order.job(), program, obstacle.get(), WholeJobs.Use.of(order), work)), work);
        }
        SpooledParts parts = new SpooledParts(parted, program, true, files.get(), work.over(0, READING));
        return Subject.ofParts(
                assembled(parted, parts, order, 0, files, work), order, JobPieces.of(parted, parts), program);
    }

    private SpooledSource assembled(
            PartedJob parted,
            SpooledParts parts,
            JobRunner.Order order,
            long tag,
            Supplier<SpoolFile> files,
            Work work) {
        double assemblyFrom = order.machine().isPresent() ? 1 - ASSEMBLY : READING;
        parts.compute(
                (part, own) -> parted.compute(order, parts.outline(), part, own),
                limits,
                work.over(READING, assemblyFrom));
        return new SpooledSource(
                parted.assemble(order, parts.outline(), parts, tag, work.over(assemblyFrom, 1)), files.get(), limits);
    }

    /** @param holdsBlocks whether the caller will have them all in memory */
    FitAnswer fit(
            FitToolpathRequest request,
            FitOptions options,
            FileBytes program,
            boolean holdsBlocks,
            Supplier<SpoolFile> files,
            Work work) {
        PartedJob parted = new PartedJob(request.getJob(), options, limits, listener);
        Optional<String> obstacle =
                request.hasNcOutput() ? Optional.of("NC output") : obstacle(program, () -> parted.obstacle(program));
        if (obstacle.isPresent()) {
            WholeJobs.Use use = request.hasNcOutput() ? WholeJobs.Use.NC_OUTPUT : WholeJobs.Use.MAPS;
            Job whole = whole(request.getJob(), program, obstacle.get(), use, work);
            return FitAnswer.of(jobs.fit(request.toBuilder().setJob(whole).build(), options, work));
        }
        SpooledParts parts = new SpooledParts(parted, program, false, files.get(), work.over(0, READING));
        parts.compute(
                (part, own) -> {
                    PartedJob.Result fit = parted.fit(parts.outline(), part, !request.getOmitBlocks(), own);
                    if (holdsBlocks) {
                        own.reserve(WeighingMarshaller.weigh(fit.motion(), FitToolpathResponse.getDescriptor()));
                    }
                    return fit;
                },
                limits,
                work.over(READING, 1));
        return new FitAnswer(
                parted.fitTotals(parts.outline(), parts),
                IntStream.range(0, parts.outline().partCount())
                        .mapToObj(index -> blocks(parts.motion(index)))
                        .iterator());
    }

    private Job whole(Job job, FileBytes program, String obstacle, WholeJobs.Use use, Work work) {
        return job.hasProgram() ? wholeJobs.load(job, program, obstacle, use, work) : job;
    }

    private static Optional<String> obstacle(FileBytes program, Supplier<Optional<String>> ofLargeOne) {
        return program.size() < PartedJob.LEAST_BYTES ? Optional.of("a small job") : ofLargeOne.get();
    }

    private static List<FittedBlock> blocks(ByteString response) {
        try {
            return FitToolpathResponse.parseFrom(response).getBlocksList();
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalStateException("a part's blocks did not read back", e);
        }
    }
}
