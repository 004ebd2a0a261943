package dev.evenfeed.service.store;

import static dev.evenfeed.service.store.OnBothStores.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.evenfeed.formats.FileBytes;
import dev.evenfeed.service.store.PlanStore.StoredSegment;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FullDiskTest {
    private static final long MIB = 1 << 20;
    private static final ByteString SEGMENT = ByteString.copyFrom(new byte[1000]);

    private final AtomicLong usableBytes = new AtomicLong(100 * MIB);
    private Database database;
    private JdbcPlanStore store;

    @TempDir
    Path folder;

    @BeforeEach
    void open() {
        database = Database.sqlite(folder, 2, 10 * MIB, usableBytes::get);
        store = new JdbcPlanStore(database);
    }

    @AfterEach
    void close() {
        store.close();
        database.close();
    }

    private PlanClaim claim(String id) {
        return PlanClaim.take(
                        database,
                        store.queue(),
                        store.create(id, SEGMENT, SEGMENT).plan().task(),
                        1,
                        3,
                        "")
                .orElseThrow();
    }

    @Test
    void deletingAPlanMakesRoomWithLittleLog() {
        PlanClaim large = claim("large");
        large.add(LongStream.range(0, 20_000)
                .mapToObj(n -> new StoredSegment(n, n, SEGMENT))
                .toList());
        large.publish(bytes("result"), 20_000, 20_000_000);
        usableBytes.set(0);

        assertThatThrownBy(() -> claim("new"))
                .isInstanceOf(StoreFullException.class)
                .hasMessageContainingAll("disk", "min-free");
        assertThat(store.create("large", SEGMENT, SEGMENT).created()).isFalse();
        assertThat(folder.resolve("plans.reserve")).hasSize(8 * MIB);

        assertThat(store.delete("large")).isTrue();

        assertThat(folder.resolve("plans.reserve")).doesNotExist();
        assertThat(folder.resolve("plans.db-wal").toFile().length()).isLessThan(8 * MIB);
        assertThat(database.freeBytes().orElseThrow()).isGreaterThan(20_000_000);
        assertThat(store.create("new", SEGMENT, SEGMENT).created()).isTrue();
        usableBytes.set(100 * MIB);
        claim("later");
        assertThat(folder.resolve("plans.reserve")).hasSize(8 * MIB);
    }

    @Test
    void aProgramThatReachesTheFloorLeavesNothing() {
        FileBytes program = ProgramChunks.file(3 * MIB, index -> {
            usableBytes.set(index < 2 ? 100 * MIB : 9 * MIB);
            return ByteString.copyFrom(new byte[ProgramChunks.CHUNK_BYTES]);
        });

        assertThatThrownBy(() -> store.create("a", SEGMENT, SEGMENT, program)).isInstanceOf(StoreFullException.class);
        assertThat(store.find("a")).isEmpty();
        assertThat(database.jdbc().queryForList("SELECT 1 FROM programs")).isEmpty();
    }

    @Test
    void theFileShrinksWhenAJobHasEnded() {
        PlanClaim claim = claim("a");
        for (int index = 0; index < 10; index++) {
            claim.putPart(index, ByteString.copyFrom(new byte[(int) MIB]));
        }
        claim.fail(bytes("failure"));
        assertThat(folder.resolve("plans.db").toFile().length()).isGreaterThan(5 * MIB);

        new PlanRemoval(database).dropEndedJobs(() -> false);

        assertThat(folder.resolve("plans.db").toFile().length()).isLessThan(MIB / 2);
    }

    @Test
    void theReserveLetsAServerStartOnAFullDisk() {
        close();
        usableBytes.set(0);
        open();

        assertThat(folder.resolve("plans.reserve")).doesNotExist();
        assertThat(store.list("", null, 1)).isEmpty();
    }

    @Test
    void aPlanThatReachesTheFloorFailsAndGivesItsRoomBack() {
        new PlanAttempt(claim("a"), () -> false, Duration.ZERO).run(store, (WholeComputer) (id, request, run) -> {
            // Two whole commits. Room is asked for before the next.
            ByteString page = ByteString.copyFrom(new byte[8192]);
            LongStream.range(0, 128).forEach(tick -> run.addSegment(tick, page));
            usableBytes.set(9 * MIB + MIB / 2);
            assertThatThrownBy(() -> run.addSegment(128, page)).isInstanceOf(StoreFullException.class);
            return new PlanComputer.Outcome.Failed(bytes("full"));
        });

        assertThat(store.find("a").orElseThrow().state()).isEqualTo(StoredPlan.State.FAILED);
        assertThat(database.freeBytes().orElseThrow()).isGreaterThan(10 * MIB);
    }
}
