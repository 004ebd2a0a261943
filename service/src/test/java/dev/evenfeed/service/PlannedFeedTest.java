package dev.evenfeed.service;

import static dev.evenfeed.service.Requests.circle;
import static dev.evenfeed.service.Requests.job;
import static dev.evenfeed.service.Requests.line;
import static dev.evenfeed.service.Requests.list;
import static dev.evenfeed.service.Requests.stream;
import static dev.evenfeed.service.SharedServer.CLIENT;
import static dev.evenfeed.service.SharedServer.drain;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.evenfeed.api.EvenfeedClient;
import dev.evenfeed.api.EvenfeedException;
import dev.evenfeed.api.PointStream;
import dev.evenfeed.v1.Axis;
import dev.evenfeed.v1.AxisLimits;
import dev.evenfeed.v1.CompareMethodsRequest;
import dev.evenfeed.v1.Feed;
import dev.evenfeed.v1.LimitKind;
import dev.evenfeed.v1.PlannedFeed;
import dev.evenfeed.v1.PlanningReport;
import dev.evenfeed.v1.StreamHeader;
import dev.evenfeed.v1.StreamPointsRequest;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class PlannedFeedTest {
    private static final double[] LIMITS = {500, 2000, 50_000};

    @Test
    void aLineTakesTheTimeOfItsSCurveAndKeepsTheLimitsOnItsPoints() {
        try (PointStream points = CLIENT.streamPoints(alongLine(planned -> {}).build())) {
            PlanningReport report = points.header().getPlanningReport();
            List<Double> x = drain(points).stream()
                    .flatMap(batch -> batch.getXMmList().stream())
                    .toList();

            // L / v + v / a + a / j
            assertThat(report.getCycleTimeS()).isBetween(1.088, 1.09 * 1.05);
            assertThat(report.getStopCount()).isZero();
            assertThat(x)
                    .hasSize((int) Math.round(report.getCycleTimeS() * 1000) + 1)
                    .endsWith(100.0);
            double[] values = new double[x.size() + 6];
            for (int i = 0; i < values.length; i++) {
                values[i] = x.get(Math.max(0, Math.min(x.size() - 1, i - 3)));
            }
            var kinds = List.of(
                    LimitKind.LIMIT_KIND_VELOCITY, LimitKind.LIMIT_KIND_ACCELERATION, LimitKind.LIMIT_KIND_JERK);
            for (int order = 0; order < 3; order++) {
                double peak = 0;
                for (int i = 0; i < values.length - order - 1; i++) {
                    values[i] = (values[i + 1] - values[i]) * 1000;
                    peak = Math.max(peak, Math.abs(values[i]) / LIMITS[order]);
                }
                LimitKind kind = kinds.get(order);
                var use = report.getLimitUsesList().stream()
                        .filter(each -> each.getKind() == kind && each.getAxis() == Axis.AXIS_X)
                        .findFirst()
                        .orElseThrow();
                assertThat(peak).isLessThan(1.001).isBetween(use.getPeak() - 1e-6, use.getPeak() + 1e-6);
            }
            assertThat(report.getBindingsList())
                    .anyMatch(binding -> binding.getKind() == LimitKind.LIMIT_KIND_FEED
                            && binding.getFromMm() < 10
                            && binding.getToMm() > 90);
        }
    }

    @Test
    void theReportComesWithoutPointsAndTheFitIsTightened() throws Exception {
        var request = stream(
                        job(circle(10)),
                        feed(planned -> planned.getMachineBuilder().setMaxChordFluctuation(4e-4)))
                .setHeaderOnly(true);
        try (PointStream points = CLIENT.streamPoints(request.build())) {
            StreamHeader header = points.header();

            assertThat(header.getFitReport().getTolerance()).isLessThanOrEqualTo(1e-4);
            assertThat(header.getPlanningReport().getLimitUsesList())
                    .anyMatch(use -> use.getKind() == LimitKind.LIMIT_KIND_CHORD_FLUCTUATION);
            assertThat(drain(points)).isEmpty();
            assertThat(points.summary().getPointCount()).isZero();
        }
        URI metrics = URI.create("http://127.0.0.1:" + SharedServer.SERVER.httpPort() + "/actuator/prometheus");
        assertThat(HttpClient.newHttpClient()
                        .send(HttpRequest.newBuilder(metrics).build(), HttpResponse.BodyHandlers.ofString())
                        .body())
                .containsPattern("evenfeed_planning_seconds_count [1-9]");
    }

    @Test
    void aComparisonPlaysThePlannedFeed() {
        var comparison = CLIENT.compareMethods(CompareMethodsRequest.newBuilder()
                .setJob(job(line(0, 100)))
                .setFeed(feed(planned -> {}))
                .build());

        assertThat(comparison.getTickCount())
                .isBetween(1089L, 1145L)
                .isEqualTo(Math.round(comparison.getPlanningReport().getCycleTimeS() * 1000) + 1);
    }

    @Test
    void refusalsNameFieldsOfTheRequest() {
        assertThat(refusedField(PlannedFeed.Builder::clearMachine)).isEqualTo("feed.planned.machine");
        assertThat(refusedField(PlannedFeed.Builder::clearCeiling)).isEqualTo("feed.planned");
        assertThat(refusedField(planned -> planned.getMachineBuilder().clearChordErrorMm()))
                .isEqualTo("feed.planned.machine.chord_error_mm");
        assertThat(refusedField(
                        planned -> planned.getMachineBuilder().getAxesBuilder().clearX()))
                .isEqualTo("feed.planned.machine.axes.x");
        assertThat(refusedField(planned -> planned.getMachineBuilder()
                        .getAxesBuilder()
                        .getYBuilder()
                        .clearMaxJerk()))
                .isEqualTo("feed.planned.machine.axes.y.max_jerk");
        assertThat(refusedField(planned -> planned.getMachineBuilder().setMaxTangentialJerk(Double.NaN)))
                .isEqualTo("feed.planned.machine.max_tangential_jerk");
        assertThat(refusedField(planned -> planned.getConstantBuilder().setFeedMmPerS(0)))
                .isEqualTo("feed.planned.constant.feed_mm_per_s");
        assertThat(refusedField(planned -> planned.getDistanceTableBuilder()
                        .addAllDistancesMm(list(0, 5))
                        .addAllFeedsMmPerS(list(9, 9))))
                .startsWith("feed.planned.distance_table");
    }

    @Test
    void thePlannedTicksAreLimitedByASetting() throws InterruptedException {
        String setting = "evenfeed.limits.max-planned-ticks";
        EvenfeedServer server = EvenfeedServer.start(
                Map.of(EvenfeedServer.GRPC_PORT, "0", EvenfeedServer.HTTP_PORT, "0", setting, "500"));
        try (server;
                EvenfeedClient client = EvenfeedClient.forTarget("127.0.0.1:" + server.grpcPort())) {
            EvenfeedException refusal = catchThrowableOfType(
                    EvenfeedException.class,
                    () -> client.streamPoints(alongLine(planned -> {}).build()));

            assertThat(refusal.reason()).contains("LIMIT_EXCEEDED");
            assertThat(refusal).hasMessageContainingAll("500", setting);
        }
        server.awaitShutdown();
    }

    private static String refusedField(Consumer<PlannedFeed.Builder> change) {
        return catchThrowableOfType(
                        EvenfeedException.class,
                        () -> CLIENT.streamPoints(alongLine(change).build()))
                .fieldViolations()
                .get(0)
                .getField();
    }

    private static StreamPointsRequest.Builder alongLine(Consumer<PlannedFeed.Builder> change) {
        return stream(job(line(0, 100)), feed(change));
    }

    private static Feed feed(Consumer<PlannedFeed.Builder> change) {
        AxisLimits axis = AxisLimits.newBuilder()
                .setMaxVelocity(LIMITS[0])
                .setMaxAcceleration(LIMITS[1])
                .setMaxJerk(LIMITS[2])
                .build();
        PlannedFeed.Builder planned = PlannedFeed.newBuilder();
        planned.getConstantBuilder().setFeedMmPerS(100);
        planned.getMachineBuilder()
                .setChordErrorMm(0.001)
                .getAxesBuilder()
                .setX(axis)
                .setY(axis);
        change.accept(planned);
        return Feed.newBuilder().setPlanned(planned).build();
    }
}
