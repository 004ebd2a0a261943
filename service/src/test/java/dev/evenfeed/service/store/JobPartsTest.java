package dev.evenfeed.service.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import com.google.protobuf.ByteString;
import dev.evenfeed.service.store.PlanStore.StoredSegment;
import dev.evenfeed.service.store.StoredPlan.State;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The steps of a large plan on the queue, with a computer that only passes words on. */
class JobPartsTest extends OnBothStores {
    private static final int PART_COUNT = 6;
    private static final String ENTRIES = "scheduled_tasks WHERE task_name <> 'sweep-plans'";

    private final List<PlanWorkers> replicas = new ArrayList<>();

    /** In the order in which they began. */
    private final List<String> steps = new CopyOnWriteArrayList<>();

    private volatile List<String> failing = List.of();

    private final class Words implements PlanComputer {
        private final String release;
        private final BiConsumer<String, Run> during;

        Words(String release, BiConsumer<String, Run> during) {
            this.release = release;
            this.during = during;
        }

        private void step(String name, Run run) {
            steps.add(name);
            during.accept(name, run);
        }

        @Override
        public Outcome compute(String id, ByteString request, FirstRun run) {
            if (run.program().isEmpty()) {
                step("small", run);
                return new Outcome.Ready(request);
            }
            // As a reader does that runs through its program twice.
            IntStream.rangeClosed(0, PART_COUNT).forEach(index -> run.putPart(index, bytes("void")));
            IntStream.range(0, PART_COUNT).forEach(index -> run.putPart(index, bytes("p" + index)));
            step("split", run);
            return new Outcome.Split(bytes("outline"), PART_COUNT);
        }

        @Override
        public Outcome computePart(String id, ByteString outline, PartRun run) {
            ByteString part = run.part();
            step(part.toStringUtf8(), run);
            if (failing.contains(part.toStringUtf8())) {
                return new Outcome.Failed(part);
            }
            run.setMotion(part);
            return new Outcome.Ready(outline);
        }

        @Override
        public Outcome assemble(String id, ByteString outline, AssemblyRun run) {
            if (run.failureOfPart().isPresent()) {
                return new Outcome.Failed(run.failureOfPart().orElseThrow());
            }
            IntStream.range(0, PART_COUNT).forEach(index -> run.addSegment(10L * index, run.motion(index)));
            step("assembly", run);
            return new Outcome.Ready(run.summary(PART_COUNT - 1));
        }

        @Override
        public String conditions() {
            return "";
        }

        @Override
        public String release() {
            return release;
        }
    }

    @AfterEach
    void stopWorkers() {
        replicas.forEach(PlanWorkers::close);
        replicas.clear();
    }

    private void start(int workerCount, Duration poll, PlanComputer computer) {
        var options = new PlanWorkers.Options(workerCount, Duration.ofMillis(100), Duration.ofMinutes(1), poll, 3);
        replicas.add(PlanWorkers.start(store, computer, options, new Retention(store, KEEP_ALL)));
    }

    private void start(int workerCount, BiConsumer<String, PlanComputer.Run> during) {
        start(workerCount, Duration.ofMillis(20), new Words("1", during));
    }

    /** One worker comes to this step, and its replica is then stopped. */
    private void runUpTo(String last) {
        start(1, (step, run) -> {
            if (step.equals(last)) {
                awaitCancellation(run);
            }
        });
        await(() -> steps.contains(last));
        stopWorkers();
        steps.clear();
    }

    private static StoredPlan createLarge() {
        return store.create("a", bytes("about"), bytes("request"), ProgramChunks.file(1, index -> bytes("%")))
                .plan();
    }

    private static void await(Callable<Boolean> condition) {
        Awaitility.await()
                .atMost(Duration.ofSeconds(40))
                .pollInterval(Duration.ofMillis(20))
                .ignoreException(StoreUnavailableException.class)
                .until(condition);
    }

    private static void awaitCancellation(PlanComputer.Run run) {
        await(run::isCancelled);
        throw new CancellationException();
    }

    private static StoredPlan finished() {
        await(() -> plan("a").state().isFinal());
        awaitNoLeftovers();
        return plan("a");
    }

    private static void awaitNoLeftovers() {
        await(() -> server.count(ENTRIES) + server.count("job_data") + server.count("job_parts") == 0);
    }

    private static void assertReady() {
        StoredPlan plan = finished();
        List<StoredSegment> segments = store.segments(plan, 0, 99);
        assertThat(segments).isEqualTo(segments("p", PART_COUNT));
        assertThat(plan.outcome()).isEqualTo(bytes("outline"));
    }

    @Test
    void replicasShareThePartsAndComputeEachOnce() {
        for (int replica = 0; replica < 2; replica++) {
            start(1, (step, run) -> {
                if (step.equals("p0")) {
                    await(() -> steps.contains("p5"));
                }
            });
        }
        createLarge();

        assertReady();
        assertThat(steps).containsExactlyInAnyOrder("split", "p0", "p1", "p2", "p3", "p4", "p5", "assembly");
    }

    @Test
    void noStepWaitsForAPollAndASmallPlanWaitsForNoQueuedPart() {
        List<Double> progress = new CopyOnWriteArrayList<>();
        List<Long> unfinished = new CopyOnWriteArrayList<>();
        start(1, Duration.ofDays(1), new Words("1", (step, run) -> {
            if (!step.equals("small")) {
                progress.add(plan("a").progress());
                unfinished.add(store.unfinishedCount());
            }
            if (step.equals("p0")) {
                create("small");
            }
        }));
        createLarge();

        assertReady();
        assertThat(steps.indexOf("small")).isLessThan(steps.indexOf("p4"));
        assertThat(progress).isSorted().doesNotHaveDuplicates();
        assertThat(unfinished).isSubsetOf(1L, 2L).startsWith(1L, 1L).endsWith(1L);
    }

