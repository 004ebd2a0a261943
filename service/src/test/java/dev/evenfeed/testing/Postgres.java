package dev.evenfeed.testing;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import org.testcontainers.postgresql.PostgreSQLContainer;

/** One real PostgreSQL for the JVM, stopping with it: embedded binaries, or a container under the docker profile. */
final class Postgres {
    static final String USER = "postgres";
    static final String PASSWORD = "for-tests";

    private static final String ADDRESS = start(System.getProperty("test.postgres.image"));

    private Postgres() {}

    static String url(String database) {
        return "jdbc:postgresql://" + ADDRESS + "/" + database;
    }

    static void administer(String sql) {
        try (Connection connection = DriverManager.getConnection(url("postgres"), USER, PASSWORD);
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String start(String image) {
        if (image != null) {
            var container = new PostgreSQLContainer(image).withUsername(USER).withPassword(PASSWORD);
            container.start();
            return container.getHost() + ":" + container.getMappedPort(PostgreSQLContainer.POSTGRESQL_PORT);
        }
        try {
            EmbeddedPostgres embedded = EmbeddedPostgres.builder()
                    .setServerConfig("listen_addresses", "127.0.0.1")
                    .setServerConfig("synchronous_commit", "on")
                    .setPGStartupWait(Duration.ofMinutes(1))
                    .start();
            return "127.0.0.1:" + embedded.getPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
