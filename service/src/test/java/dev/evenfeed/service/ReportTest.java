package dev.evenfeed.service;

import static dev.evenfeed.service.Requests.circle;
import static dev.evenfeed.service.Requests.constant;
import static dev.evenfeed.service.Requests.job;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.jobs.JobRunner;
import dev.evenfeed.service.metrics.ServiceListener;
import dev.evenfeed.service.report.ReportPage;
import dev.evenfeed.service.report.Subject;
import dev.evenfeed.v1.Feed;
import dev.evenfeed.v1.Job;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The numbers behind a report's charts. */
class ReportTest {
    private static final JobRunner JOBS = new JobRunner(Limits.defaults(), new ServiceListener() {});

    @Test
    void aCircleHasItsCentripetalAccelerationAndJerk() {
        String page = page(job(circle(10)), constant(50));

        // 20 pi mm in 1,257 periods, of which the last is not full.
        assertThat(page).contains("<strong>2,999 mm/min</strong>");
        assertThat(chartIds(page))
                .as("an even feed has no chart")
                .containsExactly("acceleration", "jerk", "fluctuation", "map");
        // v^2 / r, and a map's own ripple on top of it and of v^3 / r^2.
        assertThat(values(page, "acceleration", "X").getMax()).isCloseTo(250, within(5.0));
        assertThat(values(page, "acceleration", "Y").getMin()).isCloseTo(-250, within(5.0));
        assertThat(values(page, "jerk", "X").getMax()).isGreaterThan(1200);
        assertThat(values(page, "fluctuation", "Evenfeed").getMax())
                .isPositive()
                .isLessThanOrEqualTo(values(page, "fluctuation", "Proven bound").getMax());
        assertThat(values(page, "fluctuation", "Taylor, 1st order").getMax()).isGreaterThan(0.05);
    }

    @Test
    void aMillionTicksOfManyBlocksStayUnderFiveMegabytes() {
        String page = page(Requests.repeated(circle(1), 3200), constant(20));

        assertThat(page).contains("1,005,311 ticks");
        assertThat(page.length()).isLessThan(5_000_000);
    }

    @Test
    void aSmoothedPathNamesTheLineOfEachPoint() {
        // Line n + 2 runs from x = n - 1 to n.
        StringBuilder program = new StringBuilder("G21\nF600\n");
        for (int x = 1; x <= 40; x++) {
            program.append("G1 X").append(x).append(" Y").append(x * x / 100.0).append("\n");
        }
        Job.Builder job = Job.newBuilder();
        job.getProgramBuilder().setContent(ByteString.copyFromUtf8(program.toString()));
        job.getSmoothingBuilder().setToleranceMm(0.01);
        String page = page(job, constant(50));

        assertThat(page).contains("Proven deviation");
        JsonNode path = data(page).get("whole").get("path");
        assertThat(path.get("lines")).hasSizeGreaterThan(100);
        double xMm = 0;
        int line = 0;
        int block = 0;
        for (int point = 0; point < path.get("lines").size(); point++) {
            xMm += path.get("points").get(0).get(point).asInt()
                    * path.get("grainMm").asDouble();
            line += path.get("lines").get(point).asInt();
            block += path.get("blocks").get(point).asInt();
            assertThat(xMm).isCloseTo(line - 2.5, within(0.51));
            assertThat(block).isEqualTo(line - 3);
        }
        assertThat(path.get("programmed").get(0).get(0))
                .as("the programmed vertices")
                .hasSize(41);
    }

    @Test
    void aStraightLineHasNoChart() {
        assertThat(chartIds(page(job(Requests.line(0, 10)), constant(50)))).isEmpty();
    }

    @Test
    void anInchProgramHasItsFeedsInInches() {
        Job.Builder job = Job.newBuilder();
        job.getProgramBuilder().setContent(ByteString.copyFromUtf8("G20 G0 X0 Y0\nG1 X1 F60\nX2 F30\n"));
        String page = page(job, Requests.programmed(100));

        assertThat(page).contains("<strong>40 in/min</strong>", "<strong>2 in</strong>");
        assertThat(values(page, "feed", "Feed").getMax()).isEqualTo(60);
    }

    static JsonNode data(String page) {
        int start = page.indexOf('>', page.indexOf("<script id=\"data\"")) + 1;
        return JsonMapper.shared().readTree(page.substring(start, page.indexOf("</script>", start)));
    }

    static List<String> chartIds(String page) {
        return data(page)
                .get("whole")
                .get("charts")
                .valueStream()
                .map(chart -> chart.get("id").asString())
                .toList();
    }

    private static String page(Job.Builder job, Feed feed) {
        Subject subject = Subject.ofJob(JOBS, JOBS.admit(job.build(), feed, Period.ofSeconds(0.001)), Work.serial());
        return ReportPage.render("", "", subject, List.of(), Work.serial());
    }

    static DoubleSummaryStatistics values(String page, String chartId, String seriesName) {
        DoubleSummaryStatistics values = data(page)
                .get("whole")
                .get("charts")
                .valueStream()
                .filter(chart -> chart.get("id").asString().equals(chartId))
                .flatMap(chart -> chart.get("series").valueStream())
                .filter(series -> series.get("name").asString().equals(seriesName))
                .flatMap(series -> Stream.of("values", "least", "most")
                        .flatMap(column -> series.path(column).valueStream()))
                .filter(JsonNode::isNumber)
                .mapToDouble(JsonNode::asDouble)
                .summaryStatistics();
        assertThat(values.getCount()).as(seriesName).isPositive();
        return values;
    }
}
