package dev.evenfeed.cli;

import dev.evenfeed.core.Numbers;
import dev.evenfeed.v1.Axis;
import dev.evenfeed.v1.FitReport;
import dev.evenfeed.v1.LimitBinding;
import dev.evenfeed.v1.LimitKind;
import dev.evenfeed.v1.LimitUse;
import dev.evenfeed.v1.PlanningReport;
import java.util.Locale;

/** The report of a planned feed, for people, on standard error. */
final class PlanningTable {
    private static final String USE = "%-24s %10s %10s %12s %8s";
    private static final String BINDING = "%-24s %10s %10s %12s %12s";

    private PlanningTable() {}

    static void printUses(Console console, PlanningReport report, FitReport fit) {
        console.note(String.format(
                Locale.ROOT,
                "cycle time %.3f s; stops on the way: %d; pieces: %d; planned in %.3f s",
                report.getCycleTimeS(),
                report.getStopCount(),
                report.getPieceCount(),
                report.getPlanningTimeS()));
        if (fit.getMaxOverride() > 1) {
            console.note("peak uses of the machine are at an override of " + Numbers.percent(fit.getMaxOverride())
                    + "; the feed and the times are at 100 %");
        }
        console.note(String.format(Locale.ROOT, USE, "limit", "peak use", "at s", "at mm", "binds"));
        for (LimitUse use : report.getLimitUsesList()) {
            console.note(String.format(
                    Locale.ROOT,
                    USE,
                    name(use.getKind(), use.getAxis()),
                    String.format(Locale.ROOT, "%.2f %%", 100 * use.getPeak()),
                    thousandths(use.getPeakTimeS()),
                    thousandths(use.getPeakDistanceMm()),
                    String.format(Locale.ROOT, "%.1f %%", 100 * use.getBindingTimeS() / report.getCycleTimeS())));
        }
    }

    static void printBindings(Console console, PlanningReport report) {
        console.note(String.format(Locale.ROOT, BINDING, "binding limit", "from s", "to s", "from mm", "to mm"));
        for (LimitBinding binding : report.getBindingsList()) {
            console.note(String.format(
                    Locale.ROOT,
                    BINDING,
                    name(binding.getKind(), binding.getAxis()),
                    thousandths(binding.getFromS()),
                    thousandths(binding.getToS()),
                    thousandths(binding.getFromMm()),
                    thousandths(binding.getToMm())));
        }
    }

    private static String name(LimitKind kind, Axis axis) {
        String prefix = axis == Axis.AXIS_UNSPECIFIED ? "" : axis.name().replace("AXIS_", "") + " ";
        return (prefix + kind.name().replace("LIMIT_KIND_", "").replace('_', ' ')).toLowerCase(Locale.ROOT);
    }

    private static String thousandths(double value) {
        return String.format(Locale.ROOT, "%.3f", value);
    }
}
