package dev.evenfeed.service;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.admission.MemoryBudget;
import dev.evenfeed.service.admission.Spool;
import dev.evenfeed.service.calls.FitPool;
import dev.evenfeed.service.endpoints.InterpolationEndpoint;
import dev.evenfeed.service.endpoints.PlanEndpoint;
import dev.evenfeed.service.metrics.ServiceMetrics;
import dev.evenfeed.service.plans.PlanComputation;
import dev.evenfeed.service.store.PlanStore;
import dev.evenfeed.service.web.PageConfiguration;
import dev.evenfeed.service.web.SegmentRoute;
import io.grpc.BindableService;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.List;
import java.util.Optional;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;
import org.springframework.util.unit.DataSize;

/** Gives the handlers their limits and metrics. Spring Boot serves them, beside health and reflection. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
@Import({OverloadConfiguration.class, PageConfiguration.class, SegmentRoute.class})
class ServerConfiguration {
    private static final int MAX_PORT = 65535;

    /** A plan's request is one value in the store. Both stores end near 1 GB, and PostgreSQL sends two digits a byte. */
    private static final long MAX_REQUEST_BYTES = 512L << 20;

    @Bean
    ServiceMetrics serviceMetrics(PrometheusMeterRegistry registry) {
        return new ServiceMetrics(registry);
    }

    @Bean
    InterpolationEndpoint interpolationEndpoint(
            Limits limits, ServiceMetrics metrics, FitPool fits, Spool spool, PlanEndpoint plans) {
        return new InterpolationEndpoint(limits, metrics, fits, spool, plans);
    }

    @Bean
    PlanEndpoint planEndpoint(Limits limits, ServiceMetrics metrics, PlanStore store, Spool spool) {
        return new PlanEndpoint(store, limits, spool, metrics);
    }

    @Bean
    PlanComputation planComputation(Limits limits, ServiceMetrics metrics, FitPool fits, MemoryBudget memory) {
        return new PlanComputation(limits, metrics, fits, memory);
    }

    /** Spring Boot serves reflection as v1 only, and many clients still ask for v1alpha. */
    @Bean
    @ConditionalOnBooleanProperty(name = "spring.grpc.server.reflection.enabled", matchIfMissing = true)
    @SuppressWarnings("deprecation")
    BindableService alphaReflection() {
        return io.grpc.protobuf.services.ProtoReflectionService.newInstance();
    }

    /** Refuses a wrong value by its own name, before some bean trips over it under another. */
    static void check(Environment environment) {
        Binder binder = Binder.get(environment);
        // An empty address would mean every interface.
        read(binder, EvenfeedServer.ADDRESS, String.class, "an address");
        for (String port : List.of(EvenfeedServer.GRPC_PORT, EvenfeedServer.HTTP_PORT)) {
            read(binder, port, Integer.class, "a port")
                    .ifPresent(value -> Limits.requireWithin(port, value, 0, MAX_PORT));
        }
        read(binder, Limits.MAX_REQUEST_SIZE, DataSize.class, "a size such as 64MB")
                .ifPresent(size -> Limits.requireWithin(Limits.MAX_REQUEST_SIZE, size.toBytes(), 1, MAX_REQUEST_BYTES));
        limits(binder);
        OverloadConfiguration.drainTime(binder);
        OverloadConfiguration.spoolFolder(binder);
    }

    static Limits limits(Binder binder) {
        return Limits.of(
                (name, fallback) -> read(binder, name, Integer.class, "a whole number up to " + Integer.MAX_VALUE)
                        .orElse(fallback));
    }

    static <T> Optional<T> read(Binder binder, String name, Class<T> type, String expected) {
        String text = binder.bind(name, String.class).orElse(null);
        if (text == null) {
            return Optional.empty();
        }
        if (text.isBlank()) {
            throw new InvalidInputException(name, "it is empty; it must be " + expected);
        }
        try {
            return Optional.of(binder.bind(name, type).get());
        } catch (BindException e) {
            throw new InvalidInputException(name, "\"" + text + "\" is not " + expected);
        }
    }
}
