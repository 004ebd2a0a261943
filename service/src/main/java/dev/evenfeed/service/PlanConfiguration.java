package dev.evenfeed.service;

import static dev.evenfeed.service.ServerConfiguration.read;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.metrics.StoreMetrics;
import dev.evenfeed.service.store.Database;
import dev.evenfeed.service.store.JdbcPlanStore;
import dev.evenfeed.service.store.PlanComputer;
import dev.evenfeed.service.store.PlanWorkers;
import dev.evenfeed.service.store.Retention;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.util.unit.DataSize;

/** Opens the plan store that the settings name, and starts its workers. */
@Configuration(proxyBeanMethods = false)
class PlanConfiguration {
    private static final int MAX_COUNT = 1000;
    private static final Duration SHORTEST_TIME = Duration.ofMillis(10);
    private static final Duration LONGEST_TIME = Duration.ofDays(1);

    @Bean
    Database database(Environment environment) {
        Binder binder = Binder.get(environment);
        int connections = connections(binder);
        return url(binder)
                .map(url -> Database.postgres(
                        url,
                        binder.bind(PlanSettings.USER, String.class).orElse(null),
                        binder.bind(PlanSettings.PASSWORD, String.class).orElse(null),
                        connections,
                        options(binder).takeover()))
                .orElseGet(() -> Database.sqlite(folder(binder), connections, floorBytes(binder)));
    }

    @Bean
    StoreMetrics storeMetrics(Database database) {
        return new StoreMetrics(database::freeBytes);
    }

    @Bean
    JdbcPlanStore planStore(Database database) {
        return new JdbcPlanStore(database);
    }

    @Bean
    PlanWorkers planWorkers(Environment environment, JdbcPlanStore store, PlanComputer computer) {
        Binder binder = Binder.get(environment);
        return PlanWorkers.start(store, computer, options(binder), new Retention(store, retention(binder)));
    }

    /** Refuses a wrong value by its own name. */
    static void check(Environment environment) {
        Binder binder = Binder.get(environment);
        if (url(binder).isEmpty()) {
            folder(binder);
        }
        connections(binder);
        options(binder);
        floorBytes(binder);
        retention(binder);
    }

    private static long floorBytes(Binder binder) {
        return size(binder, PlanSettings.MIN_FREE)
                .orElse(DataSize.ofMegabytes(64).toBytes());
    }

    private static Retention.Policy retention(Binder binder) {
        return new Retention.Policy(
                age(binder, PlanSettings.MAX_AGE),
                size(binder, PlanSettings.MAX_SIZE),
                age(binder, PlanSettings.MIN_IDLE).orElse(Duration.ofHours(1)));
    }

    private static Optional<Duration> age(Binder binder, String name) {
        String expected = "a time with its unit, such as 90d or 12h, and at least 1m";
        Optional<Duration> age = withUnit(binder, name, Duration.class, expected);
        if (age.filter(given -> given.compareTo(Duration.ofMinutes(1)) < 0).isPresent()) {
            throw new InvalidInputException(name, "it must be " + expected);
        }
        return age;
    }

    private static OptionalLong size(Binder binder, String name) {
        String expected = "a size with its unit, such as 20GB, and at least 1MB";
        Optional<DataSize> size = withUnit(binder, name, DataSize.class, expected);
        if (size.filter(given -> given.toMegabytes() < 1).isPresent()) {
            throw new InvalidInputException(name, "it must be " + expected);
        }
        return size.stream().mapToLong(DataSize::toBytes).findAny();
    }

    /** Spring would take a bare number for milliseconds or bytes. */
    private static <T> Optional<T> withUnit(Binder binder, String name, Class<T> type, String expected) {
        if (read(binder, name, String.class, expected)
                .filter(text -> text.strip().matches("[+-]?\\d+"))
                .isPresent()) {
            throw new InvalidInputException(name, "it must be " + expected);
        }
        return read(binder, name, type, expected);
    }

    private static Optional<String> url(Binder binder) {
        String expected = "like jdbc:postgresql://HOST:5432/DATABASE";
        Optional<String> url = read(binder, PlanSettings.URL, String.class, expected);
        // The value is not repeated, since it may hold a password.
        if (url.filter(given -> !given.matches("jdbc:postgresql:[^@?]*(\\?.*)?"))
                .isPresent()) {
            throw new InvalidInputException(PlanSettings.URL, "it must be " + expected);
        }
        return url;
    }

    private static Path folder(Binder binder) {
        return read(binder, EvenfeedServer.DATA, String.class, "a folder")
                .map(Path::of)
                .orElseGet(() -> PlanSettings.defaultFolder(System.getenv(), Path.of(System.getProperty("user.home"))));
    }

    private static int connections(Binder binder) {
        // Flyway holds two at once.
        return count(binder, PlanSettings.CONNECTIONS, 2, 10);
    }

    private static PlanWorkers.Options options(Binder binder) {
        Duration heartbeat = time(binder, PlanSettings.HEARTBEAT, Duration.ofSeconds(2));
        Duration takeover = time(binder, PlanSettings.TAKEOVER, heartbeat.multipliedBy(10));
        if (takeover.dividedBy(heartbeat) < PlanWorkers.Options.LEAST_MISSED_HEARTBEATS) {
            throw new InvalidInputException(
                    PlanSettings.TAKEOVER,
                    "it must be at least " + PlanWorkers.Options.LEAST_MISSED_HEARTBEATS + " times "
                            + PlanSettings.HEARTBEAT + ", which is " + heartbeat.toMillis() + "ms");
        }
        return new PlanWorkers.Options(
                count(
                        binder,
                        PlanSettings.WORKERS,
                        0,
                        Math.max(2, Runtime.getRuntime().availableProcessors())),
                heartbeat,
                takeover,
                time(binder, PlanSettings.POLL, Duration.ofMillis(500)),
                count(binder, PlanSettings.MAX_ATTEMPTS, 1, 3));
    }

    private static int count(Binder binder, String name, int least, int fallback) {
        int count = read(binder, name, Integer.class, "a whole number").orElse(fallback);
        Limits.requireWithin(name, count, least, MAX_COUNT);
        return count;
    }

    static Duration time(Binder binder, String name, Duration fallback) {
        String expected = "a time with its unit, from 10ms to 1d";
        Duration time = withUnit(binder, name, Duration.class, expected).orElse(fallback);
        if (time.compareTo(SHORTEST_TIME) < 0 || time.compareTo(LONGEST_TIME) > 0) {
            throw new InvalidInputException(name, "it must be " + expected);
        }
        return time;
    }
}
