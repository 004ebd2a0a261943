package dev.evenfeed.cli;

import com.google.protobuf.TextFormat;
import dev.evenfeed.core.Numbers;
import dev.evenfeed.v1.JobSummary;
import dev.evenfeed.v1.LiveControl;
import dev.evenfeed.v1.Plan;
import dev.evenfeed.v1.StreamHeader;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Plans for people: a row of a table, or a line for each fact. */
final class PlanText {
    private static final String COLUMNS = "%s  %-7s  %-20s  %10s  %s";
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]");

    private PlanText() {}

    static String heading(int idLength) {
        String id = "id" + " ".repeat(Math.max(0, idLength - 2));
        return String.format(Locale.ROOT, COLUMNS, id, "state", "created", "ticks", "name");
    }

    static String row(Plan plan) {
        String ticks = plan.getTickCount() > 0 ? Long.toString(plan.getTickCount()) : "-";
        return plain(String.format(
                Locale.ROOT, COLUMNS, plan.getId(), state(plan), created(plan), ticks, plan.getDisplayName()));
    }

    static String details(Plan plan) {
        List<String> lines = new ArrayList<>();
        lines.add("id: " + plan.getId());
        if (!plan.getDisplayName().isEmpty()) {
            lines.add("name: " + plan.getDisplayName());
        }
        new TreeMap<>(plan.getLabelsMap()).forEach((key, value) -> lines.add("label: " + key + "=" + value));
        lines.add("created: " + created(plan));
        lines.add("state: " + state(plan));
        if (plan.getPinned()) {
            lines.add("pinned: yes");
        }
        if (plan.hasProgress()) {
            lines.add("progress: " + plan.getProgress().getStage() + ", "
                    + (int) (100 * plan.getProgress().getFraction()) + " %");
        }
        if (plan.hasFailure()) {
            lines.add("failure: " + plan.getFailure().getMessage());
        }
        if (plan.hasHeader()) {
            StreamHeader header = plan.getHeader();
            lines.add("ticks: " + header.getTickCount());
            lines.add("period: " + header.getPeriodS() + " s");
            lines.add(String.format(Locale.ROOT, "duration: %.3f s", header.getDurationS()));
            lines.add("length: " + Figures.length(header.getFitReport()) + Figures.rotaryTravel(header.getFitReport()));
            lines.add("blocks: " + header.getFitReport().getBlockCount());
            lines.add("fluctuation bound: "
                    + Figures.percent(header.getFitReport().getFluctuationBound()));
            SmoothingText.of(header.getFitReport()).ifPresent(lines::add);
            RestartText.of(header.getFitReport()).ifPresent(lines::add);
            lines.addAll(live(header));
            header.getWarningsList().forEach(warning -> lines.add("warning: " + warning));
        }
        // An older server does not tell it.
        if (plan.getSegmentBytes() > 0) {
            lines.add("segment bytes: " + plan.getSegmentBytes());
        }
        if (plan.hasJobSummary()) {
            lines.addAll(job(plan.getJobSummary()));
        }
        return lines.stream().map(PlanText::plain).collect(Collectors.joining("\n"));
    }

    private static List<String> live(StreamHeader header) {
        if (!header.hasEventTotals()) {
            return List.of("events: not recorded by the release that computed it", "override: none");
        }
        LiveControl control = header.getLiveControl();
        return List.of(
                EventText.totals(header.getEventTotals()),
                header.hasLiveControl()
                        ? "override: 0 to " + Numbers.percent(control.getMaxOverride()) + "; a hold uses at most "
                                + control.getBrakingTickCount() + " ticks of the plan"
                        : "override: none, since it has no machine");
    }

    /** Options are given by their names in the API, whose units are mm and s. */
    private static List<String> job(JobSummary job) {
        TextFormat.Printer fields =
                TextFormat.printer().emittingSingleLine(true).escapingNonAscii(false);
        List<String> lines = new ArrayList<>();
        if (!job.getFileName().isEmpty()) {
            lines.add("file: " + job.getFileName());
        }
        if (job.hasConstantFeedMmPerS()) {
            lines.add("feed: " + job.getConstantFeedMmPerS() + " mm/s");
        }
        if (job.hasFromLine()) {
            lines.add("from line: " + job.getFromLine());
        }
        if (job.hasMaxOverride()) {
            lines.add("max override: " + Numbers.percent(job.getMaxOverride()));
        }
        if (!job.getMachineName().isEmpty()) {
            lines.add("machine name: " + job.getMachineName());
        }
        if (job.hasMachine()) {
            lines.add("machine: " + fields.printToString(job.getMachine()));
        }
        lines.add("fit options: " + fields.printToString(job.getFitOptions()));
        if (job.getReadOptions().getSerializedSize() > 0) {
            lines.add("read options: " + fields.printToString(job.getReadOptions()));
        }
        return lines;
    }

    private static String state(Plan plan) {
        return plan.getState().name().replace("PLAN_STATE_", "").toLowerCase(Locale.ROOT);
    }

    private static Instant created(Plan plan) {
        return Instant.ofEpochSecond(plan.getCreateTime().getSeconds());
    }

    /** Other users' text must not steer the terminal or start a line. */
    static String plain(String text) {
        return CONTROL.matcher(text).replaceAll("?").stripTrailing();
    }
}
