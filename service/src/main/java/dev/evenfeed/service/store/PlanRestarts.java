package dev.evenfeed.service.store;

import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.JdbcTemplate;

/** Queues a plan from its start. It gets a new task, so the entries and the workers that it had find no plan. */
final class PlanRestarts {
    private static final Logger LOG = LoggerFactory.getLogger(PlanRestarts.class);
    private static final String UNFINISHED = " AND finished_ms IS NULL";

    /** The entry of a part starts with its plan's task. */
    private static final String OUT_OF_QUEUE = UNFINISHED
            + " AND NOT EXISTS (SELECT 1 FROM scheduled_tasks WHERE substr(task_instance, 1, length(task)) = task)";

    private final Database database;
    private final JdbcTemplate jdbc;
    private final PlanQueue queue;

    PlanRestarts(Database database, PlanQueue queue) {
        this.database = database;
        this.jdbc = database.jdbc();
        this.queue = queue;
    }

    boolean ifFailed(String task) {
        return restart(task, " AND state IN ('FAILED', 'ABANDONED')");
    }

    void ifSplitByAnother(String release, String task) {
        String sql = "SELECT id FROM plans WHERE task = ? AND job_release <> ?" + UNFINISHED;
        for (String id : database.access(() -> jdbc.query(sql, (row, n) -> row.getString(1), task, release))) {
            if (restart(task, UNFINISHED)) {
                LOG.info("Plan {} starts over, since another release has split it", id);
            }
        }
    }

    /** db-scheduler deletes the entries whose name it has not known for 14 days, as it may in an earlier release. */
    void thoseOutOfQueue() {
        String sql =
                "SELECT task FROM plans WHERE (program_bytes IS NOT NULL OR job_part_count IS NOT NULL)" + OUT_OF_QUEUE;
        List<String> tasks = database.access(() -> database.browsing().query(sql, (row, n) -> row.getString(1)));
        tasks.forEach(task -> restart(task, OUT_OF_QUEUE));
    }

    private boolean restart(String task, String condition) {
        String next = PlanQueue.newTask();
        String sql = """
                UPDATE plans SET task = ?, fence = 0, state = 'QUEUED', progress = 0, attempt_count = 0,
                finished_ms = NULL, outcome = NULL, noticed_ms = NULL, stored_bytes = NULL, conditions = NULL,
                job_part_count = NULL, job_release = NULL, job_work_ms = 0 WHERE task = ?
                """ + condition;
        boolean queued = database.inTransaction(() -> {
            boolean unchanged = jdbc.update(sql, next, task) > 0;
            if (unchanged) {
                queue.add(next, ClaimedPlan.read(jdbc, next).programBytes());
            }
            return unchanged;
        });
        queue.announce();
        return queued;
    }
}
