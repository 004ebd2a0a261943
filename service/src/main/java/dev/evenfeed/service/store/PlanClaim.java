package dev.evenfeed.service.store;

import com.google.protobuf.ByteString;
import dev.evenfeed.service.store.JobData.Kind;
import dev.evenfeed.service.store.PlanComputer.Outcome;
import dev.evenfeed.service.store.PlanStore.StoredSegment;
import dev.evenfeed.service.store.StoredPlan.State;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;

/** The claim on a plan's own task. */
final class PlanClaim implements Claim {
    private static final String HELD = " WHERE task = ? AND fence = ? AND state = 'RUNNING'";

    /** A part that ended in any state but READY. */
    record FailedPart(int index, State state, int attemptCount) {}

    private final Database database;
    private final JdbcTemplate jdbc;
    private final PlanQueue queue;
    private final PlanRemoval removal;
    private final ClaimedPlan plan;
    private final String id;
    private final String task;
    private final long fence;

    private PlanClaim(Database database, PlanQueue queue, ClaimedPlan plan, long fence) {
        this.database = database;
        this.jdbc = database.jdbc();
        this.queue = queue;
        this.removal = new PlanRemoval(database);
        this.plan = plan;
        this.id = plan.id();
        this.task = plan.task();
        this.fence = fence;
    }

    /**
     * Takes the step from any earlier worker, whose writes are dropped. The attempt is counted now, since a worker that
     * dies counts nothing. Empty if the plan is gone, final, with a later worker, or out of attempts and so abandoned.
     *
     * @param fence rises with each pick of the task
     */
    static Optional<PlanClaim> take(
            Database database, PlanQueue queue, String task, long fence, int maxAttempts, String conditions) {
        record Taken(PlanClaim claim, boolean hasAttemptLeft) {}
        JdbcTemplate jdbc = database.jdbc();
        String take = """
                UPDATE plans SET fence = ?, state = 'RUNNING', conditions = ?,
                progress = CASE WHEN job_part_count IS NULL THEN 0 ELSE progress END
                WHERE task = ? AND fence < ? AND state IN ('QUEUED', 'RUNNING')
                """;
        String count = "UPDATE plans SET attempt_count = attempt_count + 1 WHERE task = ? AND attempt_count < ?";
        Optional<Taken> taken = database.inTransaction(() -> jdbc.update(take, fence, conditions, task, fence) == 0
                ? Optional.empty()
                : Optional.of(new Taken(
                        new PlanClaim(database, queue, ClaimedPlan.read(jdbc, task), fence),
                        jdbc.update(count, task, maxAttempts) > 0)));
        if (taken.isEmpty()) {
            return Optional.empty();
        }
        PlanClaim claim = taken.get().claim();
        if (!taken.get().hasAttemptLeft()) {
            claim.end(State.ABANDONED, null);
            return Optional.empty();
        }
        return Optional.of(claim).filter(PlanClaim::dropEarlierWrites);
    }

    private boolean dropEarlierWrites() {
        return dropSegments() && (plan.isSplit() || removal.dropJob(id, HELD, task, fence));
    }

    @Override
    public ClaimedPlan plan() {
        return plan;
    }

    @Override
    public void requireRoom(long bytes) {
        database.requireRoom(bytes);
    }

    JobData data() {
        return new JobData(database, id);
    }

    ByteString programChunk(int index) {
        return new ProgramChunks(database).read(id, plan.programBytes(), index);
    }

    boolean report(double progress) {
        String sql = "UPDATE plans SET progress = CASE WHEN progress < ? THEN ? ELSE progress END" + HELD;
        return database.access(() -> jdbc.update(sql, progress, progress, task, fence) > 0);
    }

    boolean putPart(int index, ByteString part) {
        return whileHeld(() -> data().put(Kind.INPUT, index, part));
    }

