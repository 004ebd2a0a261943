package dev.evenfeed.service.logs;

import ch.qos.logback.classic.LoggerContext;
import dev.evenfeed.core.Internal;
import io.grpc.ServerInterceptor;
import org.slf4j.LoggerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.grpc.server.GlobalServerInterceptor;

/** Logs the requests of both ports. */
@Internal
@Configuration(proxyBeanMethods = false)
public class LogConfiguration {
    LogConfiguration() {
        if (LoggerFactory.getILoggerFactory() instanceof LoggerContext log
                && log.getTurboFilterList().stream().noneMatch(ExpectedFailures.class::isInstance)) {
            var filter = new ExpectedFailures();
            filter.start();
            log.addTurboFilter(filter);
        }
    }

    @Bean
    @Order(Ordered.HIGHEST_PRECEDENCE)
    @GlobalServerInterceptor
    ServerInterceptor grpcRequestLog() {
        return new GrpcRequestLog();
    }

    @Bean
    HttpRequestLog httpRequestLog() {
        return new HttpRequestLog();
    }
}
