package dev.evenfeed.service.store;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.evenfeed.core.Internal;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.support.SQLStateSQLExceptionTranslator;
import org.springframework.transaction.support.TransactionTemplate;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteException;

/**
 * A migrated database and its connections. All that differs between SQLite and PostgreSQL is here. Writes, the reads of
 * controllers and slow queries each have a pool, so that none can take the connections of another.
 */
@Internal
public final class Database implements AutoCloseable {
    static final String MIGRATIONS = "classpath:dev/evenfeed/service/store/migrations";

    private static final Logger LOG = LoggerFactory.getLogger(Database.class);
    private static final Duration CONNECTION_WAIT = Duration.ofSeconds(3);
    private static final Duration SQLITE_LOCK_WAIT = Duration.ofSeconds(10);
    private static final Duration BETWEEN_EQUAL_WARNINGS = Duration.ofMinutes(10);
    private static final Duration BETWEEN_WARNINGS = Duration.ofSeconds(10);
    private static final String POSTGRES_DATA_CORRUPTED = "XX001";
    private static final String POSTGRES_DISK_FULL = "53100";
    private static final int BROWSING_CONNECTIONS = 2;

    /** What the log is cut back to after a large write. SQLite checkpoints at about this size. */
    private static final int SQLITE_LOG_BYTES = 4 << 20;

    private static final int SQLITE_INCREMENTAL_VACUUM = 2;
    private static final int SQLITE_PAGES_PER_COMMIT = 256;

    /** A file that an earlier release made must be written anew before it can shrink. Up to here that takes a moment. */
    private static final long SQLITE_REWRITTEN_BYTES = 64 << 20;

    private static final Duration SQLITE_TURN_FOR_OTHERS = Duration.ofMillis(1);

    private final HikariDataSource connections;
    private final HikariDataSource readers;
    private final HikariDataSource browsers;
    private final String place;
    private final JdbcTemplate jdbc;
    private final JdbcTemplate reading;
    private final JdbcTemplate browsing;
    private final TransactionTemplate transactions;
    private @Nullable DiskSpace disk;
    private String lastWarning = "";
    private long lastWarningNanos = System.nanoTime() - BETWEEN_WARNINGS.toNanos();

    private Database(HikariConfig config, int connectionCount, @Nullable String writersInitSql, String place) {
        this.place = place;
        readers = pool(config, "reads", connectionCount);
        browsers = pool(config, "browsing", BROWSING_CONNECTIONS);
        connections = pool(config, "writes", connectionCount);
        connections.setConnectionInitSql(writersInitSql);
        jdbc = template(connections);
        reading = template(readers);
        browsing = template(browsers);
        var manager = new DataSourceTransactionManager(connections);
        // Otherwise giving the connection back could commit what was reported as failed.
        manager.setRollbackOnCommitFailure(true);
        transactions = new TransactionTemplate(manager);
    }

    /** Opens or makes plans.db in {@code folder}. Every commit is synced. New plans leave {@code floorBytes} free. */
    public static Database sqlite(Path folder, int connectionCount, long floorBytes) {
        return sqlite(folder, connectionCount, floorBytes, folder.toFile()::getUsableSpace);
    }

    static Database sqlite(Path folder, int connectionCount, long floorBytes, LongSupplier usableBytes) {
        Path file = folder.toAbsolutePath().normalize().resolve("plans.db");
        try {
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
        } catch (IOException e) {
            // The usual two have only the path for their message.
            String reason = e instanceof FileAlreadyExistsException
                    ? "a file is in the way"
                    : e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
            throw new IllegalStateException("cannot make the data folder " + folder, new IOException(reason));
        }
        SQLiteConfig sqlite = new SQLiteConfig();
        sqlite.setJournalMode(SQLiteConfig.JournalMode.WAL);
        sqlite.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
        sqlite.enforceForeignKeys(true);
        sqlite.setJournalSizeLimit(SQLITE_LOG_BYTES);
        sqlite.setBusyTimeout(Math.toIntExact(SQLITE_LOCK_WAIT.toMillis()));
        HikariConfig pool = new HikariConfig();
        // As a URI, so that a question mark in the path is not taken for options.
        pool.setJdbcUrl("jdbc:sqlite:" + file.toUri());
        pool.setDataSourceProperties(sqlite.toProperties());
        Database database = new Database(pool, connectionCount, null, file.toString());
        DiskSpace disk = new DiskSpace(folder, floorBytes, usableBytes, database::reusableBytes);
        // Even opening the file takes room, and a server that cannot start can delete nothing.
        disk.makeRoomToDelete();
        database.migrate(Map.of("blob", "BLOB", "only_postgres", "--"));
        disk.keepReserve();
        database.disk = disk;
        database.allowShrinking(file.toFile().length(), usableBytes.getAsLong());
        return database;
    }

