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
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;

/** The writing end of db-scheduler's queue; {@link PlanWorkers} is the other. */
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

    private final SchedulerClient client;
    private volatile Runnable wakeWorkers = () -> {};

    PlanQueue(Database database) {
        client = SchedulerClient.Builder.create(new TransactionAwareDataSourceProxy(database.connections()))
                .jdbcCustomization(DIALECT)
                .build();
    }

    /** Joins the caller's transaction. */
    void add(String task, boolean isLarge, Instant now) {
        client.scheduleIfNotExists(new TaskInstance<Void>(isLarge ? LARGE_TASK_NAME : TASK_NAME, task), now);
    }

    /** Spares this replica's workers the wait for their next poll. */
    void announce() {
        wakeWorkers.run();
    }

    void onAnnouncement(Runnable wake) {
        wakeWorkers = wake;
    }
}
