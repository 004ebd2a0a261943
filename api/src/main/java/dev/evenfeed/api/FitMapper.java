package dev.evenfeed.api;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.fit.FitOptions;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.v1.FitMethod;
import dev.evenfeed.v1.FitReport;
import dev.evenfeed.v1.FitToolpathResponse;
import dev.evenfeed.v1.FittedBlock;
import dev.evenfeed.v1.ParameterMap;
import dev.evenfeed.v1.Restart;
import dev.evenfeed.v1.StallZone;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.StringJoiner;

/** Writes the result of a fit into messages. */
@Internal
public final class FitMapper {
    private FitMapper() {}

    /** The blocks and the report; the warnings are for the caller to add. */
    public static FitToolpathResponse response(FittedToolpath fitted, FitOptions options) {
        FitToolpathResponse.Builder response = FitToolpathResponse.newBuilder().setReport(report(fitted, options));
        for (int i = 0; i < fitted.blocks().size(); i++) {
            response.addBlocks(block(fitted, i));
        }
        return response.build();
    }

    public static FitReport report(FittedToolpath fitted, FitOptions options) {
        return FitReport.newBuilder()
                .setLengthMm(fitted.lengthMm())
                .setLinearLengthMm(length(fitted, false))
                .setRotaryOnlyLengthDeg(length(fitted, true))
                .setBlockCount(fitted.blocks().size())
                .setCoefficientCount(fitted.coefficientCount())
                .setFluctuationBound(fitted.fluctuationBound())
                .setFitTimeS((double) fitted.fitTime().toNanos() / 1e9)
                .setTolerance(options.tolerance())
                .setMethod(
                        switch (options.method()) {
                            case ADAPTIVE -> FitMethod.FIT_METHOD_ADAPTIVE;
                            case OFB -> FitMethod.FIT_METHOD_OFB;
                        })
                .build();
    }

    /** The length without rotary-only travel; of an older server or plan, which does not tell them apart, all of it. */
    public static double linearLengthMm(FitReport report) {
        return report.getRotaryOnlyLengthDeg() > 0 ? report.getLinearLengthMm() : report.getLengthMm();
    }

    private static double length(FittedToolpath fitted, boolean rotaryOnly) {
        return fitted.blocks().stream()
                .filter(block -> block.block().curve().isRotaryOnly() == rotaryOnly)
                .mapToDouble(block -> block.lengthMm())
                .sum();
    }

    private static FittedBlock block(FittedToolpath fitted, int index) {
        var block = fitted.blocks().get(index);
        ParameterMap.Builder map = ParameterMap.newBuilder();
        Fields.addAll(block.map().knots(), map::addKnotsMm);
        Fields.addAll(block.map().coefficients(), map::addCoefficients);
        FittedBlock.Builder message = FittedBlock.newBuilder()
                .setBlock(ToolpathMapper.toMessage(block.block()))
                .setSourceIndex(fitted.toolpath().sourceIndex(index))
                .setLengthMm(block.lengthMm())
                .setMap(map)
                .setMapWasStored(block.mapWasStored())
                .setFluctuationBound(block.fluctuationBound());
        block.block().replacement().map(SmoothingMapper::toMessage).ifPresent(message::setReplacement);
        for (var stall : block.stalls()) {
            message.addStalls(StallZone.newBuilder().setFromMm(stall.fromMm()).setToMm(stall.toMm()));
        }
        return message.build();
    }

    /** Where a toolpath begins that was cut at a line. */
    public static Restart restart(int fromLine, Block first, boolean hasRotaryAxes) {
        Restart.Builder restart = Restart.newBuilder().setFromLine(fromLine);
        double[] start = first.curve().start();
        Fields.addAll(Arrays.copyOf(start, hasRotaryAxes ? 6 : 3), restart::addStartPoint);
        return restart.build();
    }

    /** As words for people, such as {@code X10 Y0 Z-1.5}, to a millionth of a mm or degree. */
    public static String startPoint(Restart restart) {
        StringJoiner words = new StringJoiner(" ");
        for (int axis = 0; axis < restart.getStartPointCount(); axis++) {
            BigDecimal value = BigDecimal.valueOf(restart.getStartPoint(axis)).setScale(6, RoundingMode.HALF_EVEN);
            words.add("XYZABC".charAt(axis) + value.stripTrailingZeros().toPlainString());
        }
        return words.toString();
    }
}
