package dev.evenfeed.cli;

import dev.evenfeed.api.EvenfeedException;
import dev.evenfeed.api.FitStream;
import dev.evenfeed.api.SmoothingMapper;
import dev.evenfeed.formats.FitJsonWriter;
import dev.evenfeed.formats.FitJsonWriter.BlockFit;
import dev.evenfeed.v1.FitReport;
import dev.evenfeed.v1.FittedBlock;
import dev.evenfeed.v1.SmoothingReport;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Fits as JSON for programs, one line for each file. */
final class FitJsonLines implements FitOutput {
    private final OutputStream out;
    private final FitJsonWriter writer;

    FitJsonLines(OutputStream out) {
        this.out = out;
        this.writer = new FitJsonWriter(out);
    }

    @Override
    public void fitted(String source, FitStream fit) throws IOException {
        FitReport report = fit.totals().getReport();
        // An iterator of a flat map holds one batch at a time.
        Iterator<BlockFit> blocks = Stream.iterate(fit.nextBlocks(), Optional::isPresent, before -> fit.nextBlocks())
                .flatMap(batch -> batch.orElseThrow().stream())
                .map(FitJsonLines::blockFit)
                .iterator();
        try {
            writer.writeFit(
                    source,
                    report.getLengthMm(),
                    report.getFitTimeS(),
                    smoothing(report),
                    fit.totals().getWarningsList(),
                    blocks);
        } catch (EvenfeedException brokenOff) {
            // The line stays incomplete, so that nothing takes it for a toolpath.
            out.write('\n');
            throw brokenOff;
        }
    }

    @Override
    public void failed(String source, String error) throws IOException {
        writer.writeError(source, error);
    }

    private static Map<String, Number> smoothing(FitReport fit) {
        Map<String, Number> totals = new LinkedHashMap<>();
        if (fit.hasSmoothing()) {
            SmoothingReport report = fit.getSmoothing();
            totals.put("deviation_bound_mm", report.getDeviationBoundMm());
            totals.put("rotary_deviation_bound_deg", report.getRotaryDeviationBoundDeg());
            totals.put("tolerance_mm", report.getToleranceMm());
            totals.put("rotary_tolerance_deg", report.getRotaryToleranceDeg());
            totals.put("source_block_count", report.getSourceBlockCount());
            totals.put("block_count", report.getBlockCount());
            totals.put("source_control_point_count", report.getSourceControlPointCount());
            totals.put("control_point_count", report.getControlPointCount());
            totals.put("seconds", report.getSmoothingTimeS());
        }
        return totals;
    }

    private static BlockFit blockFit(FittedBlock fitted) {
        return new BlockFit(
                SmoothingMapper.block(fitted),
                fitted.getLengthMm(),
                fitted.getMap().getKnotsMmList(),
                fitted.getMap().getCoefficientsList(),
                fitted.getFluctuationBound(),
                fitted.getStallsList().stream()
                        .map(stall -> List.of(stall.getFromMm(), stall.getToMm()))
                        .toList());
    }
}
