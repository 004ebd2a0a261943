package dev.evenfeed.service.store;

import com.google.protobuf.ByteString;
import dev.evenfeed.service.store.JobData.Kind;
import dev.evenfeed.service.store.StoredPlan.State;
import java.time.Duration;
import java.util.Optional;
import org.springframework.jdbc.core.JdbcTemplate;

/**
 * The claim on one part of a job. A part counts only while none before it has failed, so the plan gets the failure of
 * the lowest index however the parts were timed. The last that counts queues the plan's own task as it ends.
 */
final class PartClaim implements Claim {
    static final String HAS_FAILED = "state IN ('FAILED', 'ABANDONED', 'CORRUPT')";

    private static final String COUNTS = " AND NOT EXISTS (SELECT 1 FROM job_parts earlier WHERE earlier.plan_id ="
            + " job_parts.plan_id AND earlier.part_index < job_parts.part_index AND earlier." + HAS_FAILED + ")";
    private static final String THIS_PART =
            " WHERE plan_id = (SELECT id FROM plans WHERE task = ? AND state = 'RUNNING') AND part_index = ?";
    private static final String HELD = THIS_PART + " AND fence = ? AND state = 'RUNNING'" + COUNTS;

    private final Database database;
    private final JdbcTemplate jdbc;
    private final PlanQueue queue;
    private final ClaimedPlan plan;
    private final JobData data;
    private final int index;
    private final long fence;

    private PartClaim(Database database, PlanQueue queue, ClaimedPlan plan, int index, long fence) {
        this.database = database;
        this.jdbc = database.jdbc();
        this.queue = queue;
        this.plan = plan;
        this.data = new JobData(database, plan.id());
        this.index = index;
        this.fence = fence;
    }

    /** As {@link PlanClaim#take}, for a part of the plan with that task. */
    static Optional<PartClaim> take(
            Database database, PlanQueue queue, String task, int index, long fence, int maxAttempts) {
        JdbcTemplate jdbc = database.jdbc();
        String take = "UPDATE job_parts SET fence = ?, state = 'RUNNING'" + THIS_PART
                + " AND fence < ? AND state IN ('QUEUED', 'RUNNING')" + COUNTS;
        String count = "UPDATE job_parts SET attempt_count = attempt_count + 1" + THIS_PART + " AND attempt_count < ?";
        return database.inTransaction(() -> {
            if (!lockPlan(jdbc, task) || jdbc.update(take, fence, task, index, fence) == 0) {
                return Optional.empty();
            }
            PartClaim claim = new PartClaim(database, queue, ClaimedPlan.read(jdbc, task), index, fence);
            if (jdbc.update(count, task, index, maxAttempts) == 0) {
                claim.end(State.ABANDONED, Duration.ZERO, () -> {});
                return Optional.empty();
            }
            return Optional.of(claim);
        });
    }

    @Override
    public ClaimedPlan plan() {
        return plan;
    }

    @Override
    public void requireRoom(long bytes) {
        database.requireRoom(bytes);
    }

    ByteString outline() {
        return data.read(Kind.OUTLINE, 0);
    }

    ByteString input() {
        return data.read(Kind.INPUT, index);
    }

    boolean holds() {
        return !database.access(() -> jdbc.queryForList("SELECT 1 FROM job_parts" + HELD, plan.task(), index, fence))
                .isEmpty();
    }

    boolean complete(ByteString summary, ByteString motion, Duration work) {
        return end(State.READY, work, () -> {
            data.put(Kind.SUMMARY, index, summary);
            data.put(Kind.MOTION, index, motion);
        });
    }

    boolean fail(ByteString failure, Duration work) {
        database.makeRoomToDelete();
        return end(State.FAILED, work, () -> data.put(Kind.FAILURE, index, failure));
    }

    @Override
    public boolean markCorrupt() {
        return end(State.CORRUPT, Duration.ZERO, () -> {});
    }

    @Override
    public void release() {
        // Nobody is shown the state of a part, and the next worker takes it as it is.
    }

    @Override
    public void refund() {
        String sql = "UPDATE job_parts SET attempt_count = attempt_count - 1" + THIS_PART
                + " AND attempt_count > 0 AND state = 'RUNNING'";
        database.access(() -> jdbc.update(sql, plan.task(), index));
    }

    private boolean end(State state, Duration work, Runnable results) {
        String advance = """
                UPDATE plans SET job_work_ms = job_work_ms + ?,
                progress = ? + ? * (SELECT count(*) FROM job_parts WHERE plan_id = id AND job_parts.state = 'READY')
                WHERE task = ?
                """;
        String awaited =
                "SELECT 1 FROM job_parts WHERE plan_id = ? AND state IN ('QUEUED', 'RUNNING')" + COUNTS + " LIMIT 1";
        double share = (ClaimedPlan.ASSEMBLY_FROM - ClaimedPlan.PARTS_FROM) / plan.partCount();
        return database.inTransaction(() -> {
            if (!lockPlan(jdbc, plan.task())
                    || jdbc.update("UPDATE job_parts SET state = ?" + HELD, state.name(), plan.task(), index, fence)
                            == 0) {
                return false;
            }
            data.delete(Kind.INPUT, index);
            results.run();
            jdbc.update(advance, work.toMillis(), ClaimedPlan.PARTS_FROM, share, plan.task());
            if (jdbc.queryForList(awaited, plan.id()).isEmpty()) {
                queue.addAssembly(plan.task(), plan.programBytes());
            }
            return true;
        });
    }

    /** Parts end one at a time, so exactly one of them sees that it is the last. */
    private static boolean lockPlan(JdbcTemplate jdbc, String task) {
        return jdbc.update("UPDATE plans SET progress = progress WHERE task = ? AND state = 'RUNNING'", task) > 0;
    }
}
