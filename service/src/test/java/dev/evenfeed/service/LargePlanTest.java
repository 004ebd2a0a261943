package dev.evenfeed.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.evenfeed.api.EvenfeedClient;
import dev.evenfeed.api.Upload;
import dev.evenfeed.service.jobs.PartedJob;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.Plan;
import dev.evenfeed.v1.RenderReportRequest;
import dev.evenfeed.v1.StreamPointsResponse;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

/** Plans of large programs, as a client sees them. */
class LargePlanTest extends PlanServer {
    private static CreatePlanRequest.Builder padded(String program, String padding) {
        Job.Builder job = Job.newBuilder();
        job.getProgramBuilder()
                .setContent(
                        ByteString.copyFromUtf8(program + padding.repeat(PartedJob.LEAST_BYTES / padding.length())));
        return request(job, 10);
    }

    @Test
    void aPlanInPartsCountsOnceAndHasItsPage() throws Exception {
        String count = "evenfeed_plan_computation_seconds_count{outcome=\"ready\"}";
        double before = metric(count);
        CreatePlanRequest.Builder request = padded("G21 G0 X0 Y0\nG1 X20 F600\n", "(a long comment)\n");
        Plan plan = get(ready(request));

        assertThat(plan.getDurationS()).isBetween(2.0, 2.001);
        assertThat(database.count("plans WHERE job_part_count = 1 AND id = '" + plan.getId() + "'"))
                .isOne();
        assertThat(database.count("plan_requests WHERE length(content) > 1000")).isZero();
        assertThat(plans().createPlan(request.build()).getAlreadyExisted()).isTrue();
        assertThat(metric(count)).isEqualTo(before + 1);
        assertThat(metric("evenfeed_plans_active")).isZero();

        assertThat(page(plan.getId())).contains("<strong>0:00:02.00</strong>", "G1 X20 F600");
    }

    @Test
    void aPlanOfSeveralPartsHasThePointsAndThePageOfTheInlineJob() throws Exception {
        StringBuilder text = new StringBuilder("G21 G90 G0 X0 Y0\nG1\n");
        for (int line = 1; line <= 36_000; line++) {
            text.append(String.format(Locale.ROOT, "X%.4f Y%.4f\n", line / 10.0, Math.sin(line / 500.0)));
        }
        Job.Builder job = Job.newBuilder();
        job.getProgramBuilder().setContent(ByteString.copyFromUtf8(text.toString()));
        job.getSmoothingBuilder().setToleranceMm(0.01);
        String id = ready(request(job, 500));

        assertThat(database.count("plans WHERE job_part_count > 1 AND id = '" + id + "'"))
                .isOne();
        assertThat(yMm(read(pointsOf(id))))
                .hasSizeGreaterThan(7200)
                .isEqualTo(yMm(read(Requests.stream(job, Requests.constant(500)))));

        var report = RenderReportRequest.newBuilder().setFeed(Requests.constant(500));
        report.getJobBuilder().setSmoothing(job.getSmoothing());
        try (EvenfeedClient client = EvenfeedClient.forChannel(channel)) {
            String uploaded = client.uploadAndRenderReport(
                            report.build(),
                            Upload.of(job.getProgram().getContent().newInput()))
                    .getHtml()
                    .toStringUtf8();
            assertThat(ReportTest.data(uploaded)).isEqualTo(ReportTest.data(page(id)));
            assertThat(ReportTest.values(uploaded, "deviation", "Deviation").getMax())
                    .isPositive()
                    .isLessThanOrEqualTo(0.01);
        }
    }

    private String page(String id) throws Exception {
        URI page = URI.create("http://127.0.0.1:" + httpPort() + "/plans/" + id);
        HttpResponse<String> answer = HttpClient.newHttpClient()
                .send(HttpRequest.newBuilder(page).build(), HttpResponse.BodyHandlers.ofString());
        assertThat(answer.statusCode()).isEqualTo(200);
        return answer.body();
    }

    private static List<Double> yMm(List<StreamPointsResponse> responses) {
        return responses.stream()
                .flatMap(response -> response.getBatch().getYMmList().stream())
                .toList();
    }

    @Test
    void aLargeFileThatCannotBeSplitIsComputedWhole() {
        String drawing = "0\nSECTION\n2\nENTITIES\n0\nLINE\n10\n0\n20\n0\n11\n20\n21\n0\n0\nENDSEC\n0\nEOF\n";
        Plan plan = get(ready(padded(drawing, "999\na long comment\n")));

        assertThat(plan.getDurationS()).isBetween(2.0, 2.001);
        assertThat(database.count(
                        "plans WHERE program_bytes > 0 AND job_part_count IS NULL AND id = '" + plan.getId() + "'"))
                .isOne();
    }

    @Test
    void aFaultInTheTextFailsThePlanWithItsLine() {
        Plan plan = finished(create(padded("G21 G0 X0 Y0\nG2 X20 R1 F600\n", "(a long comment)\n")));

        assertThat(plan.getFailure().getMessage()).contains("line 2");
    }
}
