package dev.evenfeed.service.jobs;

import dev.evenfeed.api.SmoothingMapper;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.fit.StoredMap;
import dev.evenfeed.core.smoothing.PathSmoother;
import dev.evenfeed.core.smoothing.SmoothingOptions;
import dev.evenfeed.formats.ncout.NcSmoothing;
import dev.evenfeed.v1.Smoothing;
import dev.evenfeed.v1.SmoothingReport;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The toolpath that a job has fitted: its source's own, or what smoothing made of that.
 *
 * @param programmed what it was before smoothing
 * @param ncSmoothing present if it was smoothed for an NC program
 */
record JobPath(
        Toolpath toolpath,
        Toolpath programmed,
        Map<Integer, StoredMap> storedMaps,
        Optional<SmoothingReport> smoothing,
        Optional<NcSmoothing> ncSmoothing) {
    static JobPath asProgrammed(Source source, Toolpath programmed) {
        return new JobPath(programmed, programmed, source.storedMaps(), Optional.empty(), Optional.empty());
    }

    static JobPath smoothed(Source source, Toolpath programmed, Smoothing asked, boolean forNcOutput, Work work) {
        long start = System.nanoTime();
        IntToDoubleFunction toleranceMm =
                asked.getFromProgram() ? source.programmedTolerancesMm() : sourceIndex -> asked.getToleranceMm();
        OptionalDouble rotaryDeg = SmoothingMapper.rotaryToleranceDeg(asked);
        Optional<NcSmoothing> forNc;
        try {
            forNc = forNcOutput ? Optional.of(source.ncSmoothing(toleranceMm, rotaryDeg, work)) : Optional.empty();
        } catch (InvalidInputException e) {
            throw e.within(SmoothingMapper.FIELD);
        }
        SmoothingOptions options = forNc.map(NcSmoothing::options).orElseGet(() -> options(toleranceMm, rotaryDeg));
        Toolpath smoothed = source.locating(() -> PathSmoother.smooth(programmed, options, work));

        double largestMm = IntStream.range(0, programmed.blocks().size())
                .map(programmed::sourceIndex)
                .mapToDouble(toleranceMm)
                .reduce(0, Math::max);
        SmoothingReport.Builder report = SmoothingMapper.report(programmed.blocks(), smoothed.blocks())
                .mergeFrom(SmoothingMapper.tolerances(asked, largestMm, programmed.hasRotaryAxes()))
                .setSmoothingTimeS((double) (System.nanoTime() - start) / 1e9);
        return new JobPath(
                smoothed, programmed, mapsOfKeptBlocks(source, smoothed), Optional.of(report.build()), forNc);
    }

    private static SmoothingOptions options(IntToDoubleFunction toleranceMm, OptionalDouble rotaryDeg) {
        SmoothingOptions options = SmoothingOptions.byBlock(toleranceMm);
        return rotaryDeg.isPresent() ? options.withRotaryToleranceDeg(rotaryDeg.getAsDouble()) : options;
    }

    /** A new block has the index of its first source, whose map is of another curve. */
    private static Map<Integer, StoredMap> mapsOfKeptBlocks(Source source, Toolpath smoothed) {
        Map<Integer, StoredMap> maps = new HashMap<>(source.storedMaps());
        for (int block = 0; block < smoothed.blocks().size(); block++) {
            if (smoothed.blocks().get(block).replacement().isPresent()) {
                maps.remove(smoothed.sourceIndex(block));
            }
        }
        return maps;
    }
}
