package dev.evenfeed.service.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evenfeed.service.store.PlanStore.Creation;
import dev.evenfeed.service.store.StoredPlan.State;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PlanStoreTest extends OnBothStores {
    private static PlanClaim claim(StoredPlan plan, long fence) {
        return PlanClaim.take(database, store.queue(), plan.task(), fence, 3, "")
                .orElseThrow();
    }

    @Test
    void racingCreationsMakeOnePlanAndOneTask() {
        List<CompletableFuture<Creation>> racing = IntStream.range(0, 4)
                .mapToObj(n -> CompletableFuture.supplyAsync(
                        () -> store.create("a", bytes("name " + n), bytes("request")),
                        task -> new Thread(task).start()))
                .toList();
        List<Creation> creations = racing.stream().map(CompletableFuture::join).toList();

        assertThat(creations).filteredOn(Creation::created).hasSize(1);
        assertThat(creations)
                .extracting(made -> made.plan().description())
                .containsOnly(plan("a").description());
        assertThat(server.count("scheduled_tasks")).isOne();
        assertThat(store.request("a")).isEqualTo(bytes("request"));
    }

    @Test
    void aPlanIsNotKeptWithoutItsTask() {
        server.failWrites("scheduled_tasks");
        assertThatThrownBy(() -> create("a")).isInstanceOf(StoreUnavailableException.class);
        assertThat(store.find("a")).isEmpty();

        server.allowWrites();
        assertThat(create("a").state()).isEqualTo(State.QUEUED);
    }

    @Test
    void aTaskIsNotKeptWithoutItsPlan() {
        assertThatThrownBy(() -> database.inTransaction(() -> {
                    create("a");
                    throw new ArithmeticException();
                }))
                .isInstanceOf(ArithmeticException.class);

        assertThat(server.count("scheduled_tasks") + server.count("plans")).isZero();
    }

    @Test
    void pagesListEveryPlanOnceEvenWithEqualTimes() {
        List.of("a", "b", "c", "d", "e").forEach(OnBothStores::create);
        server.execute("UPDATE plans SET created_ms = CASE id WHEN 'b' THEN 2 ELSE 1 END");

        List<String> ids = new ArrayList<>();
        for (var page = store.list("", null, 2); !page.isEmpty(); ) {
            page.forEach(plan -> ids.add(plan.id()));
            page = store.list("", page.get(page.size() - 1).position(), 2);
        }

        assertThat(ids).containsExactly("b", "e", "d", "c", "a");
    }

    @Test
    void partsAreFoundByIndexAndByTick() {
        StoredPlan plan = ready("a");

        assertThat(store.segments(plan, 3, 100)).isEqualTo(segments("p", 5).subList(3, 5));
        assertThat(store.segments(plan, Long.MAX_VALUE, 100)).isEmpty();
        for (long tick = 0; tick < 60; tick++) {
            assertThat(store.segmentIndexAt(plan, tick)).isEqualTo(Math.min(4, tick / 10));
        }
    }

    @Test
    void aWorkerThatWasTakenOverWritesNothing() {
        StoredPlan queued = create("a");
        PlanClaim first = claim(queued, 2);
        first.add(segments("first", 3));
        PlanClaim second = claim(queued, 4);

        assertThat(PlanClaim.take(database, store.queue(), queued.task(), 3, 3, ""))
                .isEmpty();
        assertThat(first.add(segments("first", 4))).isFalse();
        assertThat(first.publish(bytes("first"), 4, 24)).isFalse();
        second.add(segments("second", 2));
        assertThat(first.fail(bytes("first"))).isFalse();
        first.release();
        assertThat(second.publish(bytes("second"), 2, 14)).isTrue();

        assertThat(store.segments(plan("a"), 0, 9)).isEqualTo(segments("second", 2));
        assertThat(server.count("plan_parts")).isEqualTo(2);
        assertThat(PlanClaim.take(database, store.queue(), queued.task(), 6, 3, ""))
                .isEmpty();
    }

    @Test
    void aPlanCreatedAgainIsClosedToTheOldWorkerAndReader() {
        PlanClaim old = claim(create("a"), 1);
        store.delete("a");
        PlanClaim current = claim(create("a"), 1);
        assertThat(old.add(segments("old", 1))).isFalse();
        assertThat(old.publish(bytes("old"), 1, 4)).isFalse();
        assertThat(current.report(0.5)).isTrue();

        StoredPlan seen = ready("b");
        store.delete("b");
        assertThat(server.count("plan_parts") + server.count("plan_requests WHERE plan_id = 'b'"))
                .isZero();
        claim(create("b"), 1).add(segments("unpublished", 5));
        assertThatThrownBy(() -> store.segments(seen, 0, 1)).isInstanceOf(PlanDeletedException.class);
        assertThatThrownBy(() -> store.segmentIndexAt(seen, 0)).isInstanceOf(PlanDeletedException.class);
    }

    @Test
    void aDamagedLostOrMisplacedPartIsCorruptAndSparesTheOthers() {
        StoredPlan plan = ready("a");
        server.corruptPart("a", 1);
        server.execute("UPDATE plan_parts SET first_tick = 21 WHERE part_index = 2");
        server.execute("DELETE FROM plan_parts WHERE part_index = 4");

        for (long index : List.of(1L, 2L, 4L)) {
            assertThatThrownBy(() -> store.segments(plan, index, 1)).isInstanceOf(CorruptPlanException.class);
            assertThatThrownBy(() -> store.segmentIndexAt(plan, 10 * index)).isInstanceOf(CorruptPlanException.class);
        }
        assertThat(store.segments(plan, 3, 1)).isEqualTo(segments("p", 5).subList(3, 4));
    }

    @Test
    void aDeletionThatIsCutShortShowsNothingAndIsFinishedLater() {
        StoredPlan seen = ready("a");
        ready("b");
        server.failWrites("plan_parts");
        assertThatThrownBy(() -> store.delete("a")).isInstanceOf(StoreUnavailableException.class);
        assertThatThrownBy(() -> store.delete("b")).isInstanceOf(StoreUnavailableException.class);
        server.allowWrites();

        assertThat(store.list("", null, 9)).isEmpty();
        assertThatThrownBy(() -> store.segments(seen, 0, 1)).isInstanceOf(PlanDeletedException.class);
        assertThat(create("a").state()).isEqualTo(State.QUEUED);
        assertThat(server.count("plan_parts WHERE plan_id = 'a'")).isZero();
        new Retention(store, KEEP_ALL).sweep(Instant.now());
        assertThat(server.count("plan_parts") + server.count("plans WHERE id = 'b'"))
                .isZero();
    }

    @Test
    void controllersReadWhileWritersHoldEveryConnection() throws SQLException {
        StoredPlan plan = ready("a");
        List<Connection> writers = new ArrayList<>();
        try {
            for (int n = 0; n < 4; n++) {
                writers.add(database.connections().getConnection());
            }
            writers.get(0).setAutoCommit(false);
            try (Statement lock = writers.get(0).createStatement()) {
                lock.execute("UPDATE plans SET progress = 1");
            }

            store.hold(plan("a")).run();
            assertThat(store.segmentIndexAt(plan, 25)).isEqualTo(2);
            assertThat(store.segments(plan, 0, 5)).isEqualTo(segments("p", 5));
            assertThat(store.list("", null, 9)).hasSize(1);
        } finally {
            for (Connection writer : writers) {
                writer.close();
            }
        }
    }

    @Test
    void aPlanWithDamagedBlobsCanBeListedAndDeleted() {
        ready("a");
        server.corrupt("plans", "description", "id = 'a'");
        server.corrupt("plans", "outcome", "id = 'a'");
        server.corrupt("plan_requests", "content", "plan_id = 'a'");
        StoredPlan plan = store.list("", null, 1).get(0);

        assertThatThrownBy(plan::description).isInstanceOf(CorruptPlanException.class);
        assertThatThrownBy(plan::outcome).isInstanceOf(CorruptPlanException.class);
        assertThatThrownBy(() -> store.segments(plan, 0, 1)).isInstanceOf(CorruptPlanException.class);
        assertThatThrownBy(() -> store.request("a")).isInstanceOf(CorruptPlanException.class);
        assertThat(store.delete("a")).isTrue();
        assertThat(store.delete("a")).isFalse();
    }
}