    /** Connects by a JDBC URL, whose options override the driver's options set here. */
    public static Database postgres(
            String url, @Nullable String user, @Nullable String password, int connectionCount, Duration takeover) {
        HikariConfig pool = new HikariConfig();
        pool.setDriverClassName("org.postgresql.Driver");
        pool.setJdbcUrl(url);
        pool.setUsername(user);
        pool.setPassword(password);
        pool.addDataSourceProperty("ApplicationName", "evenfeed");
        pool.addDataSourceProperty("socketTimeout", Integer.toString(PostgresTimeouts.ANSWER_WAIT_S));
        pool.addDataSourceProperty("targetServerType", "primary");
        pool.addDataSourceProperty("reWriteBatchedInserts", "true");
        PostgresTimeouts timeouts = new PostgresTimeouts(url);
        pool.setConnectionInitSql(timeouts.forReading());
        // The options may hold a password.
        String place = url.replaceFirst("\\?.*", "");
        Database database = new Database(pool, connectionCount, timeouts.forWriting(takeover), place);
        database.migrate(Map.of("blob", "BYTEA", "only_postgres", ""));
        return database;
    }

    private static HikariDataSource pool(HikariConfig config, String purpose, int connectionCount) {
        HikariDataSource pool = new HikariDataSource();
        config.copyStateTo(pool);
        pool.setPoolName("evenfeed-plans-" + purpose);
        pool.setMaximumPoolSize(connectionCount);
        pool.setMinimumIdle(1);
        pool.setConnectionTimeout(CONNECTION_WAIT.toMillis());
        pool.setValidationTimeout(CONNECTION_WAIT.dividedBy(2).toMillis());
        return pool;
    }

    private static JdbcTemplate template(DataSource pool) {
        JdbcTemplate template = new JdbcTemplate(pool);
        template.setExceptionTranslator(new SQLStateSQLExceptionTranslator());
        return template;
    }

    private void migrate(Map<String, String> placeholders) {
        try {
            Flyway.configure()
                    // Flyway holds its lock in an idle transaction, which a writer's connection would not outlast.
                    .dataSource(readers)
                    .locations(MIGRATIONS)
                    .failOnMissingLocations(true)
                    .placeholders(placeholders)
                    .load()
                    .migrate();
        } catch (RuntimeException e) {
            close();
            throw new IllegalStateException(
                    "cannot open the plans in " + place, NestedExceptionUtils.getMostSpecificCause(e));
        }
    }

    /** The file or the URL, without credentials. */
    public String place() {
        return place;
    }

    /** The room for plans on SQLite's disk. PostgreSQL does not tell its own. */
    public OptionalLong freeBytes() {
        return disk == null ? OptionalLong.empty() : OptionalLong.of(disk.freeBytes());
    }

    /** Throws {@link StoreFullException} unless there is room to add so many bytes. */
    void requireRoom(long bytes) {
        if (disk != null) {
            disk.requireRoom(bytes);
        }
    }

    void makeRoomToDelete() {
        if (disk != null) {
            disk.makeRoomToDelete();
        }
    }

    /** For between the commits of a long series. SQLite's writers do not queue for its lock, but only try it again. */
    void letOthersWrite() {
        if (disk != null) {
            LockSupport.parkNanos(SQLITE_TURN_FOR_OTHERS.toNanos());
        }
    }

