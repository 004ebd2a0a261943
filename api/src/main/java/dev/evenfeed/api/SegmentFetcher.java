package dev.evenfeed.api;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.evenfeed.core.live.SegmentQueue;
import dev.evenfeed.core.playback.CorruptSegmentException;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.v1.PlanServiceGrpc;
import dev.evenfeed.v1.StreamSegmentsRequest;
import dev.evenfeed.v1.StreamSegmentsResponse;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.Status;
import java.time.Duration;
import java.util.HexFormat;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a player's buffer full. Asking gRPC for a message allocates and locks, so the player never does: a timer looks
 * at the buffer instead. All fetchers do all their work on one shared thread, which is why nothing here is locked.
 */
final class SegmentFetcher {
    private static final ScheduledThreadPoolExecutor LOOP = loop();

    private static final int LOOKS_PER_BUFFER = 16;
    private static final long MAX_LOOK_INTERVAL_NANOS = Duration.ofMillis(10).toNanos();

    /** A silent server may use up a third of the buffer, which leaves time for another. */
    private static final int PATIENCES_PER_BUFFER = 3;

    private static final long MIN_PATIENCE_NANOS = Duration.ofMillis(50).toNanos();
    private static final long MAX_PATIENCE_NANOS = Duration.ofSeconds(10).toNanos();

    /** Long enough to connect to a server that has just started. A longer silence casts doubt on the connection. */
    private static final long CONNECT_PATIENCE_NANOS = Duration.ofSeconds(2).toNanos();

    /** After this long without a stall, the next is taken for one server's fault again, and not for a load on all. */
    private static final long CALM_NANOS = Duration.ofSeconds(30).toNanos();

    private static final int BAD_SEGMENTS_PER_SERVER = 3;

    private final Servers servers;
    private final String planId;
    private final int version;
    private final PlayerOptions options;
    private final SegmentQueue buffer;
    private final Retries retries;
    private final CompletableFuture<Boolean> filled = new CompletableFuture<>();
    private volatile @Nullable EvenfeedException failure;
    private volatile long reconnectCount;

    private @Nullable Future<?> timer;
    private @Nullable Attempt attempt;
    private int server;
    private long retryAtNanos = System.nanoTime();
    private int stalls;
    private int stallsSinceCalm;
    private long lastStallNanos;
    private int badSegments;
    private boolean stopped;

    /** An empty stream says that the start is the plan's end, which only the last segment can prove. */
    private boolean confirmingEnd;

    SegmentFetcher(Servers servers, String planId, int version, PlayerOptions options, SegmentQueue buffer) {
        this.servers = servers;
        this.planId = planId;
        this.version = version;
        this.options = options;
        this.buffer = buffer;
        this.retries = new Retries(servers.count(), options.retryWindow);
        this.server = servers.preferred();
    }

    void start() {
        long intervalNanos = Math.min(options.buffer.toNanos() / LOOKS_PER_BUFFER, MAX_LOOK_INTERVAL_NANOS);
        LOOP.execute(() -> timer = LOOP.scheduleWithFixedDelay(this::look, 0, intervalNanos, NANOSECONDS));
    }

    void close() {
        LOOP.execute(() -> fail(Status.CANCELLED.withDescription("the player is closed"), null));
    }

    /** Completes when the buffer is first full or the plan is whole, or with false on a failure before that. */
    Future<Boolean> filled() {
        return filled;
    }

    @Nullable
    EvenfeedException failure() {
        return failure;
    }

    long reconnectCount() {
        return reconnectCount;
    }

    private void look() {
        try {
            if (servers.isClosed()) {
                fail(Status.CANCELLED.withDescription("the client is closed"), null);
            } else if (buffer.isComplete() || isFull()) {
                filled.complete(true);
            }
            if (buffer.isComplete()) {
                stop();
            } else if (attempt != null) {
                attempt.pull();
            } else if (!stopped && System.nanoTime() - retryAtNanos >= 0) {
                servers.reconnect(server);
                attempt = new Attempt();
                attempt.start();
            }
        } catch (RuntimeException unexpected) {
            // The timer would end in silence.
            fail(Status.INTERNAL.withDescription(unexpected.toString()).withCause(unexpected), null);
        }
    }

    /** The ticks that a player needs to brake in come on top of the buffer that was asked for. */
    private boolean isFull() {
        Segment newest = buffer.newest();
        return newest != null
                && (double) (buffer.tickCount() - newest.clockLimits().brakingTicks()) * newest.periodS()
                        >= (double) options.buffer.toNanos() / 1e9;
    }

    /** It doubles with each round of stalls, so that a server that is only slow gets through. */
    private long patienceNanos() {
        // With every other server tried, leaving early only drops what is on its way and loads slow servers further.
        boolean othersTried = stallsSinceCalm >= servers.count() - 1;
        long least = buffer.newest() == null || othersTried ? CONNECT_PATIENCE_NANOS : MIN_PATIENCE_NANOS;
        long first = Math.max(least, options.buffer.toNanos() / PATIENCES_PER_BUFFER);
        return Math.min(MAX_PATIENCE_NANOS, (long) Math.scalb((double) first, stalls / servers.count()));
    }

    private void reject(String reason) {
        reject(Status.DATA_LOSS.withDescription("at tick " + buffer.endTick() + ": " + reason));
    }

    private void reject(Status status) {
        if (++badSegments < BAD_SEGMENTS_PER_SERVER * servers.count()) {
            retry(status, null);
        } else {
            fail(status, null);
        }
    }

