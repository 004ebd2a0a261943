package dev.evenfeed.service.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evenfeed.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PostgresTimeoutsTest {
    private static Database open(TestDatabase server, String options) {
        Map<String, String> settings = server.settings();
        String url = settings.get("evenfeed.database.url");
        return Database.postgres(
                url + (url.contains("?") ? "&" : "?") + options,
                settings.get("evenfeed.database.user"),
                settings.get("evenfeed.database.password"),
                2,
                Duration.ofSeconds(2));
    }

    private static String create(JdbcPlanStore store) {
        return store.create("a", OnBothStores.bytes("about"), OnBothStores.bytes("request"))
                .plan()
                .task();
    }

    private static void lockPlans(Connection connection) throws SQLException {
        connection.setAutoCommit(false);
        try (Statement lock = connection.createStatement()) {
            lock.execute("UPDATE plans SET progress = progress");
        }
    }

    @Test
    void aReplicaThatFreezesInATransactionIsTakenOver() throws SQLException {
        try (TestDatabase server = TestDatabase.create(TestDatabase.Kind.POSTGRES);
                Database database = open(server, "socketTimeout=60");
                JdbcPlanStore store = new JdbcPlanStore(database)) {
            String task = create(store);
            Connection frozen = database.connections().getConnection();
            lockPlans(frozen);

            assertThat(PlanClaim.take(database, new PlanQueue(database), task, 1, 3, ""))
                    .isPresent();
            assertThatThrownBy(frozen::commit).isInstanceOf(SQLException.class);
        }
    }

    @Test
    void aDeleteThatGaveUpOnALockLeavesNothingWaiting() throws SQLException {
        try (TestDatabase server = TestDatabase.create(TestDatabase.Kind.POSTGRES);
                Database database = open(server, "socketTimeout=4");
                JdbcPlanStore store = new JdbcPlanStore(database)) {
            create(store);
            try (Connection other = server.connect()) {
                lockPlans(other);
                assertThatThrownBy(() -> store.delete("a"))
                        .isInstanceOf(StoreUnavailableException.class)
                        .rootCause()
                        .hasMessageContaining("lock timeout");
                assertThat(server.count(
                                "pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"))
                        .isZero();
            }
            assertThat(store.find("a")).isPresent();
        }
    }
}
