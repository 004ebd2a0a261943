package dev.evenfeed.service.jobs;

import com.google.protobuf.ByteString;
import dev.evenfeed.api.SmoothingMapper;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.events.Restart;
import dev.evenfeed.core.fit.FitFailedException;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.fit.StoredMap;
import dev.evenfeed.formats.FormatException;
import dev.evenfeed.formats.ReadOptions;
import dev.evenfeed.formats.ToolpathFile;
import dev.evenfeed.formats.ncout.NcOptions;
import dev.evenfeed.formats.ncout.NcProgram;
import dev.evenfeed.formats.ncout.NcSmoothing;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.refusals.Refusal;
import dev.evenfeed.service.refusals.RefusedException;
import dev.evenfeed.v1.Job;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A job's file, once read. Every fault in it, whichever stage finds it, is given with the file's name and line. */
@Internal
public final class ProgramSource implements Source {
    public static final String CONTENT = "job.program.content";

    /** A status travels in a header, which has little room. */
    private static final int MAX_NAME_LENGTH = 200;

    /** An estimate of the heap for the copy, the text and the tokens that a reader holds before it makes curves. */
    private static final int BYTES_PER_FILE_BYTE = 10;

    private static final Pattern BLOCK_FIELD = Pattern.compile("blocks\\[(\\d{1,9})].*");
    private static final Pattern BLOCK_NAME = Pattern.compile("\\bblock (\\d{1,9})(?: on line \\d+)?");

    private final String prefix;
    private final ByteString content;
    private final ToolpathFile file;
    private final Toolpath toolpath;

    private ProgramSource(String prefix, ByteString content, ToolpathFile file, double maxGapMm) {
        this.content = content;
        this.prefix = prefix;
        this.file = file;
        try {
            toolpath = Toolpath.of(file.blocks(), maxGapMm);
        } catch (InvalidInputException e) {
            Matcher block = BLOCK_FIELD.matcher(e.field());
            String place = block.matches() ? place(Integer.parseInt(block.group(1))) : prefix;
            String index = block.matches() && file.blocks().size() > 1 ? "block " + block.group(1) + ": " : "";
            throw new InvalidInputException(CONTENT, place + index + e.reason());
        }
    }

    static ProgramSource read(Job job, Limits limits, Work work) {
        ReadOptions options = ProgramMapper.options(job, limits);
        String prefix = prefix(job.getProgram().getName());
        try {
            work.reserve(
                    (long) BYTES_PER_FILE_BYTE * job.getProgram().getContent().size());
            ToolpathFile file = ToolpathFile.read(job.getProgram().getContent().toByteArray(), options, work);
            return new ProgramSource(prefix, job.getProgram().getContent(), file, options.maxGapMm());
        } catch (FormatException e) {
            throw new InvalidInputException(CONTENT, prefix + e.getMessage());
        } catch (LimitExceededException e) {
            throw new LimitExceededException(prefix + limits.namingSize(String.valueOf(e.getMessage())));
        }
    }

    @Override
    public Toolpath toolpath() {
        return toolpath;
    }

    @Override
    public Map<Integer, StoredMap> storedMaps() {
        return file.storedMaps();
    }

    @Override
    public List<String> warnings() {
        return file.warnings();
    }

    @Override
    public IntToDoubleFunction programmedTolerancesMm() {
        if (file.ncSource().isEmpty()) {
            return Source.super.programmedTolerancesMm();
        }
        try {
            double[] tolerances = file.ncSource().get().tolerances().ofBlocks(file.blocks());
            return sourceIndex -> tolerances[sourceIndex];
        } catch (FormatException e) {
            throw new InvalidInputException(SmoothingMapper.FROM_PROGRAM, prefix + e.getMessage());
        }
    }

    @Override
    public Toolpath fromLine(int line) {
        file.ncSource()
                .ifPresent(source -> source.splineAround(line).ifPresent(opening -> {
                    throw new InvalidInputException(
                            Restart.FIELD,
                            "line " + line + " is inside the curve that starts on line " + opening
                                    + "; give that line, or one after the curve");
                }));
        return Source.super.fromLine(line);
    }

    @Override
    public NcProgram ncProgram(FittedToolpath fitted, NcOptions options, Work work) {
        return file.ncSource()
                .map(source -> NcProgram.edited(content.toByteArray(), source, fitted, options, work))
                .orElseGet(() -> NcProgram.written(fitted, options, work));
    }

    @Override
    public NcSmoothing ncSmoothing(IntToDoubleFunction toleranceMm, OptionalDouble rotaryToleranceDeg, Work work) {
        if (file.ncSource().isEmpty()) {
            return Source.super.ncSmoothing(toleranceMm, rotaryToleranceDeg, work);
        }
        // The program is read twice more: for its modes, and once it is rewritten.
        work.reserve(2L * BYTES_PER_FILE_BYTE * content.size());
        return NcSmoothing.ofProgram(content.toByteArray(), file, toolpath, toleranceMm, rotaryToleranceDeg, work);
    }

    @Override
    public <T> T locating(Supplier<T> step) {
        try {
            return step.get();
        } catch (FitFailedException e) {
            String message = located(String.valueOf(e.getMessage()));
            throw new RefusedException(Refusal.FIT_FAILED, message, CONTENT, message);
        } catch (InvalidInputException e) {
            boolean lacksFeeds =
                    e.field().endsWith(".programmed") && file.blocks().stream().noneMatch(ProgramSource::hasFeed);
            throw new InvalidInputException(
                    e.field(), lacksFeeds ? prefix + "the file has no feeds; give one" : located(e.reason()));
        }
    }

    private static boolean hasFeed(Block block) {
        return block.feedMmPerS().isPresent();
    }

    /** Core names a block by its index; the line that it adds may be of the program from which a JSON file was made. */
    private String located(String reason) {
        Matcher block = BLOCK_NAME.matcher(reason);
        if (!block.find()) {
            return reason;
        }
        return place(Integer.parseInt(block.group(1))) + block.replaceFirst("block $1");
    }

    private String place(int block) {
        return prefix + "line " + file.line(block) + ": ";
    }

    private static String prefix(String name) {
        String shown = name.length() > MAX_NAME_LENGTH ? "..." + name.substring(name.length() - MAX_NAME_LENGTH) : name;
        return name.isEmpty() ? "" : shown.replaceAll("[\\p{Cc}\\p{Cs}]", " ") + ": ";
    }
}
