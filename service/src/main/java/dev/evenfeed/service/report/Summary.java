package dev.evenfeed.service.report;

import static dev.evenfeed.service.report.Wording.count;
import static dev.evenfeed.service.report.Wording.cut;
import static dev.evenfeed.service.report.Wording.digits;
import static dev.evenfeed.service.report.Wording.percent;
import static dev.evenfeed.service.report.Wording.upward;

import dev.evenfeed.api.FitMapper;
import dev.evenfeed.core.review.CycleAccount;
import dev.evenfeed.v1.EventTotals;
import dev.evenfeed.v1.FitReport;
import dev.evenfeed.v1.SmoothingReport;
import dev.evenfeed.v1.StreamHeader;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The figures that a report leads with, and its warnings. */
final class Summary {
    private static final int MOST_WARNINGS = 50;
    private static final int LONGEST_WARNING = 500;

    private static final String OTHER_PATH =
            "This release computes the plan's job differently. The motion shown is the "
                    + "stored one; rapids count as cuts, and what needs the programmed path is left out.";

    record Figure(String name, String value, String detail) {}

    private final Subject subject;
    private final Findings findings;
    private final CycleAccount.Times times;
    private final FitReport fit;

    Summary(Subject subject, Findings findings) {
        this.subject = subject;
        this.findings = findings;
        times = findings.account().total();
        fit = subject.header().getFitReport();
    }

    List<Figure> figures() {
        List<Figure> figures =
                new ArrayList<>(List.of(new Figure("Cycle time", clock(subject.cycleS()), againstProgram())));
        if (times.cutS > 0 && times.rapidS + times.dwellS > 0) {
            figures.add(new Figure("Cutting", clock(times.cutS), share(times.cutS)));
        }
        if (times.rapidS > 0) {
            figures.add(new Figure("Rapids", clock(times.rapidS), share(times.rapidS)));
        }
        if (times.dwellS > 0) {
            figures.add(new Figure("Dwells", clock(times.dwellS), share(times.dwellS)));
        }
        EventTotals events = subject.header().getEventTotals();
        if (events.getWaitingCount() > 0) {
            figures.add(new Figure("Waits", count(events.getWaitingCount(), "event"), "not in the cycle time"));
        }
        if (Double.isFinite(findings.account().meanFeedMmPerS())) {
            String programmed = hasProgrammedTime()
                    ? "of " + feed(findings.account().meanProgrammedMmPerS()) + " programmed"
                    : "of the cuts";
            figures.add(new Figure("Mean feed", feed(findings.account().meanFeedMmPerS()), programmed));
        }
        String stops = subject.isPlanned()
                ? ", " + count(subject.header().getPlanningReport().getStopCount(), "stop")
                : "";
        figures.add(new Figure(
                "Path length",
                digits(FitMapper.linearLengthMm(fit) / subject.unitMm(), 6) + " " + subject.unit(),
                count(fit.getBlockCount(), "block") + stops));
        if (subject.maps().isPresent()) {
            figures.add(new Figure(
                    "Proven feed error",
                    "≤ " + upward(100 * fit.getFluctuationBound()) + " %",
                    "with " + count(fit.getCoefficientCount(), "coefficient")));
        }
        return figures;
    }

    /** Empty without smoothing. */
    List<Figure> smoothing() {
        if (!fit.hasSmoothing()) {
            return List.of();
        }
        SmoothingReport smoothing = fit.getSmoothing();
        List<Figure> rows = new ArrayList<>();
        rows.add(new Figure(
                "Proven deviation",
                "≤ " + upward(smoothing.getDeviationBoundMm()) + " mm",
                "tolerance " + digits(smoothing.getToleranceMm(), 6) + " mm"));
        if (smoothing.getRotaryToleranceDeg() > 0) {
            rows.add(new Figure(
                    "Of the rotary axes",
                    "≤ " + upward(smoothing.getRotaryDeviationBoundDeg()) + "°",
                    "tolerance " + digits(smoothing.getRotaryToleranceDeg(), 6) + "°"));
        }
        long before = smoothing.getSourceControlPointCount();
        long after = smoothing.getControlPointCount();
        rows.add(new Figure(
                "Control points",
                String.format(Locale.ROOT, "%,d", after),
                String.format(
                        Locale.ROOT,
                        "from %,d: %s %% %s",
                        before,
                        percent((double) Math.abs(before - after) / (double) before),
                        after <= before ? "saved" : "more")));
        rows.add(new Figure(
                "Blocks",
                String.format(Locale.ROOT, "%,d", smoothing.getBlockCount()),
                String.format(Locale.ROOT, "from %,d", smoothing.getSourceBlockCount())));
        return rows;
    }

    Optional<Figure> farthest() {
        return findings.marks()
                .farthest()
                .map(mark -> new Figure(
                        "Largest deviation",
                        digits(findings.marks().largestDeviationMm, 3) + " mm",
                        mark.line() > 0 ? "line " + mark.line() : "block " + mark.block()));
    }

    List<String> warnings() {
        StreamHeader header = subject.header();
        List<String> shown = new ArrayList<>(findings.knowsPath() ? List.of() : List.of(OTHER_PATH));
        header.getWarningsList().stream()
                .limit(MOST_WARNINGS)
                .forEach(warning -> shown.add(cut(warning, LONGEST_WARNING)));
        if (header.getWarningsCount() > MOST_WARNINGS) {
            shown.add("and " + (header.getWarningsCount() - MOST_WARNINGS) + " more");
        }
        return shown;
    }

    private String againstProgram() {
        if (!hasProgrammedTime()) {
            return subject.isPlanned() ? "as planned" : "as given, with no ramps";
        }
        double programmedS = times.programmedCutS + times.rapidS + times.dwellS;
        double ratio = subject.cycleS() / programmedS;
        return String.format(
                Locale.ROOT,
                ratio < 2 ? "%.2f times the programmed %s" : "%.1f times the programmed %s",
                ratio,
                clock(programmedS));
    }

    private boolean hasProgrammedTime() {
        return subject.isPlanned() && findings.knowsPath() && times.cutS > 0;
    }

    private String feed(double mmPerS) {
        return digits(subject.perMinute(mmPerS), 4) + " " + subject.unit() + "/min";
    }

    private String share(double seconds) {
        return percent(seconds / subject.cycleS()) + " % of the cycle";
    }

    private String clock(double seconds) {
        return Wording.clock(seconds, subject.cycleS());
    }
}