    /** Shrinks the files after much was deleted from a table, as far as it gets before {@code stopping}. */
    void giveBackRoom(String table, BooleanSupplier stopping) {
        if (disk == null) {
            access(() -> jdbc.update("VACUUM (SKIP_LOCKED) " + table));
            return;
        }
        while (canShrink() && reusableBytes() > 0 && !stopping.getAsBoolean()) {
            access(() -> jdbc.update("PRAGMA incremental_vacuum(" + SQLITE_PAGES_PER_COMMIT + ")"));
            letOthersWrite();
        }
        access(() -> jdbc.queryForList("PRAGMA wal_checkpoint(PASSIVE)"));
    }

    private boolean canShrink() {
        return access(() -> jdbc.query("PRAGMA auto_vacuum", (row, n) -> row.getInt(1)))
                        .get(0)
                == SQLITE_INCREMENTAL_VACUUM;
    }

    private void allowShrinking(long fileBytes, long usableBytes) {
        try {
            // The file is then on the disk three times: as it was, as a copy, and in the log.
            if (fileBytes <= SQLITE_REWRITTEN_BYTES && usableBytes > 3 * fileBytes && !canShrink()) {
                access(() -> jdbc.update("PRAGMA auto_vacuum = INCREMENTAL; VACUUM"));
            }
        } catch (StoreUnavailableException | CorruptPlanException logged) {
            // Its free room is still reused.
        }
    }

    private long reusableBytes() {
        String sql = "SELECT freelist_count * page_size FROM pragma_freelist_count, pragma_page_size";
        return access(() -> reading.query(sql, (row, n) -> row.getLong(1))).get(0);
    }

    /** For the short reads that controllers wait for, inside {@link #access}. */
    JdbcTemplate reading() {
        return reading;
    }

    /** For lists and other reads that may take long, inside {@link #access}. */
    JdbcTemplate browsing() {
        return browsing;
    }

    DataSource connections() {
        return connections;
    }

    /** For writes, inside {@link #access} or {@link #inTransaction}. */
    JdbcTemplate jdbc() {
        return jdbc;
    }

    /** Runs statements that each commit alone, and turns the database's failures into the store's. */
    <T> T access(Supplier<T> statements) {
        try {
            return statements.get();
        } catch (RuntimeException e) {
            // Spring and db-scheduler each wrap the driver's exceptions in several of their own.
            if (Stream.<Throwable>iterate(e, cause -> cause != null, Throwable::getCause)
                    .noneMatch(SQLException.class::isInstance)) {
                throw e;
            }
            Throwable cause = NestedExceptionUtils.getMostSpecificCause(e);
            warn(cause);
            if (isCorruption(cause)) {
                throw new CorruptPlanException(e);
            }
            throw new StoreUnavailableException(
                    isDiskFull(cause)
                            ? "the disk of the plan store is full; delete plans or enlarge the disk"
                            : "the plan store is unavailable; try again",
                    e);
        }
    }

    /** The first statement must write: SQLite waits for its lock only in a transaction that has read nothing. */
    <T> T inTransaction(Supplier<T> statements) {
        return access(() -> transactions.execute(status -> statements.get()));
    }

    @Override
    public void close() {
        readers.close();
        browsers.close();
        connections.close();
    }

    private static boolean isDiskFull(Throwable cause) {
        if (cause instanceof SQLiteException sqlite) {
            return sqlite.getErrorCode() == SQLiteErrorCode.SQLITE_FULL.code;
        }
        return cause instanceof SQLException sql && POSTGRES_DISK_FULL.equals(sql.getSQLState());
    }

    private static boolean isCorruption(Throwable cause) {
        if (cause instanceof SQLiteException sqlite) {
            return sqlite.getErrorCode() == SQLiteErrorCode.SQLITE_CORRUPT.code;
        }
        return cause instanceof SQLException sql && POSTGRES_DATA_CORRUPTED.equals(sql.getSQLState());
    }

    /** Logs a failure of the database, but not over and over. */
    synchronized void warn(Throwable cause) {
        String warning = cause.toString();
        Duration quiet = warning.equals(lastWarning) ? BETWEEN_EQUAL_WARNINGS : BETWEEN_WARNINGS;
        if (System.nanoTime() - lastWarningNanos >= quiet.toNanos()) {
            lastWarning = warning;
            lastWarningNanos = System.nanoTime();
            LOG.warn("The plan store in {} failed: {}", place, warning);
        }
    }
}
