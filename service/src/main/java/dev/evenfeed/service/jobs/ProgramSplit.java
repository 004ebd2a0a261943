package dev.evenfeed.service.jobs;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.UnsafeByteOperations;
import dev.evenfeed.api.FitMapper;
import dev.evenfeed.api.SmoothingMapper;
import dev.evenfeed.core.Errand;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.BlockJoiner;
import dev.evenfeed.core.curve.BlockSink;
import dev.evenfeed.core.events.Restart;
import dev.evenfeed.core.events.WaitStops;
import dev.evenfeed.core.parts.PartSplitter;
import dev.evenfeed.core.parts.SourcePart;
import dev.evenfeed.formats.FileBytes;
import dev.evenfeed.formats.FormatException;
import dev.evenfeed.formats.LengthUnit;
import dev.evenfeed.formats.NcStream;
import dev.evenfeed.formats.ReadOptions;
import dev.evenfeed.formats.nc.PathTolerances;
import dev.evenfeed.formats.nc.ProgramOutline;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.StreamHeader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a job's program as a stream, and cuts it into parts. It is {@link Pipeline}'s first stages, a block at a time. */
final class ProgramSplit {
    /** An estimate of the heap for two parts' blocks and bytes. */
    private static final int HELD_BYTES = 20 << 20;

    private final Job job;
    private final ReadOptions options;
    private final ProgramPlaces places;
    private final boolean stopsForEvents;
    private final int bodyPoints;
    private final PartedJob.PartSink sink;
    private final Work work;
    private @Nullable Run run;

    /** The last part, on its way to the sink while the next is read. */
    private @Nullable Errand<Integer> putting;

    /** Carries a refusal that has its place already past the reader, which would give it that of its current line. */
    private static final class Placed extends RuntimeException {
        final InvalidInputException refusal;

        Placed(InvalidInputException refusal) {
            super(refusal);
            this.refusal = refusal;
        }
    }

    ProgramSplit(Job job, Limits limits, boolean stopsForEvents, int bodyPoints, PartedJob.PartSink sink, Work work) {
        this.work = work;
        this.job = job;
        this.stopsForEvents = stopsForEvents;
        this.bodyPoints = bodyPoints;
        this.sink = sink;
        options = ProgramMapper.options(job, limits);
        places = new ProgramPlaces(job.getProgram().getName());
    }

    JobOutline split(FileBytes file, Limits limits) {
        work.reserve(HELD_BYTES);
        NcStream stream =
                new NcStream(file, options, limits.maxProgramLines(), work, outline -> run = new Run(outline));
        try {
            List<String> warnings = places.reading(limits, stream::read);
            return requireNonNull(run).finish(warnings);
        } catch (Placed placed) {
            throw placed.refusal;
        } finally {
            awaitPut();
        }
    }

    private void put(int index, SourcePart part) {
        awaitPut();
        putting = work.start(() -> {
            sink.put(index, UnsafeByteOperations.unsafeWrap(part.toBytes()));
            return index;
        });
    }

    private void awaitPut() {
        Errand<Integer> last = putting;
        putting = null;
        if (last != null) {
            last.result();
        }
    }

    /** One run through the program. */
    private final class Run implements Consumer<Block> {
        private final ProgramOutline outline;
        private final PartSplitter splitter;
        private final @Nullable Restart restart;
        private final BlockJoiner joiner;
        private int partCount;
        private @Nullable Block first;
        private boolean hasFeeds;
        private boolean hasRotaryAxes;
        private double largestToleranceMm;

        Run(ProgramOutline outline) {
            this.outline = outline;
            splitter = new PartSplitter(bodyPoints, this::toleranceMm, part -> put(partCount++, part));
            BlockSink kept = stopsForEvents ? new WaitStops(splitter) : splitter;
            restart = job.hasFromLine() ? new Restart(job.getFromLine(), kept) : null;
            joiner = new BlockJoiner(options.maxGapMm(), restart == null ? kept : restart);
        }

        @Override
        public void accept(Block block) {
            hasFeeds |= block.feedMmPerS().isPresent();
            hasRotaryAxes |= block.curve().dimension() > 3;
            try {
                joiner.add(block);
            } catch (InvalidInputException e) {
                throw new Placed(placed(e, block.sourceLine().orElse(1)));
            }
        }

        JobOutline finish(List<String> readingWarnings) {
            List<String> warnings = new ArrayList<>(readingWarnings);
            try {
                warnings.addAll(joiner.finish());
                if (restart != null) {
                    ProgramPlaces.requireOutsideSpline(job.getFromLine(), outline.splineAround(job.getFromLine()));
                    warnings.addAll(restart.finish());
                }
            } catch (InvalidInputException e) {
                throw placed(e, 1);
            }
            if (job.getSmoothing().getFromProgram() && largestToleranceMm == 0) {
                throw withoutTolerance(PathTolerances.noneGiven());
            }
            PartSplitter.Totals totals = splitter.finish();
            StreamHeader.Builder known =
                    StreamHeader.newBuilder().setHasRotaryAxes(hasRotaryAxes).addAllWarnings(warnings);
            known.getFitReportBuilder().setUsesSetup(job.getProgram().hasSetup());
            if (job.hasSmoothing()) {
                known.getFitReportBuilder()
                        .setSmoothing(
                                SmoothingMapper.tolerances(job.getSmoothing(), largestToleranceMm, hasRotaryAxes));
            }
            if (restart != null) {
                known.getFitReportBuilder()
                        .setRestart(FitMapper.restart(job.getFromLine(), requireNonNull(first), hasRotaryAxes));
            }
            return new JobOutline(totals, hasFeeds, outline.unit() == LengthUnit.INCH, known.build());
        }

        private double toleranceMm(Block block) {
            first = first == null ? block : first;
            try {
                double toleranceMm = job.getSmoothing().getFromProgram()
                        ? outline.tolerances().of(block)
                        : job.getSmoothing().getToleranceMm();
                largestToleranceMm = Math.max(largestToleranceMm, toleranceMm);
                return toleranceMm;
            } catch (FormatException e) {
                throw new Placed(withoutTolerance(e));
            }
        }

        private InvalidInputException withoutTolerance(FormatException e) {
            return new InvalidInputException(SmoothingMapper.FROM_PROGRAM, places.prefix + e.getMessage());
        }

        private InvalidInputException placed(InvalidInputException e, int line) {
            return e.field().equals(Restart.FIELD) ? e.within("job") : places.notJoined(e, block -> line, true);
        }
    }
}
