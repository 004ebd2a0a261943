package dev.evenfeed.service.logs;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.web.filter.OncePerRequestFilter;

/** Gives each HTTP request an id, returns it in a header, and logs the request's end. */
@Order(Ordered.HIGHEST_PRECEDENCE)
final class HttpRequestLog extends OncePerRequestFilter {
    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        long startNanos = System.nanoTime();
        String id = RequestIds.givenOrNew(request.getHeader(RequestIds.HEADER));
        response.setHeader(RequestIds.HEADER, id);
        String outer = RequestIds.swap(id);
        int status = HttpServletResponse.SC_INTERNAL_SERVER_ERROR;
        try {
            chain.doFilter(request, response);
            status = response.getStatus();
        } finally {
            RequestIds.swap(outer);
            // Still percent-encoded, and without the query.
            String path = request.getRequestURI();
            boolean routine = (status == HttpServletResponse.SC_OK || status == HttpServletResponse.SC_NO_CONTENT)
                    && (path.startsWith("/actuator/") || path.endsWith("/segments"));
            RequestLog.ended(
                    id,
                    request.getMethod() + " " + path,
                    String.valueOf(status),
                    request.getRemoteAddr(),
                    startNanos,
                    routine);
        }
    }
}
