package dev.evenfeed.service.logs;

import dev.evenfeed.core.Internal;
import io.grpc.Context;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

/** The id that ties a request to its lines in the log. */
@Internal
public final class RequestIds {
    static final String HEADER = "x-request-id";
    static final Context.Key<String> OF_CALL = Context.key(HEADER);

    private static final String FIELD = "request_id";

    /** A caller's id goes into the log and a header, so it may hold nothing that means something there. */
    private static final Pattern PLAIN = Pattern.compile("[\\w.:-]{1,64}");

    private RequestIds() {}

    /** Runs {@code step} so that what it logs carries the id of that gRPC call, on whichever thread. */
    public static void runFor(Context call, Runnable step) {
        runAs(OF_CALL.get(call), step);
    }

    static String givenOrNew(@Nullable String given) {
        return given != null && PLAIN.matcher(given).matches()
                ? given
                : HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
    }

    static void runAs(@Nullable String id, Runnable step) {
        String outer = swap(id);
        try {
            step.run();
        } finally {
            swap(outer);
        }
    }

    /** Gives this thread an id, and returns the one it had. */
    static @Nullable String swap(@Nullable String id) {
        String outer = MDC.get(FIELD);
        if (id == null) {
            MDC.remove(FIELD);
        } else {
            MDC.put(FIELD, id);
        }
        return outer;
    }
}
