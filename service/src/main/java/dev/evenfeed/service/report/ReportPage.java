package dev.evenfeed.service.report;

import static dev.evenfeed.service.report.Wording.cut;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Work;
import dev.evenfeed.v1.ToleranceOutcome;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The report of one motion, as a page that loads nothing else. */
@Internal
public final class ReportPage {
    private static final String PLOTTING_LIBRARY = "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";
    private static final List<String> SCRIPTS = List.of("drawing.js", "charts.js", "toolpath.js", "report.js");
    private static final int LONGEST_TITLE = 256;

    /** An estimate of the heap for the thinned path and the page's text. */
    private static final long PAGE_BYTES = 40L << 20;

    private ReportPage() {}

    /** With a table of the same job under the {@code compared} tolerances of smoothing, if there are any. */
    public static String render(
            String title, String machineName, Subject subject, List<ToleranceOutcome> compared, Work work) {
        work.reserve(PAGE_BYTES);
        Findings findings = Findings.of(subject, work);
        Summary summary = new Summary(subject, findings);
        TimeTables tables = new TimeTables(subject, findings);
        Map<String, Object> values = new HashMap<>();
        values.put("title", title.isBlank() ? "Toolpath" : cut(title, LONGEST_TITLE));
        values.put("brief", JobFacts.brief(subject, cut(machineName, LONGEST_TITLE)));
        values.put("figures", summary.figures());
        values.put("warnings", summary.warnings());
        values.put("farthest", summary.farthest().stream().toList());
        values.put("farthestIndex", findings.closeUps().size() - 1);
        values.put("facts", JobFacts.all(subject));
        Map.of(
                        "causes", tables.causes(),
                        "stretches", tables.stretches(),
                        "tolerances", tables.tolerances(compared),
                        "smoothing", summary.smoothing(),
                        "tools", tables.tools(),
                        "uses", JobFacts.uses(subject))
                .forEach((name, rows) -> values.put(name, rows.isEmpty() ? List.of() : Map.of("rows", rows)));
        values.put("data", PlotData.of(subject, findings, work));
        values.put("library", Templates.resource(PLOTTING_LIBRARY));
        values.put("script", SCRIPTS.stream().map(Templates::resource).collect(Collectors.joining()));
        return Templates.fill("report", values);
    }
}
