package dev.evenfeed.service;

import static dev.evenfeed.service.Requests.circle;
import static dev.evenfeed.service.Requests.constant;
import static dev.evenfeed.service.Requests.ellipse;
import static dev.evenfeed.service.Requests.job;
import static dev.evenfeed.service.Requests.line;
import static dev.evenfeed.service.Requests.list;
import static dev.evenfeed.service.Requests.overDistance;
import static dev.evenfeed.service.Requests.overTime;
import static dev.evenfeed.service.Requests.programmed;
import static dev.evenfeed.service.Requests.repeated;
import static dev.evenfeed.service.Requests.stream;
import static dev.evenfeed.service.SharedServer.CLIENT;
import static dev.evenfeed.service.SharedServer.drain;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.evenfeed.api.PointStream;
import dev.evenfeed.v1.Curve;
import dev.evenfeed.v1.Feed;
import dev.evenfeed.v1.FitOptions;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.PointBatch;
import dev.evenfeed.v1.StreamPointsRequest;
import dev.evenfeed.v1.StreamSummary;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class StreamPointsTest {
    @Test
    void pointsGoEvenlyRoundACircle() {
        double radius = 10;
        double lengthMm = 2 * Math.PI * radius;
        double stepMm = 0.025;
        try (PointStream stream =
                CLIENT.streamPoints(stream(job(circle(radius)), constant(25)).build())) {
            List<PointBatch> batches = drain(stream);
            List<Double> s = column(batches, PointBatch::getDistancesMmList);
            List<Double> x = column(batches, PointBatch::getXMmList);
            List<Double> y = column(batches, PointBatch::getYMmList);

            assertThat(s).hasSize((int) Math.ceil(lengthMm / stepMm) + 1);
            assertThat(stream.header().getTickCount()).isEqualTo(s.size());
            assertThat(stream.header().getPeriodS()).isEqualTo(0.001);
            assertThat(stream.header().getDurationS()).isCloseTo(lengthMm / 25, within(1e-8));
            assertThat(batches).extracting(PointBatch::getFirstTick).containsExactly(0L, 1024L, 2048L);
            assertThat(column(batches, PointBatch::getADegList)).isEmpty();
            double worstStep = 0;
            for (int i = 1; i < s.size() - 1; i++) {
                assertThat(s.get(i)).isCloseTo(i * stepMm, within(1e-9));
                assertThat(Math.hypot(x.get(i), y.get(i))).isCloseTo(radius, within(1e-9));
                double chord = Math.hypot(x.get(i) - x.get(i - 1), y.get(i) - y.get(i - 1));
                worstStep = Math.max(worstStep, Math.abs(chord / stepMm - 1));
            }
            assertThat(worstStep).isLessThan(5e-4);
            assertThat(x.get(s.size() - 1)).isCloseTo(radius, within(1e-9));
            assertThat(y.get(s.size() - 1)).isCloseTo(0, within(1e-9));

            StreamSummary summary = stream.summary();
            assertThat(summary.getPointCount()).isEqualTo(s.size());
            assertThat(summary.getPathFluctuation().getMax())
                    .isCloseTo(worstStep, withinPercentage(20))
                    .isLessThanOrEqualTo(stream.header().getFitReport().getFluctuationBound());
            assertThat(summary.getChordFluctuation().getMax()).isCloseTo(worstStep, withinPercentage(20));
            assertThat(summary.getPathFluctuation().getRms())
                    .isPositive()
                    .isLessThan(summary.getPathFluctuation().getMax());
        }
    }

    @Test
    void chordFluctuationShowsWhatCurvatureAdds() {
        Job.Builder job = job(circle(1)).setFitOptions(FitOptions.newBuilder().setTolerance(1e-6));
        double angle = 2 * Math.PI / 20;
        try (PointStream stream =
                CLIENT.streamPoints(stream(job, constant(1000 * angle)).build())) {
            drain(stream);

            assertThat(stream.summary().getChordFluctuation().getMax())
                    .isCloseTo(1 - Math.sin(angle / 2) / (angle / 2), within(2e-6));
            assertThat(stream.summary().getPathFluctuation().getMax()).isLessThanOrEqualTo(1e-6);
        }
    }

    @Test
    void pointsDependNeitherOnTheFirstTickNorOnTheBatchSize() {
        StreamPointsRequest.Builder request = stream(job(ellipse(8, 3)), constant(25));
        List<Double> all = column(batches(request), PointBatch::getXMmList);

        List<PointBatch> tail = batches(request.setFromTick(333).setBatchSize(7));

        assertThat(tail.get(0).getFirstTick()).isEqualTo(333);
        assertThat(tail.get(0).getXMmCount()).isEqualTo(7);
        assertThat(column(tail, PointBatch::getXMmList)).isEqualTo(all.subList(333, all.size()));
        assertThat(batches(request.setFromTick(all.size()))).isEmpty();
    }

    @Test
    void programmedFeedsFollowTheirBlocks() {
        Job.Builder job = job(line(0, 10), line(10, 30));
        job.getToolpathBuilder().getBlocksBuilder(0).setFeedMmPerS(10);
        job.getToolpathBuilder().getBlocksBuilder(1).setRapid(true);

        PointBatch batch =
                batches(stream(job, programmed(100)).setPeriodS(0.15)).get(0);

        assertThat(batch.getXMm(6)).isCloseTo(9, within(1e-9));
        assertThat(batch.getXMm(7)).isCloseTo(15, within(1e-9));
        assertThat(batch.getFeedsMmPerSList().subList(6, 8)).containsExactly(10.0, 100.0);
        assertThat(batch.getBlockIndexesList().subList(6, 8)).containsExactly(0, 1);
    }

    @Test
    void bothTablesGiveConstantAcceleration() {
        for (Feed feed : List.of(overDistance(list(0, 16), list(0, 8)), overTime(list(0, 4), list(0, 8)))) {
            PointBatch batch =
                    batches(stream(job(line(0, 16)), feed).setPeriodS(1)).get(0);

            assertThat(batch.getXMmCount()).isEqualTo(5);
            for (int t = 0; t <= 4; t++) {
                assertThat(batch.getXMm(t)).isCloseTo(t * t, within(1e-9));
                assertThat(batch.getFeedsMmPerS(t)).isCloseTo(2 * t, within(1e-9));
            }
        }
    }

    @Test
    void messagesStayUnderOneMebibyte() {
        Curve.Builder sixAxes = line(0, 0)
                .setDimension(6)
                .clearControlPoints()
                .addAllControlPoints(list(0, 0, 0, 0, 0, 0, 20, 0, 0, 30, 60, 90));
        Job.Builder job = repeated(line(0, 0), 40_000);
        job.getToolpathBuilder().addBlocksBuilder().setCurve(sixAxes);
        StreamPointsRequest request =
                stream(job, constant(1)).setBatchSize(Integer.MAX_VALUE).build();

        try (PointStream stream = CLIENT.streamPoints(request)) {
            List<PointBatch> batches = drain(stream);

            assertThat(stream.header().getHasRotaryAxes()).isTrue();
            assertThat(stream.header().getWarningsList()).isNotEmpty();
            assertThat(stream.header().getSerializedSize()).isLessThan(1_000_000);
            assertThat(batches).hasSize(3).allMatch(batch -> batch.getSerializedSize() < 1_000_000);
            assertThat(batches.get(0).getADeg(2000)).isCloseTo(3, within(1e-9));
            assertThat(batches.get(0).getBDeg(2000)).isCloseTo(6, within(1e-9));
            assertThat(batches.get(0).getCDeg(2000)).isCloseTo(9, within(1e-9));
        }
    }

    private static List<PointBatch> batches(StreamPointsRequest.Builder request) {
        try (PointStream stream = CLIENT.streamPoints(request.build())) {
            return drain(stream);
        }
    }

    private static List<Double> column(List<PointBatch> batches, Function<PointBatch, List<Double>> column) {
        return batches.stream().map(column).flatMap(List::stream).toList();
    }
}
