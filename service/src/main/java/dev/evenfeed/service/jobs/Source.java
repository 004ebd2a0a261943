package dev.evenfeed.service.jobs;

import dev.evenfeed.api.SmoothingMapper;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.events.Restart;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.fit.StoredMap;
import dev.evenfeed.formats.ncout.NcOptions;
import dev.evenfeed.formats.ncout.NcProgram;
import dev.evenfeed.formats.ncout.NcSmoothing;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/** A job's toolpath, with what came with it. */
interface Source {
    Toolpath toolpath();

    /** By source index, and not verified. */
    Map<Integer, StoredMap> storedMaps();

    /** Those of the reading. */
    List<String> warnings();

    /** By source index, the tolerance that an NC program gives each cut, or 0. */
    default IntToDoubleFunction programmedTolerancesMm() {
        throw new InvalidInputException(
                SmoothingMapper.FROM_PROGRAM,
                "only an NC program states a tolerance, by G64 P or G187 E; give one, such as 0.01mm");
    }

    /** Whether it is an NC program in inches. */
    default boolean isInInches() {
        return false;
    }

    /** What is left of the toolpath for a restart at a line. */
    default Toolpath fromLine(int line) {
        return Restart.from(toolpath(), line);
    }

    /** The fit of this toolpath as an NC program. */
    default NcProgram ncProgram(FittedToolpath fitted, NcOptions options, Work work) {
        return NcProgram.written(fitted, options, work);
    }

    /** Smoothing within these tolerances for an NC program of this source. */
    default NcSmoothing ncSmoothing(IntToDoubleFunction toleranceMm, OptionalDouble rotaryToleranceDeg, Work work) {
        return NcSmoothing.ofToolpath(toolpath(), toleranceMm, rotaryToleranceDeg);
    }

    /** The result of {@code step}. If that finds fault with a block, the failure says where the block came from. */
    <T> T locating(Supplier<T> step);

    /** Curves in the request itself, which core's failures already name by their field. */
    record Inline(Toolpath toolpath) implements Source {
        @Override
        public Map<Integer, StoredMap> storedMaps() {
            return Map.of();
        }

        @Override
        public List<String> warnings() {
            return List.of();
        }

        @Override
        public <T> T locating(Supplier<T> step) {
            return step.get();
        }
    }
}