    private void retry(Status status, @Nullable Metadata trailers) {
        if (!retries.failed()) {
            fail(status, trailers);
            return;
        }
        endAttempt();
        server = servers.after(server);
        retryAtNanos = System.nanoTime() + retries.delayNanos();
        long count = reconnectCount;
        reconnectCount = count + 1;
        LOOP.execute(this::look);
    }

    private void fail(Status status, @Nullable Metadata trailers) {
        if (!stopped && !buffer.isComplete()) {
            failure = new EvenfeedException(status.asException(trailers));
        }
        filled.complete(failure == null);
        stop();
    }

    private void stop() {
        stopped = true;
        endAttempt();
        if (timer != null) {
            timer.cancel(false);
        }
    }

    private void endAttempt() {
        Attempt ended = attempt;
        attempt = null;
        if (ended != null && !buffer.isComplete()) {
            ended.call.cancel("the player left this stream", null);
        } else if (ended != null) {
            // The server's OK follows the last segment; cancelling would count as a failed call there.
            ended.call.request(1);
        }
    }

    private static ScheduledThreadPoolExecutor loop() {
        var loop = new ScheduledThreadPoolExecutor(1, work -> {
            Thread thread = new Thread(work, "evenfeed-prefetch");
            thread.setDaemon(true);
            return thread;
        });
        loop.setRemoveOnCancelPolicy(true);
        loop.setKeepAliveTime(10, SECONDS);
        loop.allowCoreThreadTimeOut(true);
        return loop;
    }

    /** One stream. What it hears after it was replaced is ignored. */
    private final class Attempt extends ClientCall.Listener<StreamSegmentsResponse> {
        final ClientCall<StreamSegmentsRequest, StreamSegmentsResponse> call = servers.channel(server)
                .newCall(PlanServiceGrpc.getStreamSegmentsMethod(), CallOptions.DEFAULT.withExecutor(LOOP));
        private final long fromTick = buffer.endTick() - (confirmingEnd ? 1 : 0);
        private boolean waiting;
        private long askedAtNanos;

        void start() {
            call.start(this, new Metadata());
            var request = StreamSegmentsRequest.newBuilder()
                    .setPlanId(planId)
                    .setMaxSegmentBytes(options.maxSegmentBytes)
                    .setFromTick(fromTick);
            Segment newest = buffer.newest();
            if (version > 1) {
                request.setSegmentVersion(version).setFromEvent(newest == null ? 0 : newest.endEvent());
            }
            call.sendMessage(request.build());
            call.halfClose();
            pull();
        }

        void pull() {
            long now = System.nanoTime();
            if (waiting && now - askedAtNanos > patienceNanos()) {
                if (patienceNanos() >= CONNECT_PATIENCE_NANOS) {
                    servers.replaceConnection(server);
                }
                stalls++;
                stallsSinceCalm++;
                lastStallNanos = now;
                String silence = "no segment came for " + NANOSECONDS.toMillis(now - askedAtNanos) + " ms";
                retry(Status.UNAVAILABLE.withDescription(silence), null);
            } else if (!waiting && !isFull()) {
                waiting = true;
                askedAtNanos = now;
                call.request(1);
            }
        }

        @Override
        public void onMessage(StreamSegmentsResponse response) {
            if (attempt != this) {
                return;
            }
            waiting = false;
            try {
                if (response.hasSegment()) {
                    accept(Segment.parse(response.getSegment().getData().toByteArray()));
                }
                look();
            } catch (CorruptSegmentException corrupt) {
                reject(String.valueOf(corrupt.getMessage()));
            }
        }

        /** Version 1 starts at or before the tick that was asked for, and version 2 at it. */
        private boolean opensRun(Segment segment) {
            if (version == 1) {
                return segment.firstTick() <= fromTick && fromTick < segment.endTick();
            }
            return segment.firstTick() == fromTick
                    && (fromTick > 0 || segment.endEvent() == segment.events().size());
        }

        private void accept(Segment segment) {
            Segment previous = buffer.newest();
            if (!planId.startsWith(HexFormat.of().toHexDigits(segment.planTag()))) {
                reject("the server sent a segment of another plan");
            } else if (segment.version() < version) {
                // Another replica may be newer.
                reject(IgnoredOptions.planWithoutEvents());
            } else if (segment.version() > version) {
                reject("the server sent a segment of version " + segment.version());
            } else if (previous == null ? !opensRun(segment) : !segment.follows(previous)) {
                reject(
                        segment.firstTick() == buffer.endTick()
                                ? "the server sent a segment whose events or settings do not follow on"
                                : "the server sent the ticks " + segment.firstTick() + " to " + (segment.endTick() - 1)
                                        + " instead");
            } else {
                buffer.add(segment);
                retries.succeeded();
                stalls = 0;
                if (System.nanoTime() - lastStallNanos > CALM_NANOS) {
                    stallsSinceCalm = 0;
                }
                badSegments = 0;
                confirmingEnd = false;
            }
        }

        @Override
        public void onClose(Status status, Metadata trailers) {
            if (attempt != this) {
                return;
            }
            if (status.isOk()) {
                confirmingEnd = buffer.newest() == null && options.fromTick > 0;
                if (confirmingEnd && fromTick == options.fromTick) {
                    endAttempt();
                } else {
                    retry(Status.UNAVAILABLE.withDescription("the stream ended before the plan did"), null);
                }
            } else if (Retries.isPassing(status)) {
                retry(status, trailers);
            } else {
                fail(status, trailers);
            }
        }
    }
}
