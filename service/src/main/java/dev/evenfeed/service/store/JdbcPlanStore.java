package dev.evenfeed.service.store;

import com.google.protobuf.ByteString;
import dev.evenfeed.core.Internal;
import dev.evenfeed.formats.FileBytes;
import dev.evenfeed.service.store.StoredPlan.State;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;

/** The store as clients see it. Workers write through a {@link Claim}. */
@Internal
public final class JdbcPlanStore implements PlanStore, AutoCloseable {
    private static final String SELECT_PLANS = """
            SELECT id, task, state, progress, attempt_count, created_ms, finished_ms, description, outcome,
            pinned, noticed_ms, conditions, program_bytes, job_part_count FROM plans WHERE state <> 'DELETING'
            """;
    private static final String NEWEST_FIRST = " ORDER BY created_ms DESC, id DESC LIMIT ?";

    private final Database database;
    private final JdbcTemplate jdbc;
    private final PlanQueue queue;
    private final PlanRemoval removal;
    private final PlanUse use;
    private final ProgramChunks programs;

    public JdbcPlanStore(Database database) {
        this.database = database;
        jdbc = database.jdbc();
        queue = new PlanQueue(database);
        removal = new PlanRemoval(database);
        use = new PlanUse(database);
        programs = new ProgramChunks(database);
    }

    @Override
    public Creation create(String id, ByteString description, ByteString request) {
        if (find(id).isEmpty()) {
            database.requireRoom(request.size());
        }
        return create(id, () -> insert(id, description, Blobs.seal(id, Blobs.REQUEST, request), null));
    }

    @Override
    public Creation create(String id, ByteString description, ByteString request, FileBytes program) {
        Optional<StoredPlan> existing =
                database.inTransaction(() -> use.mark(id) ? select(jdbc, id) : Optional.empty());
        if (existing.isPresent()) {
            return new Creation(existing.get(), false);
        }
        String key = programs.write(id, program);
        try {
            return create(id, () -> {
                boolean created = insert(id, description, Blobs.sealLarge(id, Blobs.REQUEST, request), program.size());
                if (created) {
                    programs.attach(key, id);
                }
                return created;
            });
        } finally {
            programs.discard(key);
        }
    }

    private Creation create(String id, BooleanSupplier insertion) {
        Optional<Creation> creation = Optional.empty();
        // It goes round again only if the id belongs to a plan that is being deleted.
        while (creation.isEmpty()) {
            creation = database.inTransaction(() -> {
                boolean created = insertion.getAsBoolean();
                return created || use.mark(id)
                        ? select(jdbc, id).map(plan -> new Creation(plan, created))
                        : Optional.<Creation>empty();
            });
            if (creation.isEmpty()) {
                removal.finish(id);
            }
        }
        queue.announce();
        return creation.get();
    }

    private boolean insert(String id, ByteString description, byte[] request, @Nullable Long programBytes) {
        String task = PlanQueue.newTask();
        Instant now = Instant.now();
        String insertPlan = """
                INSERT INTO plans (id, task, fence, state, progress, attempt_count, created_ms, description, program_bytes)
                VALUES (?, ?, 0, 'QUEUED', 0, 0, ?, ?, ?) ON CONFLICT (id) DO NOTHING
                """;
        byte[] sealed = Blobs.seal(id, Blobs.DESCRIPTION, description);
        if (jdbc.update(insertPlan, id, task, now.toEpochMilli(), sealed, programBytes) == 0) {
            return false;
        }
        jdbc.update("INSERT INTO plan_requests (plan_id, content) VALUES (?, ?)", id, request);
        queue.add(task, programBytes == null ? 0 : programBytes);
        return true;
    }

    @Override
    public boolean computeAgain(StoredPlan failed) {
        database.requireRoom(0);
        return restarts().ifFailed(failed.task());
    }

    @Override
    public boolean pin(String id, boolean pinned) {
        String sql = "UPDATE plans SET pinned = ?, noticed_ms = NULL WHERE id = ? AND state <> 'DELETING'";
        return database.access(() -> jdbc.update(sql, pinned, id) > 0);
    }

    @Override
    public Runnable hold(StoredPlan plan) {
        return use.hold(plan);
    }

    @Override
    public Optional<StoredPlan> find(String id) {
        return database.access(() -> select(database.reading(), id));
    }

    @Override
    public long unfinishedCount() {
        String sql = "SELECT count(*) FROM plans WHERE finished_ms IS NULL";
        return database.access(() -> database.browsing().query(sql, (row, n) -> row.getLong(1)))
                .get(0);
    }

    private static Optional<StoredPlan> select(JdbcTemplate from, String id) {
        return from.query(SELECT_PLANS + "AND id = ?", (row, n) -> plan(row), id).stream()
                .findAny();
    }

    @Override
    public List<StoredPlan> list(String idPrefix, @Nullable Position after, int count) {
        long beforeMillis = after == null ? Long.MAX_VALUE : after.createTime().toEpochMilli();
        String beforeId = after == null ? "" : after.id();
        String sql = SELECT_PLANS + "AND substr(id, 1, ?) = ? AND (created_ms, id) < (?, ?)" + NEWEST_FIRST;
        return database.access(() -> database.browsing()
                .query(sql, (row, n) -> plan(row), idPrefix.length(), idPrefix, beforeMillis, beforeId, count));
    }

    /** The entry in the queue stays until a worker finds that it has no plan. */
    @Override
    public boolean delete(String id) {
        return removal.remove(id);
    }

