package dev.evenfeed.cli;

import dev.evenfeed.api.ToolpathMapper;
import dev.evenfeed.formats.FitJsonWriter;
import dev.evenfeed.formats.FitJsonWriter.BlockFit;
import dev.evenfeed.v1.FitToolpathResponse;
import dev.evenfeed.v1.FittedBlock;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** Fits as JSON for programs, one line for each file. */
final class FitJsonLines implements FitOutput {
    private final FitJsonWriter writer;

    FitJsonLines(OutputStream out) {
        this.writer = new FitJsonWriter(out);
    }

    @Override
    public void fitted(String source, FitToolpathResponse fit) throws IOException {
        writer.writeFit(
                source,
                fit.getReport().getLengthMm(),
                fit.getReport().getFitTimeS(),
                fit.getWarningsList(),
                fit.getBlocksList().stream().map(FitJsonLines::blockFit).toList());
    }

    @Override
    public void failed(String source, String error) throws IOException {
        writer.writeError(source, error);
    }

    private static BlockFit blockFit(FittedBlock fitted) {
        return new BlockFit(
                ToolpathMapper.block(fitted.getBlock()),
                fitted.getLengthMm(),
                fitted.getMap().getKnotsMmList(),
                fitted.getMap().getCoefficientsList(),
                fitted.getFluctuationBound(),
                fitted.getStallsList().stream()
                        .map(stall -> List.of(stall.getFromMm(), stall.getToMm()))
                        .toList());
    }
}
