package dev.evenfeed.service.jobs;

import com.google.protobuf.ByteString;
import dev.evenfeed.api.SmoothingMapper;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.fit.StoredMap;
import dev.evenfeed.formats.FormatException;
import dev.evenfeed.formats.LengthUnit;
import dev.evenfeed.formats.ReadOptions;
import dev.evenfeed.formats.ToolpathFile;
import dev.evenfeed.formats.ncout.NcOptions;
import dev.evenfeed.formats.ncout.NcProgram;
import dev.evenfeed.formats.ncout.NcSmoothing;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.v1.Job;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/** A job's file, once read whole. */
@Internal
public final class ProgramSource implements Source {
    public static final String CONTENT = "job.program.content";

    /** An estimate of the heap for the copy, the text and the tokens that a reader holds before it makes curves. */
    static final int BYTES_PER_FILE_BYTE = 10;

    private final ProgramPlaces places;
    private final ByteString content;
    private final ToolpathFile file;
    private final Toolpath toolpath;

    private ProgramSource(ProgramPlaces places, ByteString content, ToolpathFile file, double maxGapMm) {
        this.content = content;
        this.places = places;
        this.file = file;
        try {
            toolpath = Toolpath.of(file.blocks(), maxGapMm);
        } catch (InvalidInputException e) {
            throw places.notJoined(e, file::line, file.blocks().size() > 1);
        }
    }

    static ProgramSource read(Job job, Limits limits, Work work) {
        ReadOptions options = ProgramMapper.options(job, limits);
        ProgramPlaces places = new ProgramPlaces(job.getProgram().getName());
        ByteString content = job.getProgram().getContent();
        return places.reading(limits, () -> {
            work.reserve((long) BYTES_PER_FILE_BYTE * content.size());
            return new ProgramSource(
                    places, content, ToolpathFile.read(content.toByteArray(), options, work), options.maxGapMm());
        });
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
            throw new InvalidInputException(SmoothingMapper.FROM_PROGRAM, places.prefix + e.getMessage());
        }
    }

    @Override
    public boolean isInInches() {
        return file.ncSource()
                .filter(source -> source.unit() == LengthUnit.INCH)
                .isPresent();
    }

    @Override
    public Toolpath fromLine(int line) {
        file.ncSource().ifPresent(source -> ProgramPlaces.requireOutsideSpline(line, source.splineAround(line)));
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
        return places.locating(
                file::line,
                () -> file.blocks().stream()
                        .anyMatch(block -> block.feedMmPerS().isPresent()),
                step);
    }
}