    /**
     * Queues the parts. The plan gets a new task, so this one finds no plan if it is run again, even by a release that
     * knows nothing of parts.
     */
    boolean split(Outcome.Split split, String release, Duration work) {
        if (plan.isSplit() || split.partCount() < 1) {
            throw new IllegalArgumentException("plan " + id + " cannot be split into " + split.partCount() + " parts");
        }
        String next = PlanQueue.newTask();
        String handOver = """
                UPDATE plans SET task = ?, fence = 0, attempt_count = 0, progress = ?,
                job_part_count = ?, job_release = ?, job_work_ms = ? WHERE id = ?
                """;
        String insert =
                "INSERT INTO job_parts (plan_id, part_index, fence, state, attempt_count) VALUES (?, ?, 0, 'QUEUED', 0)";
        return whileHeld(() -> {
            jdbc.update(handOver, next, ClaimedPlan.PARTS_FROM, split.partCount(), release, work.toMillis(), id);
            data().put(Kind.OUTLINE, 0, split.outline());
            jdbc.batchUpdate(
                    insert,
                    IntStream.range(0, split.partCount())
                            .mapToObj(index -> new Object[] {id, index})
                            .toList());
            queue.addParts(next, split.partCount(), plan.programBytes());
        });
    }

    Optional<FailedPart> firstFailedPart() {
        String sql = "SELECT part_index, state, attempt_count FROM job_parts WHERE plan_id = ? AND "
                + PartClaim.HAS_FAILED + " ORDER BY part_index LIMIT 1";
        return database
                .access(() -> jdbc.query(
                        sql,
                        (row, n) -> new FailedPart(row.getInt(1), State.valueOf(row.getString(2)), row.getInt(3)),
                        id))
                .stream()
                .findAny();
    }

    boolean add(List<StoredSegment> segments) {
        List<Object[]> rows = segments.stream().map(this::row).toList();
        String insert = """
                INSERT INTO plan_parts (plan_id, part_index, first_tick, content) VALUES (?, ?, ?, ?)
                ON CONFLICT (plan_id, part_index) DO NOTHING""";
        return whileHeld(() -> jdbc.batchUpdate(insert, rows));
    }

    boolean dropSegments() {
        return removal.dropSegments(id, HELD, task, fence);
    }

    /** The one commit that makes the segments visible. */
    boolean publish(ByteString result, long segmentCount, long segmentBytes) {
        return end(State.READY, StoredPlan.sealOutcome(id, State.READY, segmentCount, segmentBytes, result));
    }

    boolean fail(ByteString failure) {
        return end(State.FAILED, StoredPlan.sealOutcome(id, State.FAILED, 0, 0, failure));
    }

    /** For a part that was abandoned or corrupt. */
    boolean endAs(FailedPart part) {
        database.access(
                () -> jdbc.update("UPDATE plans SET attempt_count = ?" + HELD, part.attemptCount(), task, fence));
        return end(part.state(), null);
    }

    @Override
    public boolean markCorrupt() {
        return end(State.CORRUPT, null);
    }

    /** A plan that is split keeps what it has done, and so goes on running. */
    @Override
    public void release() {
        String sql = "UPDATE plans SET state = 'QUEUED', progress = 0" + HELD + " AND job_part_count IS NULL";
        database.access(() -> jdbc.update(sql, task, fence));
    }

    @Override
    public void refund() {
        String sql = """
                UPDATE plans SET attempt_count = attempt_count - 1
                WHERE task = ? AND attempt_count > 0 AND state IN ('QUEUED', 'RUNNING')
                """;
        database.access(() -> jdbc.update(sql, task));
    }

    private boolean end(State state, byte @Nullable [] outcome) {
        if (state != State.READY) {
            // It may have failed for lack of room.
            database.makeRoomToDelete();
            dropSegments();
        }
        String sql = "UPDATE plans SET state = ?, outcome = ?, progress = ?, finished_ms = ?, used_ms = NULL" + HELD;
        double progress = state == State.READY ? 1 : 0;
        return database.access(() -> jdbc.update(sql, statement -> {
                    statement.setString(1, state.name());
                    statement.setBytes(2, outcome);
                    statement.setDouble(3, progress);
                    statement.setLong(4, Instant.now().toEpochMilli());
                    statement.setString(5, task);
                    statement.setLong(6, fence);
                })
                > 0);
    }

    private boolean whileHeld(Runnable statements) {
        return database.inTransaction(() -> {
            boolean held = jdbc.update("UPDATE plans SET progress = progress" + HELD, task, fence) > 0;
            if (held) {
                statements.run();
            }
            return held;
        });
    }

    private Object[] row(StoredSegment segment) {
        byte[] blob = Blobs.sealSegment(id, segment);
        return new Object[] {id, segment.index(), segment.firstTick(), blob};
    }
}
