package dev.evenfeed.service.jobs;

import com.google.protobuf.UnknownFieldSet;
import com.google.protobuf.UnsafeByteOperations;
import dev.evenfeed.api.FeedMapper;
import dev.evenfeed.api.FitMapper;
import dev.evenfeed.api.JobMapper;
import dev.evenfeed.api.SmoothingMapper;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.events.Restart;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FitOptions;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.planning.Machine;
import dev.evenfeed.formats.ncout.NcOptions;
import dev.evenfeed.formats.ncout.NcProgram;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.metrics.ServiceListener;
import dev.evenfeed.v1.Feed;
import dev.evenfeed.v1.FitToolpathRequest;
import dev.evenfeed.v1.FitToolpathResponse;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.NcOutput;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Checks a request cheaply, and later runs it through the {@link Pipeline}. */
@Internal
public final class JobRunner {
    /** An estimate of the heap for NC output, which exists as text and as bytes. */
    static final int NC_BYTES_PER_COEFFICIENT = 300;

    private static final String FROM_LINE = "job." + Restart.FIELD;

    private final Limits limits;
    private final Pipeline pipeline;

    /**
     * A request for a motion that has passed every cheap check.
     *
     * @param hasMaxOverride whether the request gave one, which the answer then confirms
     */
    public record Order(Job job, FitOptions options, FeedMapper feed, Period period, boolean hasMaxOverride) {
        /** For the same job with its program's content. */
        public Order of(Job whole) {
            return new Order(whole, options, feed, period, hasMaxOverride);
        }

        /** With its true limits, if the feed is to be planned. */
        public Optional<Machine> machine() {
            return feed.machine();
        }

        /** As a factor; 1 unless the request gave one. */
        public double maxOverride() {
            return feed.maxOverride();
        }
    }

    public JobRunner(Limits limits, ServiceListener listener) {
        this.limits = limits;
        pipeline = new Pipeline(limits, listener);
    }

    /** Refuses what is cheap to check, and returns the job's options. */
    private FitOptions admit(Job job) {
        if (job.hasProgram()) {
            ProgramMapper.options(job, limits);
        }
        limits.check(job.getToolpath());
        SmoothingMapper.check(job);
        if (job.hasFromLine() && job.getFromLine() < 1) {
            throw new InvalidInputException(FROM_LINE, job.getFromLine() + " is not positive; lines count from 1");
        }
        return JobMapper.options(job).withMaxCoefficientCount(limits.maxCoefficients());
    }

    public Order admit(Job job, Feed message, Period period) {
        FitOptions asked = admit(job);
        FeedMapper feed = FeedMapper.of(message);
        if (job.hasFromLine() && feed.isTable()) {
            throw new InvalidInputException(
                    FROM_LINE,
                    "a feed table could count from the program's start or from the restart; use the programmed feeds or a constant one");
        }
        FitOptions options =
                feed.machineToPlanFor().map(machine -> machine.tighten(asked)).orElse(asked);
        return new Order(job, options, feed, period, message.getPlanned().hasMaxOverride());
    }

    public FitOptions admit(FitToolpathRequest request) {
        ncOptions(request.getNcOutput());
        if (request.hasNcOutput() && request.getJob().hasFromLine()) {
            throw new InvalidInputException(
                    FROM_LINE, "NC output is of the whole program; leave the line out, and restart on the control");
        }
        return admit(request.getJob());
    }

    public FitToolpathResponse fit(FitToolpathRequest request, FitOptions options, Work work) {
        Pipeline.Purpose purpose = request.hasNcOutput() ? Pipeline.Purpose.NC_OUTPUT : Pipeline.Purpose.MAPS;
        JobFit fit = pipeline.toFit(request.getJob(), options, purpose, work);
        Source source = fit.source();
        FittedToolpath fitted = fit.fitted();
        var response = FitMapper.response(fitted, options).toBuilder().addAllWarnings(fit.warnings(List.of()));
        response.mergeReport(fit.report());
        if (request.getOmitBlocks()) {
            response.clearBlocks();
        }
        if (request.hasNcOutput()) {
            work.reserve((long) NC_BYTES_PER_COEFFICIENT * fitted.coefficientCount());
            NcOptions output = ncOptions(request.getNcOutput());
            NcProgram program = source.locating(() -> withinNcOutput(() -> fit.path()
                    .ncSmoothing()
                    .map(smoothing -> smoothing.program(fitted, options, output, work))
                    .orElseGet(() -> source.ncProgram(fitted, output, work))));
            response.setNcProgram(UnsafeByteOperations.unsafeWrap(program.bytes()))
                    .setNcOutput(known(request.getNcOutput()))
                    .addAllWarnings(program.warnings());
        }
        return response.build();
    }

    /** Fits, and plans if the feed has a machine. {@code work} hears of both as one progress from 0 to 1. */
    public JobMotion run(Order order, Work work) {
        return pipeline.toMotion(order, work);
    }

    /** As {@link #run(Order, Work)}, and hands over the motion's path too. */
    public JobMotion run(Order order, Consumer<JobPieces> path, Work work) {
        return pipeline.toMotion(order, fit -> path.accept(JobPieces.of(fit)), work);
    }

    private static NcOutput known(NcOutput output) {
        return output.toBuilder()
                .setUnknownFields(UnknownFieldSet.getDefaultInstance())
                .build();
    }

    private static NcOptions ncOptions(NcOutput output) {
        return withinNcOutput(() -> new NcOptions(
                output.hasDefaultFeedMmPerS()
                        ? OptionalDouble.of(output.getDefaultFeedMmPerS())
                        : OptionalDouble.empty(),
                output.hasClearanceZMm() ? OptionalDouble.of(output.getClearanceZMm()) : OptionalDouble.empty(),
                !output.getOmitMaps()));
    }

    private static <T> T withinNcOutput(Supplier<T> step) {
        try {
            return step.get();
        } catch (InvalidInputException e) {
            throw e.within("nc_output");
        }
    }
}
