package dev.evenfeed.service.store;

import com.github.kagkarlsson.scheduler.SchedulerClient;
import com.github.kagkarlsson.scheduler.jdbc.DefaultJdbcCustomization;
import com.github.kagkarlsson.scheduler.jdbc.JdbcCustomization;
import com.github.kagkarlsson.scheduler.jdbc.Queries;
import com.github.kagkarlsson.scheduler.task.TaskInstance;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;

/**
 * The writing end of db-scheduler's queue; {@link PlanWorkers} is the other. Smaller programs go first, by powers of two.
 * Among their like, later steps do, so that few jobs are under way at once.
 */
final class PlanQueue {
    /** Stored with every entry. */
    static final String TASK_NAME = "compute-plan";

    /** Likewise, for large plans. A release that does not know the name leaves their entries alone. */
    static final String LARGE_TASK_NAME = "compute-large-plan";

    /** SQL that both databases take: LIMIT, and times as numbers, since SQLite has no type for them. */
    static final JdbcCustomization DIALECT = new DefaultJdbcCustomization(true) {
        @Override
        public void setInstant(PreparedStatement statement, int index, @Nullable Instant time) throws SQLException {
            statement.setObject(index, time == null ? null : time.toEpochMilli(), Types.BIGINT);
        }

        @Override
        public @Nullable Instant getInstant(ResultSet row, String column) throws SQLException {
            long millis = row.getLong(column);
            return row.wasNull() ? null : Instant.ofEpochMilli(millis);
        }

        @Override
        public String getQueryLimitPart(int limit) {
            return Queries.postgresSqlLimitPart(limit);
        }
    };

    /** In an entry, between a plan's task and the index of a part. */
    static final char PART_SEPARATOR = '/';

    private enum Step {
        FIRST(-2),
        PART(-1),
        ASSEMBLY(0);

        static final int COUNT = 3;

        final int priority;

        Step(int priority) {
            this.priority = priority;
        }
    }

    private final SchedulerClient client;
    private volatile Runnable wakeWorkers = () -> {};

    PlanQueue(Database database) {
        client = SchedulerClient.Builder.create(new TransactionAwareDataSourceProxy(database.connections()))
                .jdbcCustomization(DIALECT)
                .enablePriority()
                .build();
    }

    static String newTask() {
        return UUID.randomUUID().toString();
    }

    /**
     * Joins the caller's transaction, as the two below do.
     *
     * @param programBytes 0 unless the program is kept apart from the request
     */
    void add(String task, long programBytes) {
        if (programBytes == 0) {
            schedule(TASK_NAME, task, 0, Instant.now());
        } else {
            schedule(LARGE_TASK_NAME, task, priority(programBytes, Step.FIRST), Instant.now());
        }
    }

    void addParts(String task, int count, long programBytes) {
        // All are due, and in their order.
        Instant first = Instant.now().minusMillis(count);
        for (int index = 0; index < count; index++) {
            schedule(
                    LARGE_TASK_NAME,
                    task + PART_SEPARATOR + index,
                    priority(programBytes, Step.PART),
                    first.plusMillis(index));
        }
    }

    void addAssembly(String task, long programBytes) {
        schedule(LARGE_TASK_NAME, task, priority(programBytes, Step.ASSEMBLY), Instant.now());
    }

    private void schedule(String name, String entry, int priority, Instant due) {
        client.scheduleIfNotExists(
                new TaskInstance.Builder<Void>(name, entry).priority(priority).build(), due);
    }

    private static int priority(long programBytes, Step step) {
        int bits = Long.SIZE - Long.numberOfLeadingZeros(programBytes | 1);
        return step.priority - Step.COUNT * bits;
    }

    /** Spares this replica's workers the wait for their next poll. */
    void announce() {
        wakeWorkers.run();
    }

    void onAnnouncement(Runnable wake) {
        wakeWorkers = wake;
    }
}
