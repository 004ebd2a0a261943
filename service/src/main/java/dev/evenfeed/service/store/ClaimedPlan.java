package dev.evenfeed.service.store;

import java.time.Duration;
import org.springframework.jdbc.core.JdbcTemplate;

/**
 * What a worker knows of a plan when it takes a step.
 *
 * @param programBytes 0 unless the program is kept apart from the request
 * @param partCount 0 until the job is split
 */
record ClaimedPlan(String id, String task, long programBytes, int partCount, Duration earlierWork) {
    // The shares of the progress at which the parts and the assembly begin.
    static final double PARTS_FROM = 0.1;
    static final double ASSEMBLY_FROM = 0.9;

    /** For a transaction that has locked the plan's row. */
    static ClaimedPlan read(JdbcTemplate jdbc, String task) {
        return jdbc.query(
                        "SELECT id, program_bytes, job_part_count, job_work_ms FROM plans WHERE task = ?",
                        (row, n) -> new ClaimedPlan(
                                row.getString(1),
                                task,
                                row.getLong(2),
                                row.getInt(3),
                                Duration.ofMillis(row.getLong(4))),
                        task)
                .get(0);
    }

    boolean isSplit() {
        return partCount > 0;
    }
}
