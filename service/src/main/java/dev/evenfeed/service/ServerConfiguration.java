package dev.evenfeed.service;

import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/** Gives the handlers their limits and metrics. Spring Boot serves them, beside health and reflection. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
class ServerConfiguration {
    @Bean
    InterpolationEndpoint interpolationEndpoint(Environment environment, PrometheusMeterRegistry registry) {
        Binder binder = Binder.get(environment);
        Limits limits =
                Limits.of((name, fallback) -> binder.bind(name, Integer.class).orElseGet(() -> fallback));
        return new InterpolationEndpoint(limits, new ServiceMetrics(registry));
    }
}
