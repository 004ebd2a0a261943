package dev.evenfeed.service;

import static dev.evenfeed.service.Requests.circle;
import static dev.evenfeed.service.Requests.constant;
import static dev.evenfeed.service.Requests.ellipse;
import static dev.evenfeed.service.Requests.fit;
import static dev.evenfeed.service.Requests.job;
import static dev.evenfeed.service.Requests.line;
import static dev.evenfeed.service.Requests.list;
import static dev.evenfeed.service.Requests.overDistance;
import static dev.evenfeed.service.Requests.overTime;
import static dev.evenfeed.service.Requests.programmed;
import static dev.evenfeed.service.Requests.stream;
import static dev.evenfeed.service.SharedServer.CLIENT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import dev.evenfeed.api.EvenfeedException;
import dev.evenfeed.v1.Curve;
import dev.evenfeed.v1.Feed;
import dev.evenfeed.v1.FitOptions;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.StreamPointsRequest;
import io.grpc.Status;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each refusal names the field by its true path in the request, and gives the value and the rule. */
class BadInputTest {
    private static final String CURVE = "job.toolpath.blocks[1].curve";
    private static final double NAN = Double.NaN;
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    static Stream<Arguments> badJobs() {
        Curve.Builder broken =
                line(10, 11).clearKnots().addAllKnots(list(0, 0, 1, 1, 2, 2)).addAllControlPoints(list(12, 0, 13, 0));
        Job.Builder zeroFeed = job(line(0, 1));
        zeroFeed.getToolpathBuilder().getBlocksBuilder(0).setFeedMmPerS(0);
        Job.Builder noCurve = job(line(0, 1));
        noCurve.getToolpathBuilder().addBlocksBuilder();
        return Stream.of(
                arguments(
                        CURVE + ".knots[4]",
                        "0.2 is below",
                        "must not decrease",
                        second(circle(10).setKnots(4, 0.2))),
                arguments(
                        CURVE + ".knots",
                        "11 knots",
                        "must be 10",
                        second(circle(10).addKnots(1))),
                arguments(
                        CURVE + ".knots[3]", "NaN", "finite", second(circle(10).setKnots(3, NAN))),
                arguments(
                        CURVE + ".knots[9]",
                        "Infinity",
                        "finite",
                        second(circle(10).setKnots(9, INFINITY))),
                arguments(
                        CURVE + ".weights[2]",
                        "0 is",
                        "positive",
                        second(circle(10).setWeights(2, 0))),
                arguments(
                        CURVE + ".weights[2]",
                        "-1 is",
                        "positive",
                        second(circle(10).setWeights(2, -1))),
                arguments(
                        CURVE + ".weights[2]",
                        "NaN",
                        "finite",
                        second(circle(10).setWeights(2, NAN))),
                arguments(
                        CURVE + ".weights",
                        "8 weights",
                        "7 control points",
                        second(circle(10).addWeights(1))),
                arguments(
                        CURVE + ".control_points",
                        "NaN",
                        "finite",
                        second(circle(10).setControlPoints(5, NAN))),
                arguments(
                        CURVE + ".control_points",
                        "Infinity",
                        "finite",
                        second(circle(10).setControlPoints(5, INFINITY))),
                arguments(
                        CURVE + ".control_points",
                        "15",
                        "whole points",
                        second(circle(10).addControlPoints(1))),
                arguments(
                        CURVE + ".degree",
                        "order 17",
                        "2 to 16",
                        second(circle(10).setDegree(16))),
                arguments(
                        CURVE + ".degree",
                        "order 1",
                        "2 to 16",
                        second(circle(10).clearDegree())),
                arguments(
                        CURVE + ".dimension",
                        "0 is",
                        "2 to 6",
                        second(circle(10).clearDimension())),
                arguments(CURVE, "gap of 1 mm inside", "0.001 mm", second(broken)),
                arguments(CURVE, "gap of 0.5 mm between", "0.001 mm", second(line(10.5, 11))),
                arguments(CURVE, "missing", "needs a curve", noCurve),
                arguments("job.toolpath.blocks[0].feed_mm_per_s", "0 mm/s", "must be from", zeroFeed),
                arguments("job.toolpath.blocks", "zero length", "must move", job(line(1, 1))),
                arguments("job.toolpath", "missing", "needs a source", job()),
                arguments(
                        "job.fit_options.tolerance",
                        "0 %",
                        "0.0001 % to 5 %",
                        with(FitOptions.newBuilder().setTolerance(0))),
                arguments(
                        "job.fit_options.tolerance",
                        "6 %",
                        "0.0001 % to 5 %",
                        with(FitOptions.newBuilder().setTolerance(0.06))),
                arguments(
                        "job.fit_options.tolerance",
                        "NaN",
                        "0.0001 % to 5 %",
                        with(FitOptions.newBuilder().setTolerance(NAN))),
                arguments(
                        "job.fit_options.method",
                        "99",
                        "not a method",
                        with(FitOptions.newBuilder().setMethodValue(99))),
                arguments(
                        "job.fit_options.max_gap_mm",
                        "-1 mm",
                        "must be from",
                        with(FitOptions.newBuilder().setMaxGapMm(-1))));
    }

