package dev.evenfeed.service.logs;

import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** One line for each request, at its end. It holds no header and nothing of the body. */
final class RequestLog {
    private static final Logger LOG = LoggerFactory.getLogger("dev.evenfeed.requests");

    private RequestLog() {}

    /** @param routine whether it is a probe or a short read that went well, which come too often to show by default */
    static void ended(String id, String method, String status, String peer, long startNanos, boolean routine) {
        long millis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNanos);
        RequestIds.runAs(
                id,
                () -> LOG.atLevel(routine ? Level.DEBUG : Level.INFO)
                        .addKeyValue("method", method)
                        .addKeyValue("status", status)
                        .addKeyValue("peer", peer)
                        .addKeyValue("duration_ms", millis)
                        .log("{} from {}: {} in {} ms", method, peer, status, millis));
    }
}
