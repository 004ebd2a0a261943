package dev.evenfeed.service.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.evenfeed.core.Internal;
import dev.evenfeed.service.admission.Admission;
import dev.evenfeed.service.endpoints.PlanEndpoint;
import dev.evenfeed.service.metrics.ServiceMetrics;
import dev.evenfeed.service.refusals.RefusedException;
import dev.evenfeed.service.store.CorruptPlanException;
import dev.evenfeed.v1.Segment;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.MediaType;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

/** The route for firmware: {@code ListSegments} over plain HTTP. Every answer states its length, and none is chunked. */
@Configuration(proxyBeanMethods = false)
@Internal
public class SegmentRoute {
    private final PlanEndpoint plans;
    private final Admission admission;
    private final ServiceMetrics metrics;

    SegmentRoute(PlanEndpoint plans, Admission admission, ServiceMetrics metrics) {
        this.plans = plans;
        this.admission = admission;
        this.metrics = metrics;
    }

    @Bean
    RouterFunction<ServerResponse> segments() {
        return RouterFunctions.route(
                PageConfiguration.reading("/plans/{id}/segments"),
                request -> ServerResponse.ok().build((raw, response) -> {
                    answer(request.pathVariable("id"), raw.getQueryString(), response);
                    return null;
                }));
    }

    /** The call keeps its place while its client reads. */
    private void answer(String id, @Nullable String query, HttpServletResponse response) throws IOException {
        try {
            admission.enterHttp();
            try {
                send(plans.segments(SegmentQuery.parse(id, query)).getSegmentsList(), response);
            } finally {
                admission.leaveHttp();
            }
        } catch (RuntimeException failure) {
            fail(failure, response);
        }
    }

    private static void send(List<Segment> segments, HttpServletResponse response) throws IOException {
        if (segments.isEmpty()) {
            response.setStatus(HttpServletResponse.SC_NO_CONTENT);
            return;
        }
        response.setContentType(MediaType.APPLICATION_OCTET_STREAM_VALUE);
        response.setContentLength(
                segments.stream().mapToInt(segment -> segment.getData().size()).sum());
        for (Segment segment : segments) {
            segment.getData().writeTo(response.getOutputStream());
        }
        response.flushBuffer();
    }

    private void fail(RuntimeException failure, HttpServletResponse response) throws IOException {
        if (failure instanceof CorruptPlanException) {
            metrics.foundCorrupt(failure);
        }
        RefusedException refused = RefusedException.of(failure).orElse(null);
        String line;
        if (refused == null) {
            metrics.faulted(failure);
            response.setStatus(HttpServletResponse.SC_INTERNAL_SERVER_ERROR);
            line = "INTERNAL: internal error (" + failure.getClass().getSimpleName() + "); this is a bug in Evenfeed";
        } else {
            metrics.refused(refused.refusal());
            response.setStatus(refused.refusal().httpStatus());
            line = refused.refusal() + ": " + refused.getMessage();
        }
        byte[] text = (line + "\n").getBytes(UTF_8);
        response.setContentType("text/plain;charset=UTF-8");
        response.setContentLength(text.length);
        response.getOutputStream().write(text);
    }
}
