package dev.evenfeed.service.store;

import dev.evenfeed.core.Internal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Removes the plans that have lain unused for too long, and the longest unused ones while the store is too large. One
 * sweep gives a plan notice and a later one removes it, unless any replica has used it in between.
 */
@Internal
public final class Retention {
    static final Duration NOTICE = Duration.ofMinutes(1);

    private static final Logger LOG = LoggerFactory.getLogger(Retention.class);

    /**
     * What is kept. With neither limit, everything is.
     *
     * @param minIdle how long a plan is safe after its last use, since a controller may pause between its calls
     */
    public record Policy(Optional<Duration> maxAge, OptionalLong maxBytes, Duration minIdle) {}

    /** {@code noticedMs} is 0 without a notice. */
    private record Entry(String id, long usedMs, long noticedMs, long bytes, boolean pinned) {}

    private final JdbcPlanStore store;
    private final Database database;
    private final PlanRemoval removal;
    private final Policy policy;

    public Retention(JdbcPlanStore store, Policy policy) {
        this.store = store;
        this.database = store.database();
        this.removal = new PlanRemoval(database);
        this.policy = policy;
    }

    void sweep(Instant now) {
        removal.finishInterrupted();
        ProgramChunks programs = new ProgramChunks(database);
        programs.expire(now);
        programs.dropUnowned();
        store.restarts().thoseOutOfQueue();
        if (policy.maxAge().isEmpty() && policy.maxBytes().isEmpty()) {
            // Left by an earlier policy, a notice would still make a reader wait.
            update("UPDATE plans SET noticed_ms = NULL WHERE noticed_ms IS NOT NULL");
            return;
        }
        database.makeRoomToDelete();
        if (policy.maxBytes().isPresent()) {
            measureNewPlans();
        }
        List<Entry> entries = longestUnusedFirst();
        long excessBytes = entries.stream().mapToLong(Entry::bytes).sum()
                - policy.maxBytes().orElse(Long.MAX_VALUE);
        for (Entry entry : entries) {
            Duration unused = Duration.ofMillis(now.toEpochMilli() - entry.usedMs());
            boolean tooOld =
                    policy.maxAge().filter(age -> unused.compareTo(age) > 0).isPresent();
            if (!entry.pinned() && unused.compareTo(policy.minIdle()) > 0 && (tooOld || excessBytes > 0)) {
                excessBytes -= entry.bytes();
                expire(entry, now, tooOld ? "age" : "size");
            } else if (entry.noticedMs() != 0) {
                update("UPDATE plans SET noticed_ms = NULL WHERE id = ?", entry.id());
            }
        }
    }

    private void expire(Entry entry, Instant now, String rule) {
        if (entry.noticedMs() == 0) {
            update(
                    "UPDATE plans SET noticed_ms = ? WHERE id = ? AND coalesce(used_ms, finished_ms) = ?",
                    now.toEpochMilli(),
                    entry.id(),
                    entry.usedMs());
        } else if (now.toEpochMilli() - entry.noticedMs() >= NOTICE.toMillis()
                && removal.removeNoticed(entry.id(), entry.noticedMs())) {
            LOG.info("Retention by {} removed plan {}", rule, entry.id());
        }
    }

    private List<Entry> longestUnusedFirst() {
        String sql = """
                SELECT id, coalesce(used_ms, finished_ms), noticed_ms, stored_bytes, pinned FROM plans
                WHERE finished_ms IS NOT NULL AND state <> 'DELETING' ORDER BY 2, 1
                """;
        return database.access(() -> database.browsing()
                .query(
                        sql,
                        (row, n) -> new Entry(
                                row.getString(1), row.getLong(2), row.getLong(3), row.getLong(4), row.getBoolean(5))));
    }

    private void measureNewPlans() {
        String unmeasured = "SELECT id FROM plans WHERE stored_bytes IS NULL AND finished_ms IS NOT NULL";
        String measure = """
                UPDATE plans SET stored_bytes = ? + coalesce((SELECT length(content) FROM plan_requests WHERE plan_id = id), 0)
                + coalesce((SELECT sum(length(content)) FROM programs JOIN program_chunks ON program_id = programs.id
                WHERE plan_id = plans.id), 0)
                WHERE task = ? AND finished_ms IS NOT NULL
                """;
        for (String id : database.access(() -> database.browsing().query(unmeasured, (row, n) -> row.getString(1)))) {
            store.find(id).ifPresent(plan -> update(measure, segmentBytes(plan), plan.task()));
        }
    }

    private long segmentBytes(StoredPlan plan) {
        try {
            return plan.state() == StoredPlan.State.READY ? plan.segmentBytes() : 0;
        } catch (CorruptPlanException damagedCount) {
            String sql = "SELECT sum(length(content)) FROM plan_parts WHERE plan_id = ?";
            return database.access(() -> database.browsing().query(sql, (row, n) -> row.getLong(1), plan.id()))
                    .get(0);
        }
    }

    private void update(String sql, Object... values) {
        database.access(() -> database.jdbc().update(sql, values));
    }
}
