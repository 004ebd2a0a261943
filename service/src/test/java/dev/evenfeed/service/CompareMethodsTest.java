package dev.evenfeed.service;

import static dev.evenfeed.service.Requests.circle;
import static dev.evenfeed.service.Requests.constant;
import static dev.evenfeed.service.Requests.job;
import static dev.evenfeed.service.Requests.line;
import static dev.evenfeed.service.SharedServer.CLIENT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import com.google.rpc.BadRequest.FieldViolation;
import dev.evenfeed.api.EvenfeedException;
import dev.evenfeed.v1.CompareMethodsRequest;
import dev.evenfeed.v1.CompareMethodsResponse;
import dev.evenfeed.v1.MethodMeasurement;
import dev.evenfeed.v1.MethodResult;
import org.junit.jupiter.api.Test;

class CompareMethodsTest {
    @Test
    void measuresEveryMethodAtTheJobsTolerance() {
        CompareMethodsRequest.Builder request = CompareMethodsRequest.newBuilder()
                .setJob(job(circle(1)))
                .setFeed(constant(25))
                .setPeriodS(0.004);
        request.getJobBuilder().getFitOptionsBuilder().setTolerance(1e-5);
        CompareMethodsResponse response = CLIENT.compareMethods(request.build());

        assertThat(response.getTickCount()).isEqualTo(64);
        assertThat(response.getResultsList())
                .extracting(MethodResult::getMethod)
                .containsExactly(
                        "uniform",
                        "taylor1",
                        "taylor2",
                        "predictor_corrector",
                        "hermite3",
                        "polynomial7",
                        "ofb",
                        "adaptive");
        for (MethodResult table : response.getResultsList().subList(4, 8)) {
            MethodMeasurement measured = table.getMeasurement();
            assertThat(measured.getPathFluctuation().getMax()).isLessThanOrEqualTo(1e-5);
            assertThat(measured.getChordFluctuation().getRms()).isCloseTo(0.1 * 0.1 / 24, within(1e-5));
            assertThat(measured.getMeasuredStepCount()).isEqualTo(62);
            assertThat(measured.getStoredNumberCount()).isPositive();
        }
    }

    @Test
    void namesTheFieldThatIsWrong() {
        CompareMethodsRequest.Builder request =
                CompareMethodsRequest.newBuilder().setJob(job(line(0, 1)));
        assertThat(refusalOf(request).fieldViolations())
                .extracting(FieldViolation::getField)
                .containsExactly("feed");
        assertThat(refusalOf(request.setFeed(constant(25)).setPeriodS(0)).fieldViolations())
                .extracting(FieldViolation::getField)
                .containsExactly("period_s");
    }

    @Test
    void refusesTooManyTicks() {
        EvenfeedException refusal = refusalOf(
                CompareMethodsRequest.newBuilder().setJob(job(line(0, 10_000))).setFeed(constant(1)));
        assertThat(refusal.reason()).contains("LIMIT_EXCEEDED");
        assertThat(refusal)
                .hasMessage("the toolpath has 10000001 ticks to compare at this feed and period; "
                        + "the limit is 10000000 (evenfeed.limits.max-compared-ticks)");
    }

    private static EvenfeedException refusalOf(CompareMethodsRequest.Builder request) {
        return catchThrowableOfType(EvenfeedException.class, () -> CLIENT.compareMethods(request.build()));
    }
}
