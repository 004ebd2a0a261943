package dev.evenfeed.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.evenfeed.api.FitStream;
import dev.evenfeed.v1.FitReport;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;

/** Fits as a table for people, one row for each file. */
final class FitTable implements FitOutput {
    private static final String FILE = "file";

    private final OutputStream out;
    private final int fileCount;
    private final int nameWidth;
    private boolean started;

    FitTable(OutputStream out, List<String> sources) {
        this.out = out;
        this.fileCount = sources.size();
        this.nameWidth = sources.stream().mapToInt(String::length).reduce(FILE.length(), Math::max);
    }

    @Override
    public void fitted(String source, FitStream fit) throws IOException {
        FitReport report = fit.totals().getReport();
        printRow(
                source,
                columns(
                                String.valueOf(report.getBlockCount()),
                                Figures.length(report),
                                String.valueOf(report.getCoefficientCount()),
                                Figures.percent(report.getFluctuationBound()),
                                String.format(Locale.ROOT, "%.3f s", report.getFitTimeS()))
                        + Figures.rotaryTravel(report));
    }

    @Override
    public void failed(String source, String error) throws IOException {
        // The cause is on standard error, which says all there is to say of a single file.
        if (fileCount > 1) {
            printRow(source, "failed");
        }
    }

    private void printRow(String source, String rest) throws IOException {
        if (!started) {
            started = true;
            printRow(FILE, columns("blocks", "length", "coefficients", "fluctuation bound", "fit time"));
        }
        out.write((source + " ".repeat(nameWidth - source.length() + 2) + rest + "\n").getBytes(UTF_8));
    }

    private static String columns(String blocks, String length, String coefficients, String bound, String time) {
        return String.format(Locale.ROOT, "%6s  %16s  %12s  %17s  %9s", blocks, length, coefficients, bound, time);
    }
}
