package dev.evenfeed.service;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.service.admission.Admission;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.admission.MemoryBudget;
import dev.evenfeed.service.admission.Spool;
import dev.evenfeed.service.admission.StandardCalls;
import dev.evenfeed.service.calls.FitPool;
import dev.evenfeed.service.metrics.ServiceMetrics;
import io.grpc.Server;
import io.grpc.ServerBuilder;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.availability.AvailabilityChangeEvent;
import org.springframework.boot.availability.ReadinessState;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.grpc.server.GlobalServerInterceptor;
import org.springframework.grpc.server.ServerBuilderCustomizer;
import org.springframework.grpc.server.lifecycle.GrpcServerStartedEvent;

/** What all calls and plans share, and the order in which the server stops. */
@Configuration(proxyBeanMethods = false)
class OverloadConfiguration {
    static final String DRAIN_TIME = "evenfeed.drain-time";

    /** A peer that vanished without a word gives up its places after this, and gRPC's 20 s for an answer. */
    private static final int PING_AFTER_S = 60;

    @Bean
    Limits limits(Environment environment) {
        return ServerConfiguration.limits(Binder.get(environment));
    }

    @Bean
    MemoryBudget memoryBudget(Limits limits, MeterRegistry registry) {
        MemoryBudget budget = new MemoryBudget((long) limits.memoryMib() << 20);
        Gauge.builder("evenfeed.memory.reserved", budget::reservedBytes)
                .description("Heap that requests and their work have reserved")
                .baseUnit("bytes")
                .register(registry);
        return budget;
    }

    @Bean
    Spool spool(Environment environment, Limits limits, MeterRegistry registry) {
        Spool spool = new Spool(spoolFolder(Binder.get(environment)), Spool.FOLDER, limits);
        Gauge.builder("evenfeed.spool.used", spool::usedBytes)
                .description("Temporary files of uploads and of inline jobs in parts")
                .baseUnit("bytes")
                .register(registry);
        return spool;
    }

    /** The usual folder is not checked, so a server that never needs it starts without it. */
    static Path spoolFolder(Binder binder) {
        Optional<Path> given = ServerConfiguration.read(binder, Spool.FOLDER, String.class, "a folder")
                .map(Path::of);
        if (given.isPresent() && !(Files.isDirectory(given.get()) && Files.isWritable(given.get()))) {
            throw new InvalidInputException(
                    Spool.FOLDER, given.get() + " is not a folder that the server may write to");
        }
        return given.orElseGet(Spool::usualFolder);
    }

    @Bean
    FitPool fitPool(Limits limits, ServiceMetrics metrics) {
        return new FitPool(limits, metrics);
    }

    @Bean
    Admission admission(Limits limits, MemoryBudget memory, ServiceMetrics metrics) {
        return new Admission(limits, memory, metrics);
    }

    @Bean
    <T extends ServerBuilder<T>> ServerBuilderCustomizer<T> permits(Admission admission) {
        return server -> server.addStreamTracerFactory(admission).keepAliveTime(PING_AFTER_S, TimeUnit.SECONDS);
    }

    /** After access, so that a caller without a token takes no place of reflection's. */
    @Bean
    @Order(2)
    @GlobalServerInterceptor
    StandardCalls standardCalls() {
        return new StandardCalls();
    }

    @Bean
    Drain drain(Admission admission, Environment environment) {
        return new Drain(admission, drainTime(Binder.get(environment)));
    }

    static Duration drainTime(Binder binder) {
        return PlanConfiguration.time(binder, DRAIN_TIME, Duration.ofSeconds(20));
    }

    /** Runs before Spring stops anything, so the store, the workers and the health route last through the drain. */
    static final class Drain {
        private final Admission admission;
        private final Duration patience;
        private volatile @Nullable Server server;

        Drain(Admission admission, Duration patience) {
            this.admission = admission;
            this.patience = patience;
        }

        @EventListener
        void started(GrpcServerStartedEvent event) {
            server = event.getServer();
        }

        @EventListener
        void stopping(ContextClosedEvent event) {
            AvailabilityChangeEvent.publish(event.getApplicationContext(), ReadinessState.REFUSING_TRAFFIC);
            Server started = server;
            if (started != null) {
                // First, so that a client whose stream ends makes a new connection, which may reach another replica.
                started.shutdown();
            }
            try {
                admission.drain(patience);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
