package dev.evenfeed.service.store;

import com.google.protobuf.ByteString;
import dev.evenfeed.service.store.PlanStore.StoredSegment;
import dev.evenfeed.service.store.StoredPlan.State;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;

/**
 * One worker's right to write a plan. Every write begins by updating the plan's row under the fence, which locks out
 * a takeover or a deletion until it commits, and changes nothing after one. Writes return whether the claim still
 * held, and are safe to repeat after a failure.
 */
final class Claim {
    private static final String HELD = " WHERE task = ? AND fence = ? AND state = 'RUNNING'";

    private final Database database;
    private final JdbcTemplate jdbc;
    private final String id;
    private final String task;
    private final long fence;

    private Claim(Database database, String id, String task, long fence) {
        this.database = database;
        this.jdbc = database.jdbc();
        this.id = id;
        this.task = task;
        this.fence = fence;
    }

    /**
     * Takes the plan from any earlier worker, whose segments are dropped. The attempt is counted now, since a worker that
     * dies counts nothing. Empty if the plan is gone, final, with a later worker, or out of attempts and so abandoned.
     *
     * @param fence rises with each pick of the task
     */
    static Optional<Claim> take(Database database, String task, long fence, int maxAttempts, String conditions) {
        JdbcTemplate jdbc = database.jdbc();
        String take = """
                UPDATE plans SET fence = ?, state = 'RUNNING', progress = 0, conditions = ?
                WHERE task = ? AND fence < ? AND state IN ('QUEUED', 'RUNNING')
                """;
        String count = "UPDATE plans SET attempt_count = attempt_count + 1 WHERE task = ? AND attempt_count < ?";
        return database.inTransaction(() -> {
            if (jdbc.update(take, fence, conditions, task, fence) == 0) {
                return Optional.empty();
            }
            String id = jdbc.query("SELECT id FROM plans WHERE task = ?", (row, n) -> row.getString(1), task)
                    .get(0);
            Claim claim = new Claim(database, id, task, fence);
            if (jdbc.update(count, task, maxAttempts) == 0) {
                claim.end(State.ABANDONED, null);
                return Optional.empty();
            }
            claim.dropSegments();
            return Optional.of(claim);
        });
    }

    String id() {
        return id;
    }

    /** 0 unless the program is kept apart from the request. */
    long programBytes() {
        String sql = "SELECT program_bytes FROM plans WHERE task = ?";
        return database.access(() -> jdbc.query(sql, (row, n) -> row.getLong(1), task)).stream()
                .findAny()
                .orElse(0L);
    }

    ByteString programChunk(long size, int index) {
        return new ProgramChunks(database).read(id, size, index);
    }

    void requireRoom(long bytes) {
        database.requireRoom(bytes);
    }

    boolean report(double progress) {
        return database.access(() -> jdbc.update("UPDATE plans SET progress = ?" + HELD, progress, task, fence) > 0);
    }

    boolean add(List<StoredSegment> segments) {
        List<Object[]> rows = segments.stream().map(this::row).toList();
        String insert = """
                INSERT INTO plan_parts (plan_id, part_index, first_tick, content) VALUES (?, ?, ?, ?)
                ON CONFLICT (plan_id, part_index) DO NOTHING""";
        return database.inTransaction(() -> {
            boolean held = jdbc.update("UPDATE plans SET progress = progress" + HELD, task, fence) > 0;
            if (held) {
                jdbc.batchUpdate(insert, rows);
            }
            return held;
        });
    }

    /** The one commit that makes the segments visible. */
    boolean publish(ByteString result, long segmentCount, long segmentBytes) {
        return end(State.READY, StoredPlan.sealOutcome(id, State.READY, segmentCount, segmentBytes, result));
    }

    boolean fail(ByteString failure) {
        // It may have failed for lack of room, and then one large delete would not fit.
        database.makeRoomToDelete();
        new PlanRemoval(database).dropSegments(id, HELD, task, fence);
        return end(State.FAILED, StoredPlan.sealOutcome(id, State.FAILED, 0, 0, failure));
    }

    boolean markCorrupt() {
        return end(State.CORRUPT, null);
    }

    /** Shows the plan as waiting again. */
    void release() {
        database.access(() -> jdbc.update("UPDATE plans SET state = 'QUEUED', progress = 0" + HELD, task, fence));
    }

    /** Takes back the count of an attempt that ended through no fault of the plan's, even after a takeover. */
    void refund() {
        String sql = """
                UPDATE plans SET attempt_count = attempt_count - 1
                WHERE task = ? AND attempt_count > 0 AND state IN ('QUEUED', 'RUNNING')
                """;
        database.access(() -> jdbc.update(sql, task));
    }

    private boolean end(State state, byte @Nullable [] outcome) {
        String sql = "UPDATE plans SET state = ?, outcome = ?, progress = ?, finished_ms = ?, used_ms = NULL" + HELD;
        double progress = state == State.READY ? 1 : 0;
        return database.inTransaction(() -> {
            boolean held = jdbc.update(sql, statement -> {
                        statement.setString(1, state.name());
                        statement.setBytes(2, outcome);
                        statement.setDouble(3, progress);
                        statement.setLong(4, Instant.now().toEpochMilli());
                        statement.setString(5, task);
                        statement.setLong(6, fence);
                    })
                    > 0;
            if (held && state != State.READY) {
                dropSegments();
            }
            return held;
        });
    }

    private void dropSegments() {
        jdbc.update("DELETE FROM plan_parts WHERE plan_id = ?", id);
    }

    private Object[] row(StoredSegment segment) {
        byte[] blob = Blobs.sealSegment(id, segment);
        return new Object[] {id, segment.index(), segment.firstTick(), blob};
    }
}
