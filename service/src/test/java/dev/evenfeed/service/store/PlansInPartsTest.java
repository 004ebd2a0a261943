package dev.evenfeed.service.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.protobuf.ByteString;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.admission.MemoryBudget;
import dev.evenfeed.service.admission.Spool;
import dev.evenfeed.service.calls.FitPool;
import dev.evenfeed.service.endpoints.PlanEndpoint;
import dev.evenfeed.service.jobs.HeldBytes;
import dev.evenfeed.service.jobs.JobRunner;
import dev.evenfeed.service.jobs.PartedJob;
import dev.evenfeed.service.metrics.ServiceListener;
import dev.evenfeed.service.plans.LargePrograms;
import dev.evenfeed.service.plans.PlanComputation;
import dev.evenfeed.service.plans.PlanIds;
import dev.evenfeed.service.plans.PlanMapper;
import dev.evenfeed.service.plans.PlanRequests;
import dev.evenfeed.service.store.PlanStore.StoredSegment;
import dev.evenfeed.v1.AxisLimits;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.Plan;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Real jobs of a few parts on the queue. {@link JobPartsTest} has the queue's faults. */
class PlansInPartsTest extends OnBothStores {
    private static final int LINES = 36_000;
    private static final double STEP_MM = 0.1;
    private static final HeldBytes PROGRAM = wave();

    private final List<Runnable> stops = new ArrayList<>();
    private final List<Boolean> counted = new CopyOnWriteArrayList<>();
    private final List<Duration> partsPlanned = new CopyOnWriteArrayList<>();
    private final ServiceListener listener = new ServiceListener() {
        @Override
        public void planComputed(boolean isReady, Duration time) {
            counted.add(isReady);
        }

        @Override
        public void planned(Duration planningTime) {
            partsPlanned.add(planningTime);
        }
    };

    private static HeldBytes wave() {
        StringBuilder text = new StringBuilder("G21 G90 G0 X0 Y0 Z0\nG1 F12000\n");
        for (int line = 1; line <= LINES; line++) {
            text.append(String.format(Locale.ROOT, "X%.4f Y%.4f\n", line * STEP_MM, Math.sin(line / 500.0)));
        }
        HeldBytes program = new HeldBytes(ByteString.copyFromUtf8(text.toString()));
        assertThat(program.size()).isGreaterThanOrEqualTo(PartedJob.LEAST_BYTES);
        return program;
    }

    private static CreatePlanRequest.Builder request() {
        AxisLimits axis = AxisLimits.newBuilder()
                .setMaxVelocity(500)
                .setMaxAcceleration(2000)
                .setMaxJerk(50_000)
                .build();
        CreatePlanRequest.Builder request = CreatePlanRequest.newBuilder();
        request.getJobBuilder().getSmoothingBuilder().setToleranceMm(0.01);
        request.getFeedBuilder()
                .getPlannedBuilder()
                .getMachineBuilder()
                .getAxesBuilder()
                .setX(axis)
                .setY(axis)
                .setZ(axis);
        request.getFeedBuilder().getPlannedBuilder().getProgrammedBuilder();
        request.getFeedBuilder().getPlannedBuilder().getMachineBuilder().setChordErrorMm(0.001);
        return request;
    }

    @AfterEach
    void stopWorkers() {
        stops.forEach(Runnable::run);
        stops.clear();
    }

    private void start(int workerCount, Map<String, Integer> settings) {
        Limits limits = Limits.of(settings::getOrDefault);
        FitPool fits = new FitPool(limits, listener);
        MemoryBudget memory = new MemoryBudget((long) limits.memoryMib() << 20);
        var options = new PlanWorkers.Options(
                workerCount, Duration.ofSeconds(1), Duration.ofMinutes(1), Duration.ofMillis(50), 3);
        PlanWorkers workers = PlanWorkers.start(
                store, new PlanComputation(limits, listener, fits, memory), options, new Retention(store, KEEP_ALL));
        stops.add(() -> {
            workers.close();
            fits.close();
            assertThat(memory.reservedBytes()).isZero();
        });
    }

