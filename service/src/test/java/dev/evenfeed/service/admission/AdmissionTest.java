package dev.evenfeed.service.admission;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.evenfeed.service.metrics.ServiceListener;
import java.time.Duration;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class AdmissionTest {
    private final Admission admission = new Admission(
            Limits.of((name, fallback) -> name.equals(Limits.MAX_CALLS) ? 2 : fallback),
            new MemoryBudget(1 << 20),
            new ServiceListener() {});

    @Test
    void readsOverHttpTakeThePlacesOfCalls() {
        admission.enterHttp();
        admission.enterHttp();
        assertThatThrownBy(admission::enterHttp).hasMessageContaining(Limits.MAX_CALLS);

        admission.leaveHttp();
        admission.enterHttp();
    }

    @Test
    void aDrainWaitsForReadsOverHttpAndTakesNoMore() throws Exception {
        admission.enterHttp();
        FutureTask<Boolean> drain = new FutureTask<>(() -> {
            admission.drain(Duration.ofMinutes(10));
            return true;
        });
        Thread stopping = new Thread(drain);
        stopping.start();
        await().until(() -> stopping.getState() == Thread.State.TIMED_WAITING);

        assertThatThrownBy(admission::enterHttp).hasMessageContaining("shutting down");
        admission.leaveHttp();
        assertThat(drain.get(1, TimeUnit.MINUTES)).isTrue();
    }
}
