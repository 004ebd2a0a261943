package dev.evenfeed.service.report;

import static dev.evenfeed.service.report.Wording.digits;
import static dev.evenfeed.service.report.Wording.percent;

import dev.evenfeed.core.planning.Slowdown;
import dev.evenfeed.core.review.CycleAccount;
import dev.evenfeed.core.review.SlowStretch;
import dev.evenfeed.v1.ToleranceOutcome;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The tables of where a cycle's time goes: by cause, by stretch, by tool and by tolerance. */
record TimeTables(Subject subject, Findings findings) {
    /** A smaller share of the cycle would be shown as 0. */
    private static final double LEAST_SHARE = 0.0005;

    record Cause(String name, String advice, String time, String percent, boolean lost) {}

    record Stretch(int index, String source, String start, String lost, String speed, String cause) {}

    record Tool(String name, String cutting, String rapids, String dwells, String total, String percent) {}

    record Tolerance(String name, String time, String percent, String change, boolean own) {}

    /** They add up to the cycle. Empty if nothing is known of a loss. */
    List<Cause> causes() {
        CycleAccount account = findings.account();
        CycleAccount.Times times = account.total();
        if (!subject.isPlanned() || !findings.knowsPath() || times.cutS == 0) {
            return List.of();
        }
        List<Cause> rows =
                new ArrayList<>(List.of(cause("Cuts at the programmed feed", "", times.programmedCutS, false)));
        if (times.rapidS > 0) {
            rows.add(cause("Rapids", "", times.rapidS, false));
        }
        if (times.dwellS > 0) {
            rows.add(cause("Dwells", "", times.dwellS, false));
        }
        Arrays.stream(Slowdown.values())
                .filter(slowdown -> account.lostS(slowdown) >= LEAST_SHARE * subject.cycleS())
                .sorted(Comparator.comparingDouble(account::lostS).reversed())
                .forEach(slowdown -> rows.add(cause(name(slowdown), advice(slowdown), account.lostS(slowdown), true)));
        return rows;
    }

    List<Stretch> stretches() {
        List<Stretch> rows = new ArrayList<>();
        for (SlowStretch stretch : findings.account().slowestStretches()) {
            SlowStretch.Mark first = stretch.first();
            SlowStretch.Mark last = stretch.last();
            rows.add(new Stretch(
                    rows.size(),
                    first.line() > 0 && last.line() > 0
                            ? range("Line", first.line(), last.line())
                            : range("Block", first.block(), last.block()),
                    clock(subject.timeS(first.tick())),
                    digits(stretch.lostS(), 3) + " s",
                    Math.round(100 * stretch.programmedS() / stretch.cutS()) + " %",
                    name(stretch.cause())));
        }
        return rows;
    }

    /** Empty if the program loads no tool. */
    List<Tool> tools() {
        Map<String, CycleAccount.Times> tools = findings.account().byTool();
        List<Tool> rows = new ArrayList<>();
        if (!Set.of("").containsAll(tools.keySet())) {
            tools.forEach((name, times) -> rows.add(new Tool(
                    name.isEmpty() ? "None yet" : name,
                    clock(times.cutS),
                    clock(times.rapidS),
                    clock(times.dwellS),
                    clock(times.totalS()),
                    percent(times.totalS() / subject.cycleS()))));
        }
        return rows;
    }

    /** With the page's own among them, from the finest. */
    List<Tolerance> tolerances(List<ToleranceOutcome> compared) {
        if (compared.isEmpty()) {
            return List.of();
        }
        boolean fromProgram = subject.order().job().getSmoothing().getFromProgram();
        ToleranceOutcome own = ToleranceOutcome.newBuilder()
                .setToleranceMm(subject.header().getFitReport().getSmoothing().getToleranceMm())
                .setCycleTimeS(subject.cycleS())
                .build();
        Map<Double, ToleranceOutcome> others = new TreeMap<>();
        compared.forEach(outcome -> others.put(outcome.getToleranceMm(), outcome));
        if (!fromProgram) {
            others.remove(own.getToleranceMm());
        }
        double longestS = Stream.concat(Stream.of(own), compared.stream())
                .mapToDouble(ToleranceOutcome::getCycleTimeS)
                .max()
                .orElseThrow();
        List<Tolerance> rows = new ArrayList<>();
        for (ToleranceOutcome outcome : others.values()) {
            double change = outcome.getCycleTimeS() / subject.cycleS() - 1;
            rows.add(new Tolerance(
                    name(outcome),
                    clock(outcome.getCycleTimeS()),
                    percent(outcome.getCycleTimeS() / longestS),
                    (change < 0 ? "−" : "+") + percent(Math.abs(change)) + " %",
                    false));
        }
        rows.add(
                (int) others.keySet().stream()
                        .filter(toleranceMm -> toleranceMm < own.getToleranceMm())
                        .count(),
                new Tolerance(
                        fromProgram ? "The program's" : name(own),
                        clock(subject.cycleS()),
                        percent(subject.cycleS() / longestS),
                        "this page",
                        true));
        return rows;
    }

    private static String name(ToleranceOutcome outcome) {
        return outcome.getToleranceMm() == 0 ? "No smoothing" : digits(outcome.getToleranceMm(), 6) + " mm";
    }

    private static String name(Slowdown slowdown) {
        return switch (slowdown) {
            case CORNER -> "Stops at corners";
            case JOINT -> "Kinks between moves";
            case CURVE -> "Tight curves";
            case AXIS_SPEED -> "An axis at its top speed";
            case FEED_CHANGE -> "Changes of feed";
            case PROGRAM_STOP -> "Starts and ends of cuts";
        };
    }

    private String advice(Slowdown slowdown) {
        boolean smoothed = subject.order().job().hasSmoothing();
        return switch (slowdown) {
            case CORNER, JOINT -> smoothed ? "too sharp for the tolerance, or not smoothed" : "smoothing rounds them";
            case CURVE -> smoothed ? "a wider tolerance or a larger radius helps" : "a larger radius helps";
            case AXIS_SPEED -> "the program asks for more than the machine has";
            case FEED_CHANGE -> "ramps from one F to the next";
            case PROGRAM_STOP -> "ramps at rapids, dwells, waits and exact stops";
        };
    }

    private Cause cause(String name, String advice, double seconds, boolean lost) {
        return new Cause(name, advice, clock(seconds), percent(seconds / subject.cycleS()), lost);
    }

    private static String range(String noun, int first, int last) {
        return first == last ? noun + " " + first : noun + "s " + first + "–" + last;
    }

    private String clock(double seconds) {
        return Wording.clock(seconds, subject.cycleS());
    }
}
