package dev.evenfeed.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.evenfeed.v1.CompareMethodsResponse;
import dev.evenfeed.v1.MethodMeasurement;
import dev.evenfeed.v1.MethodResult;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;

/** A comparison as a table for people, one row for each method. */
final class ComparisonTable {
    private static final String ROW = "%-19s %13s %13s %13s %13s %12s %7s %10s %9s %9s\n";

    private ComparisonTable() {}

    static void write(OutputStream out, CompareMethodsResponse comparison) throws IOException {
        StringBuilder text = new StringBuilder(String.format(
                Locale.ROOT,
                ROW,
                "method",
                "path max",
                "path RMS",
                "chord max",
                "chord RMS",
                "drift",
                "stored",
                "fit time",
                "u/tick",
                "xyz/tick"));
        StringBuilder notes = new StringBuilder();
        for (MethodResult result : comparison.getResultsList()) {
            if (!result.hasMeasurement()) {
                text.append(String.format(Locale.ROOT, "%-19s failed: %s\n", result.getMethod(), result.getFailure()));
                continue;
            }
            text.append(row(result.getMethod(), result.getMeasurement()));
            long rescued = result.getMeasurement().getRescuedTickCount();
            if (rescued > 0) {
                notes.append(String.format(
                        Locale.ROOT,
                        "%s: its formula broke down at %d of %d ticks, where a search took the step\n",
                        result.getMethod(),
                        rescued,
                        comparison.getTickCount()));
            }
        }
        out.write(text.append(notes).toString().getBytes(UTF_8));
    }

    private static String row(String method, MethodMeasurement measured) {
        return String.format(
                Locale.ROOT,
                ROW,
                method,
                percent(measured, measured.getPathFluctuation().getMax()),
                percent(measured, measured.getPathFluctuation().getRms()),
                percent(measured, measured.getChordFluctuation().getMax()),
                percent(measured, measured.getChordFluctuation().getRms()),
                String.format(Locale.ROOT, "%.6f mm", measured.getMaxDriftMm()),
                measured.getStoredNumberCount(),
                measured.getFitTimeS() == 0 ? "-" : String.format(Locale.ROOT, "%.2f ms", measured.getFitTimeS() * 1e3),
                String.format(Locale.ROOT, "%.1f ns", measured.getParameterTimeS() * 1e9),
                String.format(Locale.ROOT, "%.1f ns", measured.getPointTimeS() * 1e9));
    }

    /** A path shorter than one step has no fluctuation to show. */
    private static String percent(MethodMeasurement measured, double fraction) {
        return measured.getMeasuredStepCount() == 0 ? "-" : Figures.percent(fraction);
    }
}
