package dev.evenfeed.api;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.fit.FitMethod;
import dev.evenfeed.core.fit.FitOptions;
import dev.evenfeed.v1.Job;

/** Reads the {@code job} of a request. Errors name fields by their path in that request. */
@Internal
public final class JobMapper {
    private static final String TOOLPATH = "job.toolpath";
    private static final String FIT_OPTIONS = "job.fit_options";

    private JobMapper() {}

    /** The fit options, with defaults for those that are absent. */
    public static FitOptions options(Job job) {
        var message = job.getFitOptions();
        return Fields.within(FIT_OPTIONS, () -> {
            FitOptions options = message.hasTolerance()
                    ? FitOptions.defaults().withTolerance(message.getTolerance())
                    : FitOptions.defaults();
            return switch (message.getMethod()) {
                case FIT_METHOD_UNSPECIFIED -> options;
                case FIT_METHOD_ADAPTIVE -> options.withMethod(FitMethod.ADAPTIVE);
                case FIT_METHOD_OFB -> options.withMethod(FitMethod.OFB);
                case UNRECOGNIZED ->
                    throw new InvalidInputException(
                            "method", message.getMethodValue() + " is not a method that this server knows");
            };
        });
    }

    /** As given, or the default; its range is not checked. */
    public static double maxGapMm(Job job) {
        var options = job.getFitOptions();
        return options.hasMaxGapMm() ? options.getMaxGapMm() : Toolpath.DEFAULT_MAX_GAP_MM;
    }

    /** The validated toolpath of a job that holds its curves. */
    public static Toolpath toolpath(Job job) {
        if (!job.hasToolpath()) {
            throw new InvalidInputException(TOOLPATH, "is missing; a job needs a source, either toolpath or program");
        }
        try {
            return Toolpath.of(ToolpathMapper.blocks(job.getToolpath()), maxGapMm(job));
        } catch (InvalidInputException e) {
            throw e.within(e.field().equals("max_gap_mm") ? FIT_OPTIONS : TOOLPATH);
        }
    }
}
