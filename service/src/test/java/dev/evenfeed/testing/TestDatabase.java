package dev.evenfeed.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.springframework.util.FileSystemUtils;

/** An empty database of either kind for a test, and the faults that it can be given once a server has migrated it. */
public final class TestDatabase implements AutoCloseable {
    public enum Kind {
        SQLITE,
        POSTGRES
    }

    private static final List<String> TABLES = List.of(
            "plans",
            "plan_requests",
            "plan_parts",
            "scheduled_tasks",
            "programs",
            "program_chunks",
            "job_parts",
            "job_data");
    private static final List<String> WRITES = List.of("INSERT", "UPDATE", "DELETE");

    private final Kind kind;

    /** The folder, or the database's name. */
    private final String name;

    private TestDatabase(Kind kind, String name) {
        this.kind = kind;
        this.name = name;
    }

    public static TestDatabase create(Kind kind) {
        if (kind == Kind.POSTGRES) {
            String name = "test_" + UUID.randomUUID().toString().replace("-", "");
            Postgres.administer("CREATE DATABASE " + name);
            return new TestDatabase(kind, name);
        }
        try {
            return new TestDatabase(
                    kind, Files.createTempDirectory("evenfeed-plans").toString());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Kind kind() {
        return kind;
    }

    /** A new, changeable map of a server's settings for this database, with a takeover within seconds. */
    public Map<String, String> settings() {
        Map<String, String> settings = new HashMap<>(Map.of(
                "evenfeed.plans.heartbeat", "250ms", "evenfeed.plans.takeover", "3s", "evenfeed.plans.poll", "100ms"));
        if (kind == Kind.SQLITE) {
            settings.put("evenfeed.data", name);
        } else {
            settings.put("evenfeed.database.url", Postgres.url(name));
            settings.put("evenfeed.database.user", Postgres.USER);
            settings.put("evenfeed.database.password", Postgres.PASSWORD);
        }
        return settings;
    }

    public Connection connect() throws SQLException {
        return kind == Kind.SQLITE
                ? DriverManager.getConnection("jdbc:sqlite:" + Path.of(name, "plans.db") + "?busy_timeout=30000")
                : DriverManager.getConnection(Postgres.url(name), Postgres.USER, Postgres.PASSWORD);
    }

    /** PostgreSQL cuts every connection and refuses new ones. SQLite has no server, so its tables vanish instead. */
    public void takeDown() {
        if (kind == Kind.SQLITE) {
            TABLES.forEach(table -> execute("ALTER TABLE " + table + " RENAME TO hidden_" + table));
        } else {
            Postgres.administer("ALTER DATABASE " + name + " ALLOW_CONNECTIONS false");
            Postgres.administer(
                    "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '" + name + "'");
        }
    }

    public void bringBack() {
        if (kind == Kind.SQLITE) {
            TABLES.forEach(table -> execute("ALTER TABLE hidden_" + table + " RENAME TO " + table));
        } else {
            Postgres.administer("ALTER DATABASE " + name + " ALLOW_CONNECTIONS true");
        }
    }

    /** Every write fails, as on a full disk; reads go on. */
    public void failWrites() {
        TABLES.forEach(this::failWrites);
    }

    public void failWrites(String table) {
        if (kind == Kind.SQLITE) {
            WRITES.forEach(write ->
                    execute("CREATE TRIGGER refuse_%s_%s BEFORE %s ON %s BEGIN SELECT RAISE(ABORT, 'disk full'); END"
                            .formatted(write, table, write, table)));
        } else {
            execute("CREATE OR REPLACE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql"
                    + " AS 'BEGIN RAISE disk_full; END'");
            execute("CREATE TRIGGER refuse BEFORE INSERT OR UPDATE OR DELETE ON " + table
                    + " FOR EACH ROW EXECUTE FUNCTION refuse()");
        }
    }

    public void allowWrites() {
        for (String table : TABLES) {
            if (kind == Kind.SQLITE) {
                WRITES.forEach(write -> execute("DROP TRIGGER IF EXISTS refuse_" + write + "_" + table));
            } else {
                execute("DROP TRIGGER IF EXISTS refuse ON " + table);
            }
        }
    }

    public void corruptPart(String id, long index) {
        corrupt("plan_parts", "content", "plan_id = '" + id + "' AND part_index = " + index);
    }

    /** Flips one bit in the middle of the one blob that {@code condition} selects. */
    public void corrupt(String table, String column, String condition) {
        try (Connection connection = connect();
                Statement select = connection.createStatement();
                PreparedStatement update =
                        connection.prepareStatement("UPDATE " + table + " SET " + column + " = ? WHERE " + condition)) {
            byte[] blob;
            try (ResultSet row = select.executeQuery("SELECT " + column + " FROM " + table + " WHERE " + condition)) {
                if (!row.next()) {
                    throw new IllegalArgumentException("no row of " + table + " has " + condition);
                }
                blob = row.getBytes(1);
            }
            blob[blob.length / 2] ^= 1;
            update.setBytes(1, blob);
            update.executeUpdate();
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    public void execute(String sql) {
        try (Connection connection = connect();
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Counts rows, as in {@code count("plans WHERE state = 'READY'")}. */
    public long count(String rows) {
        try (Connection connection = connect();
                Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("SELECT count(*) FROM " + rows)) {
            row.next();
            return row.getLong(1);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() {
        if (kind == Kind.SQLITE) {
            FileSystemUtils.deleteRecursively(Path.of(name).toFile());
        } else {
            Postgres.administer("DROP DATABASE " + name + " WITH (FORCE)");
        }
    }
}