    @Override
    public ByteString request(String id) {
        String sql =
                "SELECT content FROM plans LEFT JOIN plan_requests ON plan_id = id WHERE id = ? AND state <> 'DELETING'";
        List<byte[]> blobs =
                database.access(() -> database.browsing().query(sql, (row, n) -> blob(row, "content"), id));
        if (blobs.isEmpty()) {
            throw new PlanDeletedException(id);
        }
        return Blobs.open(id, Blobs.REQUEST, blobs.get(0));
    }

    @Override
    public Optional<FileBytes> program(StoredPlan plan) {
        long size = plan.programBytes();
        return size == 0
                ? Optional.empty()
                : Optional.of(ProgramChunks.file(size, index -> {
                    try {
                        return programs.read(plan.id(), size, index);
                    } catch (CorruptPlanException missing) {
                        throw find(plan.id()).map(StoredPlan::task).equals(Optional.of(plan.task()))
                                ? missing
                                : new PlanDeletedException(plan.id());
                    }
                }));
    }

    @Override
    public List<StoredSegment> segments(StoredPlan ready, long fromIndex, int count) {
        requireReady(ready);
        if (fromIndex < 0 || count < 0) {
            throw new IllegalArgumentException(count + " segments from " + fromIndex);
        }
        long expected = Math.min(count, ready.segmentCount() - fromIndex);
        if (expected <= 0) {
            return List.of();
        }
        // One statement, so that the segments are those of the very plan that was seen ready.
        String sql = """
                SELECT part_index, first_tick, content FROM plan_parts
                WHERE plan_id = ? AND part_index >= ? AND part_index < ?
                AND EXISTS (SELECT 1 FROM plans WHERE task = ? AND state = 'READY') ORDER BY part_index
                """;
        List<StoredSegment> segments = database.access(() -> database.reading()
                .query(
                        sql,
                        (row, n) -> segment(ready.id(), row),
                        ready.id(),
                        fromIndex,
                        fromIndex + expected,
                        ready.task()));
        if (segments.size() != expected) {
            throw missing(
                    ready,
                    "one of its stored segments " + fromIndex + " to " + (fromIndex + expected - 1) + " is missing");
        }
        return segments;
    }

    @Override
    public long segmentIndexAt(StoredPlan ready, long tick) {
        requireReady(ready);
        if (tick < 0) {
            throw new IllegalArgumentException("tick " + tick);
        }
        String sql =
                "SELECT part_index FROM plan_parts WHERE plan_id = ? AND first_tick <= ? ORDER BY first_tick DESC LIMIT 1";
        long index =
                database
                        .access(() -> database.reading().query(sql, (row, n) -> row.getLong(1), ready.id(), tick))
                        .stream()
                        .findAny()
                        .orElse(0L);
        // The index has no checksum, and a lost row would shift its answer. The segments on both sides confirm it.
        List<StoredSegment> around = segments(ready, Math.max(0, index), 2);
        if (around.isEmpty()
                || around.get(0).firstTick() > tick
                || (around.size() > 1 && around.get(1).firstTick() <= tick)) {
            throw missing(ready, "the stored segment with tick " + tick + " cannot be found");
        }
        return around.get(0).index();
    }

    @Override
    public void close() {
        use.close();
    }

    PlanRestarts restarts() {
        return new PlanRestarts(database, queue);
    }

    PlanUse use() {
        return use;
    }

    Database database() {
        return database;
    }

    PlanQueue queue() {
        return queue;
    }

    private RuntimeException missing(StoredPlan plan, String damage) {
        boolean exists =
                find(plan.id()).filter(now -> now.task().equals(plan.task())).isPresent();
        return exists ? new CorruptPlanException(plan.id(), damage) : new PlanDeletedException(plan.id());
    }

    private static void requireReady(StoredPlan plan) {
        if (plan.state() != State.READY) {
            throw new IllegalArgumentException("plan " + plan.id() + " is " + plan.state());
        }
    }

    private static StoredSegment segment(String id, ResultSet row) throws SQLException {
        long index = row.getLong("part_index");
        long firstTick = row.getLong("first_tick");
        return new StoredSegment(
                index, firstTick, Blobs.open(id, Blobs.segment(index, firstTick), blob(row, "content")));
    }

    private static StoredPlan plan(ResultSet row) throws SQLException {
        long finishedMillis = row.getLong("finished_ms");
        Optional<Instant> finishTime =
                row.wasNull() ? Optional.empty() : Optional.of(Instant.ofEpochMilli(finishedMillis));
        String stateName = row.getString("state");
        State state = Arrays.stream(State.values())
                .filter(known -> known.name().equals(stateName))
                .findAny()
                .orElse(State.CORRUPT);
        return new StoredPlan(
                new Position(Instant.ofEpochMilli(row.getLong("created_ms")), row.getString("id")),
                new StoredPlan.Standing(
                        state,
                        row.getDouble("progress"),
                        row.getInt("attempt_count"),
                        row.getString("task"),
                        finishTime,
                        row.getLong("program_bytes"),
                        row.getInt("job_part_count") > 0),
                new StoredPlan.Keeping(
                        row.getBoolean("pinned"),
                        row.getLong("noticed_ms") != 0,
                        Objects.requireNonNullElse(row.getString("conditions"), "")),
                blob(row, "description"),
                blob(row, "outcome"));
    }

    /** A missing blob is an empty one, which fails its check. */
    private static byte[] blob(ResultSet row, String column) throws SQLException {
        byte[] blob = row.getBytes(column);
        return blob == null ? new byte[0] : blob;
    }
}