    @ParameterizedTest(name = "{0}: {1}")
    @MethodSource
    void badJobs(String field, String value, String rule, Job.Builder job) {
        assertRefused(() -> CLIENT.fitToolpath(fit(job)), field, value, rule);
        assertRefused(() -> CLIENT.streamPoints(stream(job, constant(25)).build()), field, value, rule);
    }

    static Stream<Arguments> badStreams() {
        Job.Builder rapid = job(line(0, 10));
        rapid.getToolpathBuilder().getBlocksBuilder(0).setRapid(true);
        return Stream.of(
                arguments("feed", "no profile", "set constant", at(Feed.getDefaultInstance())),
                arguments("feed.constant.feed_mm_per_s", "0 mm/s", "must be from", at(constant(0))),
                arguments("feed.constant.feed_mm_per_s", "-5 mm/s", "must be from", at(constant(-5))),
                arguments("feed.constant.feed_mm_per_s", "NaN", "must be from", at(constant(NAN))),
                arguments("feed.constant.feed_mm_per_s", "Infinity", "must be from", at(constant(INFINITY))),
                arguments("feed.programmed", "block 0", "no programmed feed", at(programmed())),
                arguments("feed.programmed.rapid_feed_mm_per_s", "0 mm/s", "must be from", at(programmed(0))),
                arguments(
                        "feed.programmed.rapid_feed_mm_per_s", "block 0", "must be given", stream(rapid, programmed())),
                arguments(
                        "feed.distance_table.distances_mm[2]",
                        "4 mm",
                        "must rise",
                        at(overDistance(list(0, 5, 4), list(1, 1, 1)))),
                arguments(
                        "feed.distance_table.feeds_mm_per_s[1]",
                        "-1 mm/s",
                        "must be from",
                        at(overDistance(list(0, 10), list(1, -1)))),
                arguments("feed.time_table.times_s[1]", "2 s", "must cover", at(overTime(list(0, 2), list(1, 1)))),
                arguments("period_s", "0 s", "must be from", at(constant(25)).setPeriodS(0)),
                arguments("period_s", "2 s", "must be from", at(constant(25)).setPeriodS(2)),
                arguments("period_s", "NaN", "must be from", at(constant(25)).setPeriodS(NAN)),
                arguments("from_tick", "-1", "from 0", at(constant(25)).setFromTick(-1)),
                arguments("from_tick", "9999", "401", at(constant(25)).setFromTick(9999)),
                arguments("batch_size", "0 is", "at least 1", at(constant(25)).setBatchSize(0)));
    }

    @ParameterizedTest(name = "{0}: {1}")
    @MethodSource
    void badStreams(String field, String value, String rule, StreamPointsRequest.Builder request) {
        assertRefused(() -> CLIENT.streamPoints(request.build()), field, value, rule);
    }

    @Test
    void aFitThatCannotBeProvenHasItsOwnReason() {
        // Only nine doubles lie in this range of u, far too few to step evenly round an ellipse.
        double start = 0x1p53;
        Curve.Builder curve = ellipse(10, 1);
        for (int i = 0; i < curve.getKnotsCount(); i++) {
            curve.setKnots(i, start + 16 * curve.getKnots(i));
        }

        EvenfeedException refusal =
                catchThrowableOfType(EvenfeedException.class, () -> CLIENT.fitToolpath(fit(second(curve))));

        assertThat(refusal.status().getCode()).isEqualTo(Status.Code.INVALID_ARGUMENT);
        assertThat(refusal.reason()).contains("FIT_FAILED");
        assertThat(refusal.fieldViolations().get(0).getField()).isEqualTo(CURVE);
    }

    private static Job.Builder second(Curve.Builder curve) {
        return job(line(0, 10), curve);
    }

    private static Job.Builder with(FitOptions.Builder options) {
        return job(line(0, 10)).setFitOptions(options);
    }

    private static StreamPointsRequest.Builder at(Feed feed) {
        return stream(job(line(0, 10)), feed);
    }

    private static void assertRefused(ThrowingCallable call, String field, String value, String rule) {
        EvenfeedException refusal = catchThrowableOfType(EvenfeedException.class, call);

        assertThat(refusal.status().getCode()).isEqualTo(Status.Code.INVALID_ARGUMENT);
        assertThat(refusal.reason()).contains("INVALID_INPUT");
        assertThat(refusal.getMessage())
                .startsWith(field + ": ")
                .contains(value, rule)
                .doesNotContain("Exception", "\n");
        assertThat(refusal.fieldViolations()).singleElement().satisfies(violation -> {
            assertThat(violation.getField()).isEqualTo(field);
            assertThat(violation.getDescription()).contains(value, rule);
        });
        assertIsPathInRequest(field);
    }

    private static void assertIsPathInRequest(String path) {
        Descriptor message = StreamPointsRequest.getDescriptor();
        for (String step : path.split("\\.", -1)) {
            FieldDescriptor field = message.findFieldByName(step.replaceAll("\\[\\d+]", ""));
            assertThat(field).as(step).isNotNull();
            message = field.getType() == FieldDescriptor.Type.MESSAGE ? field.getMessageType() : null;
        }
    }
}
