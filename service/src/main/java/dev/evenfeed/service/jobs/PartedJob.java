package dev.evenfeed.service.jobs;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import dev.evenfeed.api.FitMapper;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.fit.FitOptions;
import dev.evenfeed.core.parts.PartSplitter;
import dev.evenfeed.core.parts.SourcePart;
import dev.evenfeed.formats.FileBytes;
import dev.evenfeed.formats.NcStream;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.metrics.ServiceListener;
import dev.evenfeed.v1.FitToolpathResponse;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.StreamHeader;
import java.util.Optional;

/**
 * A job whose program flows through the stages in parts of bounded size: {@link #split} once, {@link #compute} for each part,
 * anywhere and in any order, and then {@link #assemble}. The steps share only bytes, which the caller keeps and which only
 * this release reads. The result has the same bits however the steps were run.
 */
@Internal
public final class PartedJob {
    /** A smaller program is computed whole. It is a part of the results' bits, and so is no setting. */
    public static final int LEAST_BYTES = 512 << 10;

    private final Job job;
    private final FitOptions options;
    private final Limits limits;
    private final ServiceListener listener;
    private final int bodyPoints;

    /** Takes the parts of a program, one at a time but on any thread. */
    @FunctionalInterface
    public interface PartSink {
        /** Indexes rise from 0, but may start again; a part then replaces the one before, and those past the count are void. */
        void put(int index, ByteString part);
    }

    /** What {@link #compute} makes of a part. The summary is small, and is read twice. */
    public record Result(ByteString summary, ByteString motion) {}

    /** The results of all parts, by their index. */
    public interface Results {
        ByteString summary(int index);

        ByteString motion(int index);
    }

    /** The job's own {@code content} is not looked at. */
    public PartedJob(Job job, FitOptions options, Limits limits, ServiceListener listener) {
        this(job, options, limits, listener, PartSplitter.USUAL_BODY_POINTS);
    }

    PartedJob(Job job, FitOptions options, Limits limits, ServiceListener listener, int bodyPoints) {
        this.job = job;
        this.options = options;
        this.limits = limits;
        this.listener = listener;
        this.bodyPoints = bodyPoints;
    }

    /** What keeps this file from being read in parts, such as "a DXF drawing". */
    public Optional<String> obstacle(FileBytes file) {
        return NcStream.obstacle(file, ProgramMapper.options(job, limits));
    }

    /** As {@link #obstacle(FileBytes)}, for a motion. */
    public Optional<String> obstacle(FileBytes file, JobRunner.Order order) {
        return order.feed().isTable() ? Optional.of("a job with a feed table") : obstacle(file);
    }

    /** Reads the whole program, so every fault in its text is found here. A fit, unlike a motion, has no stops for events. */
    public JobOutline split(FileBytes file, boolean forMotion, PartSink parts, Work work) {
        return work.lending(
                lent -> new ProgramSplit(job, limits, forMotion, bodyPoints, parts, lent).split(file, limits));
    }

    /** Parts of a feed without a machine depend on each other, so their work is left to the assembly. */
    public Result compute(JobRunner.Order order, JobOutline outline, ByteString part, Work work) {
        if (order.machine().isEmpty()) {
            return new Result(ByteString.EMPTY, part);
        }
        return work.lending(lent -> {
            PartStages.Moved moved = stages(outline, part, lent).plan(order);
            return new Result(
                    moved.summary().toBytes(),
                    UnsafeByteOperations.unsafeWrap(moved.motion().toBytes()));
        });
    }

    /** {@code work} hears of the share of the parts that has been taken. */
    public PartAssembly assemble(JobRunner.Order order, JobOutline outline, Results results, long planTag, Work work) {
        return new PartAssembly(this, order, outline, results, planTag, work);
    }

    /** The maps alone. The result's motion is a {@link FitToolpathResponse} with only the part's blocks, if any. */
    public Result fit(JobOutline outline, ByteString part, boolean withBlocks, Work work) {
        return work.lending(lent -> {
            PartStages stages = stages(outline, part, lent);
            return new Result(
                    new PartSummary(stages.header().build(), 0, 0).toBytes(),
                    withBlocks
                            ? FitMapper.response(stages.own, options).toBuilder()
                                    .clearReport()
                                    .build()
                                    .toByteString()
                            : ByteString.EMPTY);
        });
    }

    /** The totals and the warnings of the results of {@link #fit}. */
    public FitToolpathResponse fitTotals(JobOutline outline, Results results) {
        HeaderSum sum = new HeaderSum(outline);
        for (int index = 0; index < outline.partCount(); index++) {
            sum.add(PartSummary.parse(results.summary(index)).header());
        }
        StreamHeader.Builder totals = sum.result();
        return FitToolpathResponse.newBuilder()
                .setReport(totals.getFitReport())
                .addAllWarnings(totals.getWarningsList())
                .build();
    }

    PartStages stages(JobOutline outline, ByteString part, Work work) {
        return new PartStages(job, options, outline, SourcePart.parse(part.toByteArray()), limits, listener, work);
    }
}