    @Test
    void aLostWorkerCostsOnlyItsPart() {
        createLarge();
        runUpTo("p3");
        String task = plan("a").task();
        PartClaim lost = PartClaim.take(database, store.queue(), task, 3, 10, 3).orElseThrow();
        server.execute(
                "UPDATE scheduled_tasks SET picked = true, last_heartbeat = 1, version = 10 WHERE task_instance = '"
                        + task + "/3'");

        List<Boolean> lateWrites = new CopyOnWriteArrayList<>();
        start(1, (step, run) -> {
            if (step.equals("p3")) {
                lateWrites.add(lost.complete(bytes("late"), bytes("late"), Duration.ZERO));
            }
        });

        assertReady();
        assertThat(lateWrites).containsExactly(false);
        assertThat(steps).containsExactlyInAnyOrder("p3", "p4", "p5", "assembly");
    }

    @Test
    void aRestartGoesOnFromTheStepThatItCutShort() {
        createLarge();
        runUpTo("split");
        runUpTo("p0");
        runUpTo("assembly");
        start(2, (step, run) -> {});

        assertReady();
        assertThat(steps).containsExactly("assembly");
        assertThat(plan("a").attemptCount()).isOne();
    }

    @Test
    void anotherReleaseStartsOver() {
        createLarge();
        runUpTo("p3");
        start(1, Duration.ofMillis(20), new Words("2", (step, run) -> {}));

        assertReady();
        assertThat(steps).containsExactly("split", "p0", "p1", "p2", "p3", "p4", "p5", "assembly");
    }

    @Test
    void theLowestPartGivesTheFailureEvenIfItFailsLast() {
        failing = List.of("p1", "p3");
        createLarge();
        start(2, (step, run) -> {
            if (step.equals("p1") && !failing.isEmpty()) {
                await(() -> server.count("job_parts WHERE state = 'FAILED'") == 1);
            }
        });

        StoredPlan failed = finished();
        assertThat(failed.state()).isEqualTo(State.FAILED);
        assertThat(failed.outcome()).isEqualTo(bytes("p1"));
        assertThat(steps).doesNotContain("p4", "p5");

        failing = List.of();
        assertThat(store.computeAgain(failed)).isTrue();
        assertReady();
    }

    @Test
    void eachPartHasAttemptsOfItsOwn() {
        createLarge();
        start(1, (step, run) -> {
            if (step.equals("p2") || (step.startsWith("p") && steps.indexOf(step) == steps.size() - 1)) {
                throw new IllegalStateException("as the test intends");
            }
        });

        assertThat(finished().state()).isEqualTo(State.ABANDONED);
        assertThat(plan("a").attemptCount()).isEqualTo(3);
        assertThat(steps.stream().filter("p1"::equals)).hasSize(2);
        assertThat(steps.stream().filter("p2"::equals)).hasSize(3);
    }

    @Test
    void aDamagedResultIsNotAssembled() {
        createLarge();
        runUpTo("p3");
        server.corrupt("job_data", "content", "kind = 'MOTION' AND part_index = 1");
        start(1, (step, run) -> {});

        assertThat(finished().state()).isEqualTo(State.CORRUPT);
        assertThat(server.count("plan_parts")).isZero();
    }

    @Test
    void deletingCancelsThePartsAndLeavesNothing() {
        createLarge();
        start(2, (step, run) -> {
            if (step.equals("p2") || step.equals("p3")) {
                awaitCancellation(run);
            }
        });
        await(() -> steps.containsAll(List.of("p2", "p3")));

        store.delete("a");

        awaitNoLeftovers();
        assertThat(server.count("programs")).isZero();
        assertThat(steps).doesNotContain("p4", "p5", "assembly");
    }

    @Test
    void aPartOutlastsFailingWrites() {
        createLarge();
        AtomicBoolean broken = new AtomicBoolean();
        start(1, (step, run) -> {
            if (step.equals("p2")) {
                server.failWrites("job_data");
                broken.set(true);
            }
        });
        await(broken::get);
        Awaitility.await().during(Duration.ofMillis(200)).until(() -> !steps.contains("p3"));

        server.allowWrites();

        assertReady();
        assertThat(steps).doesNotHaveDuplicates();
    }

    @Test
    void theSchedulerOfTheFirstReleasePassesThePartsBy() {
        createLarge();
        runUpTo("p1");
        String small = create("small").task();
        List<String> taken = new CopyOnWriteArrayList<>();
        var known = Tasks.oneTime("compute-plan").execute((instance, context) -> taken.add(instance.getId()));
        Scheduler first = Scheduler.create(database.connections(), known)
                .jdbcCustomization(PlanQueue.DIALECT)
                .threads(1)
                .pollingInterval(Duration.ofMillis(20))
                .build();
        first.start();
        await(() -> !taken.isEmpty());
        first.stop();
        start(1, (step, run) -> {});

        assertReady();
        assertThat(taken).containsExactly(small);
        assertThat(steps).doesNotContain("split", "p0");
    }

    @Test
    void theSweepQueuesAPlanWhoseEntriesWereDeleted() {
        createLarge();
        runUpTo("p1");
        Retention retention = new Retention(store, KEEP_ALL);
        retention.sweep(Instant.now());
        assertThat(plan("a").state()).isEqualTo(State.RUNNING);

        server.execute("DELETE FROM " + ENTRIES);
        retention.sweep(Instant.now());
        start(1, (step, run) -> {});

        assertReady();
    }
}
