package dev.evenfeed.api;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Replacement;
import dev.evenfeed.core.smoothing.SmoothingOptions;
import dev.evenfeed.v1.FittedBlock;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.Smoothing;
import dev.evenfeed.v1.SmoothingReport;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Checks {@code job.smoothing}, and maps what came of it. */
@Internal
public final class SmoothingMapper {
    public static final String FIELD = "job.smoothing";
    public static final String FROM_PROGRAM = FIELD + ".from_program";

    private SmoothingMapper() {}

    /** Refuses all that is wrong whatever the toolpath. */
    public static void check(Job job) {
        if (!job.hasSmoothing()) {
            return;
        }
        Smoothing message = job.getSmoothing();
        if (!message.hasToleranceMm() && !message.getFromProgram()) {
            throw new InvalidInputException(FIELD, "has no tolerance; set tolerance_mm, or from_program to true");
        }
        Fields.within(FIELD, () -> {
            SmoothingOptions options = message.hasToleranceMm()
                    ? SmoothingOptions.within(message.getToleranceMm())
                    : SmoothingOptions.byBlock(sourceIndex -> 0);
            return message.hasRotaryToleranceDeg()
                    ? options.withRotaryToleranceDeg(message.getRotaryToleranceDeg())
                    : options;
        });
    }

    public static OptionalDouble rotaryToleranceDeg(Smoothing asked) {
        return asked.hasRotaryToleranceDeg()
                ? OptionalDouble.of(asked.getRotaryToleranceDeg())
                : OptionalDouble.empty();
    }

    /** A report of the tolerances alone, given the largest of any block. */
    public static SmoothingReport tolerances(Smoothing asked, double largestMm, boolean hasRotaryAxes) {
        return SmoothingReport.newBuilder()
                .setToleranceMm(largestMm)
                .setRotaryToleranceDeg(hasRotaryAxes ? rotaryToleranceDeg(asked).orElse(largestMm) : 0)
                .build();
    }

    /** The bounds and the counts; the tolerances and the time are for the caller to add. */
    public static SmoothingReport.Builder report(List<Block> source, List<Block> smoothed) {
        List<Replacement> replacements = smoothed.stream()
                .map(Block::replacement)
                .flatMap(Optional::stream)
                .toList();
        return SmoothingReport.newBuilder()
                .setDeviationBoundMm(replacements.stream()
                        .mapToDouble(Replacement::deviationBoundMm)
                        .reduce(0, Math::max))
                .setRotaryDeviationBoundDeg(replacements.stream()
                        .mapToDouble(Replacement::rotaryDeviationBoundDeg)
                        .reduce(0, Math::max))
                .setSourceBlockCount(source.size())
                .setBlockCount(smoothed.size())
                .setSourceControlPointCount(controlPointCount(source))
                .setControlPointCount(controlPointCount(smoothed));
    }

    /** A fitted block's own block, with what it stands for if smoothing made it. */
    public static Block block(FittedBlock fitted) {
        Block block = ToolpathMapper.block(fitted.getBlock());
        var message = fitted.getReplacement();
        return !fitted.hasReplacement()
                ? block
                : block.withReplacement(new Replacement(
                        message.getDeviationBoundMm(),
                        message.getRotaryDeviationBoundDeg(),
                        false,
                        Fields.toArray(message.getFromParametersCount(), message::getFromParameters),
                        message.getSourceIndexesList().stream()
                                .mapToInt(Integer::intValue)
                                .toArray(),
                        message.getSourceLinesList().stream()
                                .mapToInt(Integer::intValue)
                                .toArray()));
    }

    static dev.evenfeed.v1.Replacement toMessage(Replacement replacement) {
        var message = dev.evenfeed.v1.Replacement.newBuilder()
                .setDeviationBoundMm(replacement.deviationBoundMm())
                .setRotaryDeviationBoundDeg(replacement.rotaryDeviationBoundDeg());
        for (int source = 0; source < replacement.sourceCount(); source++) {
            message.addFromParameters(replacement.fromParameter(source))
                    .addSourceIndexes(replacement.sourceIndex(source))
                    .addSourceLines(replacement.sourceLine(source));
        }
        return message.build();
    }

    private static long controlPointCount(List<Block> blocks) {
        return blocks.stream()
                .mapToLong(block -> block.curve().controlPointCount())
                .sum();
    }
}
