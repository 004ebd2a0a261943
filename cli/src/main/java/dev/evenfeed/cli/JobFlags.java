package dev.evenfeed.cli;

import dev.evenfeed.v1.FitMethod;
import dev.evenfeed.v1.FitOptions;
import dev.evenfeed.v1.Job;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to fit. What is not given is left to the service, which also checks the ranges. */
final class JobFlags {
    enum Method {
        ADAPTIVE,
        OFB
    }

    @Option(
            names = "--tolerance",
            paramLabel = "PERCENT",
            converter = QuantityConverter.Fraction.class,
            description = "Largest relative feed error, 0.0001%% to 5%%. Default: 0.05%%.")
    @Nullable
    Double tolerance;

    @Option(
            names = "--method",
            paramLabel = "METHOD",
            description = "adaptive (the default, with smaller maps) or ofb (the published method).")
    Method method = Method.ADAPTIVE;

    @Option(
            names = "--max-gap",
            paramLabel = "LENGTH",
            converter = QuantityConverter.Length.class,
            description = "Largest gap allowed inside or between curves. Default: 0.001mm.")
    @Nullable
    Double maxGapMm;

    Job job(Job.Builder source) {
        FitOptions.Builder options = FitOptions.newBuilder()
                .setMethod(
                        switch (method) {
                            case ADAPTIVE -> FitMethod.FIT_METHOD_ADAPTIVE;
                            case OFB -> FitMethod.FIT_METHOD_OFB;
                        });
        if (tolerance != null) {
            options.setTolerance(tolerance);
        }
        if (maxGapMm != null) {
            options.setMaxGapMm(maxGapMm);
        }
        return source.setFitOptions(options).build();
    }
}
