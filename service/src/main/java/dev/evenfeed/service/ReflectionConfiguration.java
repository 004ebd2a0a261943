package dev.evenfeed.service;

import io.grpc.BindableService;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Spring Boot serves reflection as v1 only, and many clients still ask for v1alpha. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnBooleanProperty(name = "spring.grpc.server.reflection.enabled", matchIfMissing = true)
class ReflectionConfiguration {
    @Bean
    @SuppressWarnings("deprecation")
    BindableService alphaReflection() {
        return io.grpc.protobuf.services.ProtoReflectionService.newInstance();
    }
}
