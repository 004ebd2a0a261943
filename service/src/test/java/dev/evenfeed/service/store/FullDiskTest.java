package dev.evenfeed.service.store;

import static dev.evenfeed.service.store.OnBothStores.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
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

    private Claim claim(String id) {
        return Claim.take(database, store.create(id, SEGMENT, SEGMENT).plan().task(), 1, 3, "")
                .orElseThrow();
    }

    @Test
    void deletingAPlanMakesRoomWithLittleLog() {
        Claim large = claim("large");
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
    void theReserveLetsAServerStartOnAFullDisk() {
        close();
        usableBytes.set(0);
        open();

        assertThat(folder.resolve("plans.reserve")).doesNotExist();
        assertThat(store.list("", null, 1)).isEmpty();
    }

    @Test
    void aPlanThatReachesTheFloorFailsAndGivesItsRoomBack() {
        new Attempt(claim("a"), () -> false, Duration.ZERO).run(store, (id, request, run) -> {
            // Two whole commits. Room is asked for before the next.
            ByteString page = ByteString.copyFrom(new byte[8192]);
            LongStream.range(0, 128).forEach(tick -> run.addSegment(tick, page));
            usableBytes.set(9 * MIB + MIB / 2);
            assertThatThrownBy(() -> run.addSegment(128, page)).isInstanceOf(StoreFullException.class);
            return PlanComputer.Outcome.failed(bytes("full"));
        });

        assertThat(store.find("a").orElseThrow().state()).isEqualTo(StoredPlan.State.FAILED);
        assertThat(database.freeBytes().orElseThrow()).isGreaterThan(10 * MIB);
    }
}
