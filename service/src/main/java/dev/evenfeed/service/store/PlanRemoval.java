package dev.evenfeed.service.store;

import java.time.Instant;
import java.util.List;
import org.springframework.jdbc.core.JdbcTemplate;

/**
 * Deletes a plan in small commits, which need little room in the log and hold up no other writer. The first commit
 * hides the plan, so a removal that is cut short shows nothing half deleted, and anyone may finish it.
 */
final class PlanRemoval {
    /** About half a megabyte, in segments of about 8 KiB. */
    private static final int SEGMENTS_PER_COMMIT = 64;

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
        dropSegments(id, " WHERE id = ? AND state = 'DELETING'", id);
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
    }

    /** Drops a plan's segments for as long as {@code where}, with its values, finds the plan's row. */
    void dropSegments(String id, String where, Object... values) {
        String hold = "UPDATE plans SET progress = progress" + where;
        String drop = """
                DELETE FROM plan_parts WHERE plan_id = ? AND part_index IN
                (SELECT part_index FROM plan_parts WHERE plan_id = ? ORDER BY part_index LIMIT ?)
                """;
        int dropped;
        do {
            dropped = database.inTransaction(
                    () -> jdbc.update(hold, values) == 0 ? 0 : jdbc.update(drop, id, id, SEGMENTS_PER_COMMIT));
        } while (dropped == SEGMENTS_PER_COMMIT);
    }
}
