package dev.evenfeed.api;

import dev.evenfeed.core.live.SegmentQueue;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.Tick;
import io.grpc.Status;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Plays a stored plan tick by tick, with the same bits as {@code StreamPoints}. In the background it prefetches
 * segments, verifies them, and resumes on the client's next server when one fails. It holds no thread of its own.
 * It gives no events and does not brake; {@link LivePlayer} does both.
 *
 * <p>One thread calls {@link #next}; any thread may call the rest.
 */
public final class PlanPlayer implements AutoCloseable {
    private final SegmentQueue buffer;
    private final SegmentFetcher fetcher;
    private volatile long underrunCount;
    private volatile boolean closed;

    /** What {@link #next} did. Only {@link #TICK} changes the caller's tick. */
    public enum Result {
        /** The caller's tick is now the next one. */
        TICK,
        /** The next tick has not arrived. A later call gives it; none is skipped or made up. */
        UNDERRUN,
        /** The plan's last tick has been played. */
        END,
        /** No more ticks will come, though the plan is not over; see {@link #failure}. */
        FAILED
    }

    PlanPlayer(Servers servers, String planId, PlayerOptions options) {
        buffer = new SegmentQueue(options.fromTick);
        fetcher = new SegmentFetcher(servers, planId, 1, options, buffer);
        fetcher.start();
        // Loads the class now, and not in the first tick.
        var unused = Result.values();
    }

    /**
     * Waits until the buffer has first filled, or holds the rest of the plan. Call it before the first tick.
     *
     * @throws EvenfeedException if the player fails before that, or with DEADLINE_EXCEEDED, after which it keeps trying
     */
    public void awaitBuffered(Duration timeout) throws InterruptedException {
        try {
            if (!fetcher.filled().get(TimeUnit.NANOSECONDS.convert(timeout), TimeUnit.NANOSECONDS)) {
                throw failure().orElseThrow();
            }
        } catch (TimeoutException | ExecutionException e) {
            throw new EvenfeedException(Status.DEADLINE_EXCEEDED
                    .withDescription("the buffer did not fill within " + timeout)
                    .withCause(e));
        }
    }

    /** Moves {@code out} to the next tick, if there is one. It never blocks and allocates nothing. */
    public Result next(Tick out) {
        // Read first: whatever was fetched before the end or a failure is then certain to be in the buffer.
        boolean complete = buffer.isComplete();
        boolean failed = fetcher.failure() != null;
        Segment segment = closed ? null : buffer.current();
        if (segment != null && segment.read(buffer.nextTick(), out)) {
            buffer.passTick();
            return Result.TICK;
        }
        if (complete && buffer.tickCount() == 0) {
            return Result.END;
        }
        if (failed || closed) {
            return Result.FAILED;
        }
        long count = underrunCount;
        underrunCount = count + 1;
        return Result.UNDERRUN;
    }

    /** The number of the tick that comes next. */
    public long nextTick() {
        return buffer.nextTick();
    }

    /** How many ticks can be played without the network. It never blocks and allocates nothing. */
    public long bufferedTickCount() {
        return buffer.tickCount();
    }

    /** Whether the rest of the plan is in the buffer, so that no underrun can follow. */
    public boolean isFullyBuffered() {
        return buffer.isComplete();
    }

    /** How often {@link #next} has returned {@link Result#UNDERRUN}. */
    public long underrunCount() {
        return underrunCount;
    }

    /** How often a stream broke, stalled or sent a bad segment, and another was tried. */
    public long reconnectCount() {
        return fetcher.reconnectCount();
    }

    /** Why fetching has ended for good. It shows at once, while {@link #next} still plays what was verified. */
    public Optional<EvenfeedException> failure() {
        EvenfeedException failure = fetcher.failure();
        if (failure == null && closed && !(buffer.isComplete() && buffer.tickCount() == 0)) {
            return Optional.of(new EvenfeedException(Status.CANCELLED.withDescription("the player is closed")));
        }
        return Optional.ofNullable(failure);
    }

    /** Ends the stream and the playing. The client stays open. */
    @Override
    public void close() {
        closed = true;
        fetcher.close();
    }
}
