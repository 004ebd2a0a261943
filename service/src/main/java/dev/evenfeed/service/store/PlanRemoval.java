package dev.evenfeed.service.store;

import java.time.Instant;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.springframework.jdbc.core.JdbcTemplate;

/**
 * Deletes a plan in small commits, which need little room in the log and hold up no other writer. The first commit
 * hides the plan, so a removal that is cut short shows nothing half deleted, and anyone may finish it.
 */
final class PlanRemoval {
    /** About half a megabyte, in segments of about 8 KiB. */
    private static final int SEGMENTS_PER_COMMIT = 64;

    /** About a megabyte. */
    private static final int JOB_BLOBS_PER_COMMIT = 4;

    private static final int JOB_PARTS_PER_COMMIT = 4096;

    private final Database database;
    private final JdbcTemplate jdbc;

    PlanRemoval(Database database) {
        this.database = database;
        jdbc = database.jdbc();
    }

    /** Returns whether there was such a plan. */
    boolean remove(String id) {
        return removeIf(id, "");
    }

    /** Removes the plan unless it was used or pinned after retention's notice at {@code noticedMs}. */
    boolean removeNoticed(String id, long noticedMs) {
        return removeIf(id, " AND NOT pinned AND noticed_ms = " + noticedMs);
    }

    private boolean removeIf(String id, String condition) {
        database.makeRoomToDelete();
        String hide = "UPDATE plans SET state = 'DELETING', finished_ms = ? WHERE id = ?" + condition;
        boolean hidden = database.access(() -> jdbc.update(hide, Instant.now().toEpochMilli(), id) > 0);
        if (hidden) {
            finish(id);
        }
        return hidden;
    }

    /** Does nothing to a plan that is not hidden. */
    void finish(String id) {
        String hidden = " WHERE id = ? AND state = 'DELETING'";
        dropSegments(id, hidden, id);
        dropJob(id, hidden, id);
        database.access(() -> jdbc.update("DELETE FROM plans WHERE id = ? AND state = 'DELETING'", id));
        new ProgramChunks(database).dropUnowned();
    }

    void finishInterrupted() {
        String sql = "SELECT id FROM plans WHERE state = 'DELETING'";
        List<String> ids = database.access(() -> database.browsing().query(sql, (row, n) -> row.getString(1)));
        for (String id : ids) {
            database.makeRoomToDelete();
            finish(id);
        }
        dropEndedJobs(() -> false);
    }

    /** Drops what the steps of final plans have left, and gives its room back until {@code stopping}. */
    void dropEndedJobs(BooleanSupplier stopping) {
        String sql = """
                SELECT id FROM plans WHERE finished_ms IS NOT NULL
                AND id IN (SELECT plan_id FROM job_data UNION SELECT plan_id FROM job_parts)
                """;
        List<String> ids = database.access(() -> jdbc.query(sql, (row, n) -> row.getString(1)));
        for (String id : ids) {
            database.makeRoomToDelete();
            dropJob(id, " WHERE id = ? AND finished_ms IS NOT NULL", id);
        }
        if (!ids.isEmpty()) {
            database.giveBackRoom("job_data", stopping);
        }
    }

    /** Drops a plan's segments. Returns false if it stopped because {@code where}, with its values, lost the plan's row. */
    boolean dropSegments(String id, String where, Object... values) {
        return drop("plan_parts", "part_index", SEGMENTS_PER_COMMIT, id, where, values);
    }

    /** Likewise for the parts of its job, and their data. */
    boolean dropJob(String id, String where, Object... values) {
        return drop("job_data", "kind, part_index", JOB_BLOBS_PER_COMMIT, id, where, values)
                && drop("job_parts", "part_index", JOB_PARTS_PER_COMMIT, id, where, values);
    }

    private boolean drop(String table, String key, int rowsPerCommit, String id, String where, Object... values) {
        String rows = " FROM " + table + " WHERE plan_id = ?";
        String hold = "UPDATE plans SET progress = progress" + where;
        String drop =
                "DELETE" + rows + " AND (" + key + ") IN (SELECT " + key + rows + " ORDER BY " + key + " LIMIT ?)";
        while (!database.access(() -> jdbc.queryForList("SELECT 1" + rows + " LIMIT 1", id))
                .isEmpty()) {
            if (!database.inTransaction(
                    () -> jdbc.update(hold, values) > 0 && jdbc.update(drop, id, id, rowsPerCommit) >= 0)) {
                return false;
            }
            database.letOthersWrite();
        }
        return true;
    }
}
