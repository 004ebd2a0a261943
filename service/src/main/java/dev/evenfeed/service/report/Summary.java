package dev.evenfeed.service.report;

import dev.evenfeed.api.FitMapper;
import dev.evenfeed.v1.Axis;
import dev.evenfeed.v1.FitReport;
import dev.evenfeed.v1.LimitUse;
import dev.evenfeed.v1.SmoothingReport;
import dev.evenfeed.v1.StreamHeader;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** The words and figures of a report, beside its charts. */
final class Summary {
    private static final int MOST_WARNINGS = 50;
    private static final int LONGEST_WARNING = 500;

    /** The bound of a straight line is mere rounding, and would be a row of zeros. */
    private static final double LEAST_BOUND = 1e-6;

    record Figure(String name, String value, String detail) {}

    record Use(String name, String percent, String binding) {}

    private Summary() {}

    static List<Figure> figures(StreamHeader header) {
        FitReport fit = header.getFitReport();
        double cycleTimeS = (double) (header.getTickCount() - 1) * header.getPeriodS();
        String stops = header.hasPlanningReport()
                ? ", " + count(header.getPlanningReport().getStopCount(), "stop")
                : "";
        List<Figure> figures = new ArrayList<>(List.of(
                new Figure(
                        "Cycle time",
                        digits(cycleTimeS, 7) + " s",
                        count(header.getTickCount(), "tick") + " of " + digits(1000 * header.getPeriodS(), 6) + " ms"),
                new Figure(
                        "Path length",
                        digits(FitMapper.linearLengthMm(fit), 6) + " mm",
                        count(fit.getBlockCount(), "block") + stops),
                new Figure(
                        "Proven feed error",
                        "≤ " + upward(100 * fit.getFluctuationBound()) + " %",
                        "tolerance " + digits(100 * fit.getTolerance(), 6) + " %"),
                new Figure("Map size", count(fit.getCoefficientCount(), "coefficient"), "cubic B-spline u(s)")));
        if (fit.getRotaryOnlyLengthDeg() > 0) {
            figures.add(new Figure(
                    "Rotary-only travel",
                    digits(fit.getRotaryOnlyLengthDeg(), 6) + "°",
                    "distances count a degree of it as 1 mm"));
        }
        if (fit.hasSmoothing()) {
            SmoothingReport smoothing = fit.getSmoothing();
            figures.add(new Figure(
                    "Proven deviation",
                    "≤ " + upward(smoothing.getDeviationBoundMm()) + " mm",
                    "tolerance " + digits(smoothing.getToleranceMm(), 6) + " mm, from "
                            + count(smoothing.getSourceBlockCount(), "block")));
        }
        if (fit.hasRestart()) {
            figures.add(new Figure(
                    "Restart",
                    "line " + fit.getRestart().getFromLine(),
                    "from " + FitMapper.startPoint(fit.getRestart())));
        }
        if (fit.getMaxOverride() > 1) {
            figures.add(new Figure(
                    "Highest override",
                    digits(100 * fit.getMaxOverride(), 6) + " %",
                    "peak uses of the machine are at this; the feed, times and charts at 100 %"));
        }
        return figures;
    }

    /** The most used limit comes first. */
    static List<Use> uses(StreamHeader header) {
        return header.getPlanningReport().getLimitUsesList().stream()
                .sorted(Comparator.comparingDouble(LimitUse::getPeak).reversed())
                .map(use -> new Use(
                        name(use),
                        String.format(Locale.ROOT, "%.1f", 100 * use.getPeak()),
                        String.format(Locale.ROOT, "%.3f", use.getBindingTimeS())))
                .toList();
    }

    static List<String> warnings(StreamHeader header) {
        List<String> shown = new ArrayList<>();
        header.getWarningsList().stream()
                .limit(MOST_WARNINGS)
                .forEach(warning -> shown.add(cut(warning, LONGEST_WARNING)));
        if (header.getWarningsCount() > shown.size()) {
            shown.add("and " + (header.getWarningsCount() - shown.size()) + " more");
        }
        return shown;
    }

    static String cut(String text, int longest) {
        return text.codePointCount(0, text.length()) <= longest
                ? text
                : text.substring(0, text.offsetByCodePoints(0, longest)) + "…";
    }

    static String capitalised(String words) {
        return words.substring(0, 1).toUpperCase(Locale.ROOT) + words.substring(1);
    }

    private static String name(LimitUse use) {
        String kind = use.getKind()
                .name()
                .replace("LIMIT_KIND_", "")
                .replace('_', ' ')
                .toLowerCase(Locale.ROOT);
        return use.getAxis() == Axis.AXIS_UNSPECIFIED
                ? capitalised(kind)
                : use.getAxis().name().replace("AXIS_", "") + " " + kind;
    }

    private static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    private static String digits(double value, int count) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(count))
                .stripTrailingZeros()
                .toPlainString();
    }

    /** A bound must not shrink by rounding. */
    private static String upward(double bound) {
        return BigDecimal.valueOf(Math.max(bound, LEAST_BOUND))
                .round(new MathContext(3, RoundingMode.UP))
                .stripTrailingZeros()
                .toPlainString();
    }
}
