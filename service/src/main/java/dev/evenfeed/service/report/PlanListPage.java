package dev.evenfeed.service.report;

import dev.evenfeed.core.Internal;
import dev.evenfeed.v1.ListPlansResponse;
import dev.evenfeed.v1.Plan;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;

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
            String ticks,
            String created,
            List<String> labels) {}

    private PlanListPage() {}

    public static String render(ListPlansResponse page) {
        List<Row> rows = page.getPlansList().stream().map(PlanListPage::row).toList();
        return Templates.fill("plans", Map.of("title", "Plans", "plans", rows, "next", page.getNextPageToken()));
    }

    public static String refusal(String reason) {
        return Templates.fill("refusal", Map.of("title", "Nothing to show", "reason", reason));
    }

    private static Row row(Plan plan) {
        return new Row(
                plan.getId(),
                plan.getId().substring(0, Math.min(SHORT_ID, plan.getId().length())),
                plan.getDisplayName(),
                plan.getState().name().replace("PLAN_STATE_", "").toLowerCase(Locale.ROOT),
                plan.getFailure().getMessage(),
                plan.getTickCount() == 0 ? "" : String.format(Locale.ROOT, "%,d", plan.getTickCount()),
                Instant.ofEpochSecond(plan.getCreateTime().getSeconds()).toString(),
                plan.getLabelsMap().entrySet().stream()
                        .map(label -> label.getKey() + "=" + label.getValue())
                        .sorted()
                        .toList());
    }
}
