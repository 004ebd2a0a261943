package dev.evenfeed.service.report;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.v1.StreamHeader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The report of one motion, as a page that loads nothing else. */
@Internal
public final class ReportPage {
    private static final String PLOTTING_LIBRARY = "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";
    private static final int LONGEST_TITLE = 256;

    /** Estimates of the heap for the thinned rows and the page's text, and for the tables of Taylor stepping. */
    private static final long PAGE_BYTES = 40L << 20;

    private static final long BYTES_PER_CONTROL_POINT = 500;

    private ReportPage() {}

    /** Plays the subject's ticks to their end. */
    public static String render(Subject subject, Work work) {
        long controlPoints = subject.fitted().blocks().stream()
                .mapToLong(block -> block.block().curve().controlPointCount())
                .sum();
        work.reserve(PAGE_BYTES + BYTES_PER_CONTROL_POINT * controlPoints);
        StreamHeader header = subject.header();
        MotionCharts motion = MotionCharts.read(subject, work);
        List<Chart> charts = new ArrayList<>(motion.charts());
        subject.profile().ifPresent(profile -> {
            // Each block's ruler is dropped before the next is made.
            MapCharts maps = new MapCharts(subject.fitted(), work.reservingFrom(bytes -> {}));
            charts.add(maps.fluctuation(
                    profile,
                    Period.ofSeconds(header.getPeriodS()),
                    header.getFitReport().getTolerance()));
            charts.add(maps.map());
        });
        return Templates.fill(
                "report",
                Map.of(
                        "title", subject.title().isBlank() ? "Toolpath" : Summary.cut(subject.title(), LONGEST_TITLE),
                        "figures", Summary.figures(header),
                        "warnings", Summary.warnings(header),
                        "planned", header.hasPlanningReport(),
                        "uses", Summary.uses(header),
                        "charts", charts,
                        "data", PlotData.of(subject, motion.sketch, charts),
                        "library", Templates.resource(PLOTTING_LIBRARY),
                        "script", Templates.resource("report.js")));
    }
}