    private String create(CreatePlanRequest.Builder request) {
        Limits limits = Limits.defaults();
        Spool unused = new Spool(Spool.usualFolder(), Spool.FOLDER, limits);
        try (PlanEndpoint endpoint = new PlanEndpoint(store, limits, unused, listener)) {
            return endpoint.create(request.build(), PROGRAM).getPlan().getId();
        }
    }

    private static Plan finished(String id) {
        await().atMost(Duration.ofMinutes(2)).until(() -> plan(id).state().isFinal());
        return PlanMapper.toMessage(plan(id));
    }

    private List<StoredSegment> takeSegments(String id) {
        Plan plan = finished(id);
        assertThat(plan.getFailure().getMessage()).isEmpty();
        // At 200 mm/s, with a start and a stop, and no dip between the parts.
        assertThat(plan.getDurationS()).isBetween(LINES * STEP_MM / 200, LINES * STEP_MM / 200 + 0.2);
        List<StoredSegment> segments = store.segments(plan(id), 0, Integer.MAX_VALUE);
        store.delete(id);
        stopWorkers();
        return segments;
    }

    @Test
    void theBytesDependNeitherOnTheWorkersNorOnHowTheProgramWasStored() {
        start(1, Map.of());
        String id = create(request());
        List<StoredSegment> alone = takeSegments(id);
        assertThat(partsPlanned).hasSizeGreaterThan(1);

        start(1, Map.of());
        start(1, Map.of());
        assertThat(takeSegments(create(request()))).isEqualTo(alone);

        // As the first release stores it.
        CreatePlanRequest inline = PlanRequests.admit(
                LargePrograms.withContent(request().build(), PROGRAM), new JobRunner(Limits.defaults(), listener));
        assertThat(PlanIds.of(inline)).isEqualTo(id);
        store.create(id, PlanMapper.description(inline), inline.toByteString());
        start(2, Map.of());
        assertThat(takeSegments(id)).isEqualTo(alone);

        assertThat(counted).containsExactly(true, true, true);
    }

    @Test
    void aPartThatFailsFailsThePlanWithItsLine() {
        CreatePlanRequest.Builder request = request();
        request.getFeedBuilder()
                .getPlannedBuilder()
                .getMachineBuilder()
                .getAxesBuilder()
                .getXBuilder()
                .setMinPosition(-1)
                .setMaxPosition((LINES - 100) * STEP_MM);
        start(2, Map.of());

        assertThat(finished(create(request)).getFailure().getMessage()).contains("max_position: line " + (LINES + 2));
        assertThat(counted).containsExactly(false);
    }

    @Test
    void whatCannotBeSplitAndDoesNotFitFailsWithTheHeapThatItNeeds() {
        CreatePlanRequest.Builder request = request();
        request.getFeedBuilder()
                .getTimeTableBuilder()
                .addAllTimesS(List.of(0.0, 100.0))
                .addAllFeedsMmPerS(List.of(50.0, 50.0));
        start(1, Map.of(Limits.MEMORY_MIB, 16));

        assertThat(finished(create(request)).getFailure().getMessage())
                .containsSubsequence("feed table", "heap of", Limits.MEMORY_MIB);
    }

    @Test
    void theTimeLimitIsOfAllStepsTogether() {
        String id = create(request());
        PlanClaim claim = PlanClaim.take(database, store.queue(), plan(id).task(), 1, 3, "")
                .orElseThrow();
        Limits limits = Limits.defaults();
        try (FitPool fits = new FitPool(limits, listener)) {
            var computer = new PlanComputation(limits, listener, fits, new MemoryBudget(1L << 30));
            new PlanAttempt(claim, () -> false, Duration.ZERO).run(store, computer);
        }
        server.execute("UPDATE plans SET job_work_ms = " + 1000L * limits.maxPlanSeconds());
        start(1, Map.of());

        assertThat(finished(id).getFailure().getMessage()).contains(Limits.MAX_PLAN_SECONDS);
    }
}
