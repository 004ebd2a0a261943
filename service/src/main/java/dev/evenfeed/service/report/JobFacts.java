package dev.evenfeed.service.report;

import static dev.evenfeed.service.report.Wording.capitalised;
import static dev.evenfeed.service.report.Wording.count;
import static dev.evenfeed.service.report.Wording.digits;
import static dev.evenfeed.service.report.Wording.percent;
import static dev.evenfeed.service.report.Wording.upward;

import dev.evenfeed.api.FitMapper;
import dev.evenfeed.core.planning.Axis;
import dev.evenfeed.core.planning.AxisLimits;
import dev.evenfeed.core.planning.Machine;
import dev.evenfeed.v1.FitReport;
import dev.evenfeed.v1.LimitUse;
import dev.evenfeed.v1.StreamHeader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** What a report says of the machine and the options, and of how far each limit is used. */
final class JobFacts {
    /** A limit that never binds, and is used less than this, is not worth a row. */
    private static final double LEAST_USE = 0.5;

    private static final int MOST_USES = 6;

    record Fact(String name, String value) {}

    record Use(String name, String percent, String binding) {}

    private JobFacts() {}

    /** One line, for under the title. */
    static String brief(Subject subject, String machineName) {
        FitReport fit = subject.header().getFitReport();
        List<String> parts = new ArrayList<>();
        parts.add(subject.order()
                .machine()
                .map(machine -> (machineName.isEmpty() ? "Machine " : machineName + ": ") + brief(machine))
                .orElse("No machine"));
        parts.add(
                fit.hasSmoothing()
                        ? "smoothed within " + digits(fit.getSmoothing().getToleranceMm(), 6) + " mm"
                        : "not smoothed");
        subject.order()
                .feed()
                .given()
                .constantMmPerS()
                .ifPresent(feed ->
                        parts.add("one feed of " + digits(subject.perMinute(feed), 6) + " " + subject.unit() + "/min"));
        if (subject.order().feed().isTable()) {
            parts.add("feed from a table");
        }
        if (fit.getUsesSetup()) {
            parts.add("with a setup");
        }
        if (fit.hasRestart()) {
            parts.add("from line " + fit.getRestart().getFromLine());
        }
        if (fit.getMaxOverride() > 1) {
            parts.add("room for an override of " + digits(100 * fit.getMaxOverride(), 6) + " %");
        }
        return String.join(" · ", parts);
    }

    /** Its axes, and the highest limits of the linear ones. */
    static String brief(Machine machine) {
        List<Axis> axes = Arrays.stream(Axis.values())
                .filter(axis -> machine.limits(axis).isPresent())
                .toList();
        String names = axes.stream().map(Axis::name).collect(Collectors.joining());
        return axes.stream()
                .filter(axis -> !axis.isRotary())
                .flatMap(axis -> machine.limits(axis).stream())
                .reduce((one, other) -> new AxisLimits(
                        Math.max(one.maxVelocity(), other.maxVelocity()),
                        Math.max(one.maxAcceleration(), other.maxAcceleration()),
                        Math.max(one.maxJerk(), other.maxJerk())))
                .map(top -> names + ", up to " + limits(top, "mm"))
                .orElse(names);
    }

    static List<Fact> all(Subject subject) {
        StreamHeader header = subject.header();
        FitReport fit = header.getFitReport();
        List<Fact> facts = new ArrayList<>();
        subject.order().machine().ifPresent(machine -> {
            for (Axis axis : Axis.values()) {
                machine.limits(axis)
                        .ifPresent(limits ->
                                facts.add(new Fact("Axis " + axis, limits(limits, axis.isRotary() ? "deg" : "mm"))));
            }
            facts.add(new Fact("Chord error", digits(machine.chordErrorMm(), 6) + " mm"));
        });
        facts.add(new Fact(
                "Ticks",
                count(header.getTickCount(), "tick") + " of " + digits(1000 * header.getPeriodS(), 6) + " ms"));
        if (100 * fit.getFluctuationBound() > Wording.LEAST_BOUND) {
            facts.add(new Fact(
                    "Proven feed error",
                    "≤ " + upward(100 * fit.getFluctuationBound()) + " %, within a tolerance of "
                            + digits(100 * fit.getTolerance(), 6) + " %"));
        }
        if (fit.getRotaryOnlyLengthDeg() > 0) {
            facts.add(new Fact(
                    "Rotary-only travel",
                    digits(fit.getRotaryOnlyLengthDeg(), 6) + "°, not in the length or the mean feed"));
        }
        if (fit.hasRestart()) {
            facts.add(new Fact(
                    "Restart",
                    "line " + fit.getRestart().getFromLine() + ", from " + FitMapper.startPoint(fit.getRestart())));
        }
        if (fit.getMaxOverride() > 1) {
            facts.add(new Fact(
                    "Highest override",
                    digits(100 * fit.getMaxOverride(), 6) + " %; peak uses are at this, all else at 100 %"));
        }
        return facts;
    }

    /** The limit that binds the longest comes first. */
    static List<Use> uses(Subject subject) {
        return subject.header().getPlanningReport().getLimitUsesList().stream()
                .filter(use -> use.getBindingTimeS() > 0 || use.getPeak() >= LEAST_USE)
                .sorted(Comparator.comparingDouble(LimitUse::getBindingTimeS)
                        .thenComparingDouble(LimitUse::getPeak)
                        .reversed())
                .limit(MOST_USES)
                .map(use -> new Use(
                        name(use), percent(use.getPeak()), Wording.clock(use.getBindingTimeS(), subject.cycleS())))
                .toList();
    }

    private static String limits(AxisLimits limits, String unit) {
        return digits(limits.maxVelocity(), 6) + " " + unit + "/s, " + digits(limits.maxAcceleration(), 6) + " " + unit
                + "/s², " + digits(limits.maxJerk(), 6) + " " + unit + "/s³";
    }

    private static String name(LimitUse use) {
        String kind = use.getKind()
                .name()
                .replace("LIMIT_KIND_", "")
                .replace('_', ' ')
                .toLowerCase(Locale.ROOT);
        return use.getAxis() == dev.evenfeed.v1.Axis.AXIS_UNSPECIFIED
                ? capitalised(kind)
                : use.getAxis().name().replace("AXIS_", "") + " " + kind;
    }
}
