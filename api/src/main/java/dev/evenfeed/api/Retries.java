package dev.evenfeed.api;

import io.grpc.Status;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/** The failures since a stream last made progress: how long to wait before the next try, and when to give up. */
final class Retries {
    static final Duration DEFAULT_WINDOW = Duration.ofSeconds(60);

    private static final long FIRST_DELAY_NANOS = Duration.ofMillis(10).toNanos();
    private static final int MAX_DOUBLINGS = 7;

    private final int serverCount;
    private final Duration window;
    private int failures;
    private long firstFailureNanos;

    Retries(int serverCount, Duration window) {
        this.serverCount = serverCount;
        this.window = window;
    }

    /** A connection that breaks can show as any of these, and an overloaded server as RESOURCE_EXHAUSTED. */
    static boolean isPassing(Status status) {
        return switch (status.getCode()) {
            case UNAVAILABLE, CANCELLED, INTERNAL, UNKNOWN, ABORTED, DEADLINE_EXCEEDED, RESOURCE_EXHAUSTED -> true;
            default -> false;
        };
    }

    void succeeded() {
        failures = 0;
    }

    /** Counts a failure, and returns whether to try again. Every server gets one try, however short the window. */
    boolean failed() {
        if (failures++ == 0) {
            firstFailureNanos = System.nanoTime();
        }
        return failures < serverCount
                || Duration.ofNanos(System.nanoTime() - firstFailureNanos).compareTo(window) < 0;
    }

    /** Zero until every server has failed. The jitter keeps many clients from coming back at once. */
    long delayNanos() {
        if (failures % serverCount != 0) {
            return 0;
        }
        long longest = FIRST_DELAY_NANOS << Math.min(failures / serverCount - 1, MAX_DOUBLINGS);
        return ThreadLocalRandom.current().nextLong(longest / 2, longest);
    }
}
