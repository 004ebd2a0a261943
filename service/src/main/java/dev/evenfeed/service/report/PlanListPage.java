package dev.evenfeed.service.report;

import static dev.evenfeed.service.report.Wording.digits;

import dev.evenfeed.api.MachineMapper;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.v1.ListPlansResponse;
import dev.evenfeed.v1.Plan;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;

/** The page that lists a server's plans, and the one that says why there is no page. */
@Internal
public final class PlanListPage {
    private static final int SHORT_ID = 12;

    record Row(
            String id,
            String shortId,
            String name,
            String state,
            String failure,
            boolean pinned,
            String duration,
            String size,
            String machineName,
            String machine,
            String smoothing,
            String created,
            List<String> labels) {}

    private PlanListPage() {}

    /** With the search that the page answers, which may be empty. */
    public static String render(ListPlansResponse page, String query) {
        List<Row> rows = page.getPlansList().stream().map(PlanListPage::row).toList();
        return Templates.fill(
                "plans",
                Map.of(
                        "title",
                        "Plans",
                        "plans",
                        rows,
                        "query",
                        query,
                        "encodedQuery",
                        URLEncoder.encode(query, StandardCharsets.UTF_8),
                        "next",
                        page.getNextPageToken()));
    }

    public static String refusal(String reason) {
        return Templates.fill("refusal", Map.of("title", "Nothing to show", "reason", reason));
    }

    /** Finds the plans that have every word of a query, in any case, in their id, names, state, machine, date or labels. */
    public static Predicate<Plan> search(String query) {
        List<String> words = List.of(query.toLowerCase(Locale.ROOT).strip().split("\\s+", -1));
        return plan -> {
            Row row = row(plan);
            String text = String.join(
                            "\n",
                            row.name,
                            plan.getJobSummary().getFileName(),
                            row.state,
                            row.pinned ? "pinned" : "",
                            row.machineName,
                            row.machine,
                            row.created,
                            String.join("\n", row.labels))
                    .toLowerCase(Locale.ROOT);
            return words.stream()
                    .allMatch(word -> text.contains(word) || plan.getId().startsWith(word));
        };
    }

    private static Row row(Plan plan) {
        boolean isReady = plan.getTickCount() > 0;
        return new Row(
                plan.getId(),
                plan.getId().substring(0, Math.min(SHORT_ID, plan.getId().length())),
                plan.getDisplayName().isEmpty() ? plan.getJobSummary().getFileName() : plan.getDisplayName(),
                plan.getState().name().replace("PLAN_STATE_", "").toLowerCase(Locale.ROOT),
                plan.getFailure().getMessage(),
                plan.getPinned(),
                isReady ? Wording.clock(plan.getDurationS(), plan.getDurationS()) : "",
                isReady ? size(plan.getSegmentBytes()) : "",
                plan.getJobSummary().getMachineName(),
                plan.getJobSummary().hasMachine() ? machine(plan) : "",
                smoothing(plan),
                Instant.ofEpochSecond(plan.getCreateTime().getSeconds()).toString(),
                plan.getLabelsMap().entrySet().stream()
                        .map(label -> label.getKey() + "=" + label.getValue())
                        .sorted()
                        .toList());
    }

    private static String machine(Plan plan) {
        try {
            return JobFacts.brief(MachineMapper.machine(plan.getJobSummary().getMachine()));
        } catch (InvalidInputException ofAnotherRelease) {
            return "not valid in this release";
        }
    }

    private static String smoothing(Plan plan) {
        if (plan.getSmoothing().hasToleranceMm()) {
            return digits(plan.getSmoothing().getToleranceMm(), 6) + " mm";
        }
        return plan.hasSmoothing() ? "the program's" : "";
    }

    private static String size(long bytes) {
        return bytes < 1_000_000 ? digits((double) bytes / 1e3, 3) + " kB" : digits((double) bytes / 1e6, 3) + " MB";
    }
}
