package dev.evenfeed.service.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evenfeed.service.store.PlanComputer.Outcome;
import dev.evenfeed.service.store.StoredPlan.State;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class PlanWorkersTest extends OnBothStores {
    /** More than fit in one commit. */
    private static final int SEGMENT_COUNT = 600;

    private final List<PlanWorkers> replicas = new ArrayList<>();
    private final AtomicInteger runs = new AtomicInteger();

    @AfterEach
    void stopWorkers() {
        replicas.forEach(PlanWorkers::close);
    }

    private void start(WholeComputer computer) {
        var options =
                new PlanWorkers.Options(2, Duration.ofMillis(100), Duration.ofMinutes(1), Duration.ofMillis(20), 3);
        WholeComputer counted = (id, request, run) -> {
            runs.incrementAndGet();
            return computer.compute(id, request, run);
        };
        replicas.add(PlanWorkers.start(store, counted, options, new Retention(store, KEEP_ALL)));
    }

    private static Outcome.Ready succeed(PlanComputer.FirstRun run) {
        segments("p", SEGMENT_COUNT).forEach(part -> run.addSegment(part.firstTick(), part.bytes()));
        return new Outcome.Ready(bytes("result"));
    }

    private static Outcome runUntilCancelled(PlanComputer.FirstRun run) {
        succeed(run);
        run.report(0.25);
        await(run::isCancelled);
        throw new CancellationException();
    }

    private static void await(Callable<Boolean> condition) {
        Awaitility.await()
                .atMost(Duration.ofSeconds(40))
                .pollInterval(Duration.ofMillis(20))
                .ignoreException(StoreUnavailableException.class)
                .until(condition);
    }

    private static StoredPlan finished(String id) {
        await(() -> plan(id).state().isFinal());
        return plan(id);
    }

    /** Leaves the rows as a worker does that was killed long ago, in the plan's given attempt. */
    private static void dieDuring(int attempt, StoredPlan plan) {
        for (int fence = 1; fence <= attempt; fence++) {
            PlanClaim.take(database, store.queue(), plan.task(), fence, 3, "")
                    .orElseThrow()
                    .add(segments("dead", 700));
        }
        server.execute("UPDATE scheduled_tasks SET picked = true, last_heartbeat = 1, version = " + attempt
                + " WHERE task_name = 'compute-plan'");
    }

    @Test
    void replicasShareThePlansAndComputeEachOnce() {
        start((id, request, run) -> new Outcome.Ready(succeed(run).result().concat(request)));
        start((id, request, run) -> new Outcome.Ready(succeed(run).result().concat(request)));
        IntStream.range(0, 8).forEach(n -> create("plan" + n));

        for (int n = 0; n < 8; n++) {
            StoredPlan plan = finished("plan" + n);
            assertThat(plan.outcome()).isEqualTo(bytes("resultrequest plan" + n));
            assertThat(plan.segmentBytes()).isEqualTo(10 * 2 + 90 * 3 + 500 * 4);
            assertThat(store.segments(plan, 0, 1000)).isEqualTo(segments("p", SEGMENT_COUNT));
        }
        await(() -> server.count("scheduled_tasks WHERE task_name = 'compute-plan'") == 0);
        assertThat(runs).hasValue(8);
    }

    @Test
    void aFailureIsKeptWithoutItsParts() {
        create("a");
        start((id, request, run) -> new Outcome.Failed(succeed(run).result()));

        assertThat(finished("a").state()).isEqualTo(State.FAILED);
        assertThat(plan("a").outcome()).isEqualTo(bytes("result"));
        assertThat(server.count("plan_parts")).isZero();
    }

    @Test
    void aDeadWorkersPlanIsTakenOver() {
        dieDuring(2, create("a"));
        start((id, request, run) -> succeed(run));

        assertThat(store.segments(finished("a"), 0, 1000)).isEqualTo(segments("p", SEGMENT_COUNT));
        assertThat(plan("a").attemptCount()).isEqualTo(3);
    }

    @Test
    void aPlanThatKeepsKillingWorkersIsAbandoned() {
        dieDuring(3, create("a"));
        start((id, request, run) -> succeed(run));

        assertThat(finished("a").state()).isEqualTo(State.ABANDONED);
        assertThat(runs).hasValue(0);
        assertThat(server.count("plan_parts")).isZero();
    }

    @Test
    void aPlanThatKeepsThrowingIsAbandoned() {
        create("a");
        start((id, request, run) -> {
            throw new StackOverflowError("as the test intends");
        });

        assertThat(finished("a").state()).isEqualTo(State.ABANDONED);
        assertThat(runs).hasValue(3);
    }

    @Test
    void aDamagedRequestIsNotComputed() {
        create("a");
        server.corrupt("plan_requests", "content", "plan_id = 'a'");
        start((id, request, run) -> succeed(run));

        assertThat(finished("a").state()).isEqualTo(State.CORRUPT);
        assertThat(runs).hasValue(0);
    }

    @Test
    void deletingCancelsTheWorkAndLeavesNothing() {
        create("a");
        start((id, request, run) -> runUntilCancelled(run));
        await(() -> plan("a").progress() == 0.25);

        store.delete("a");

        await(() -> server.count("scheduled_tasks WHERE task_name = 'compute-plan'") == 0);
        assertThat(server.count("plan_parts")).isZero();
    }

    @Test
    void aStoppingReplicaHandsItsPlanBackUncounted() {
        create("a");
        start((id, request, run) -> runUntilCancelled(run));
        await(() -> plan("a").progress() == 0.25);

        replicas.remove(0).close();
        assertThat(plan("a").state()).isEqualTo(State.QUEUED);
        start((id, request, run) -> succeed(run));

        assertThat(finished("a").state()).isEqualTo(State.READY);
        assertThat(plan("a").attemptCount()).isOne();
    }

    @Test
    void workOutlastsAnOutage() {
        AtomicBoolean down = new AtomicBoolean();
        create("a");
        start((id, request, run) -> {
            await(down::get);
            return succeed(run);
        });
        await(() -> runs.get() == 1);

        server.takeDown();
        down.set(true);
        for (int tries = 0; tries < 2; tries++) {
            assertThatThrownBy(() -> store.find("a")).isInstanceOf(StoreUnavailableException.class);
        }
        server.bringBack();

        assertThat(store.segments(finished("a"), 0, 1000)).isEqualTo(segments("p", SEGMENT_COUNT));
        assertThat(runs).hasValue(1);
    }

    @Test
    void aPlanIsNotReadyWhileItsPartsCannotBeWritten() {
        create("a");
        server.failWrites("plan_parts");
        start((id, request, run) -> {
            run.report(0.5);
            return succeed(run);
        });
        Awaitility.await().during(Duration.ofMillis(300)).until(() -> plan("a").progress() == 0.5);

        server.allowWrites();

        assertThat(store.segments(finished("a"), 0, 1000)).isEqualTo(segments("p", SEGMENT_COUNT));
        assertThat(runs).hasValue(1);
    }
}
