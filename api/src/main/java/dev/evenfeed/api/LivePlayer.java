package dev.evenfeed.api;

import static java.util.Objects.requireNonNull;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.live.LiveMotion;
import dev.evenfeed.core.live.LivePoint;
import dev.evenfeed.core.live.LiveState;
import dev.evenfeed.core.live.SegmentQueue;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.SegmentCutter;
import io.grpc.Status;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Runs a stored plan on a machine: with its events, a feed override and a hold. It fetches as a {@link PlanPlayer} does,
 * but brakes within the machine's limits before its buffer runs out, and goes on when segments come again.
 *
 * <p>One thread calls {@link #next} and {@link #pollEvent}; any thread may call the rest. Those two, and the commands that
 * are accepted, never block and allocate nothing.
 */
public final class LivePlayer implements AutoCloseable {
    private final SegmentQueue buffer;
    private final SegmentFetcher fetcher;
    private final LiveMotion motion;
    private final double periodS;
    private final boolean hasRotaryAxes;
    private volatile boolean closed;
    private volatile boolean finished;

    private LivePlayer(SegmentQueue buffer, SegmentFetcher fetcher, PlayerOptions options) {
        this.buffer = buffer;
        this.fetcher = fetcher;
        Segment segment = requireNonNull(buffer.newest());
        if (buffer.tickCount() == 0) {
            throw new EvenfeedException(Status.OUT_OF_RANGE.withDescription(
                    "from_tick: " + options.fromTick + " is past the plan's last tick, so there is no point to give"));
        }
        if (!options.exactPoints && !segment.clockLimits().allowsOverride()) {
            throw new EvenfeedException(Status.FAILED_PRECONDITION.withDescription(
                    "the plan's feed was not planned for a machine, so there are no limits to brake within; create it"
                            + " with a machine, or play it withExactPoints, which neither brakes nor holds"));
        }
        motion = new LiveMotion(buffer, segment, options.exactPoints);
        periodS = segment.periodS();
        hasRotaryAxes = segment.hasRotaryAxes();
    }

    /** Waits for a full buffer, so that every command can be checked at once and every period has a point. */
    static LivePlayer open(Servers servers, String planId, PlayerOptions options) throws InterruptedException {
        if (options.maxSegmentBytes < SegmentCutter.SMALLEST_LIMIT_BYTES) {
            throw new InvalidInputException(
                    "max_segment_bytes",
                    options.maxSegmentBytes + " is too small for segments with events; the least is "
                            + SegmentCutter.SMALLEST_LIMIT_BYTES);
        }
        var buffer = new SegmentQueue(options.fromTick);
        var fetcher = new SegmentFetcher(servers, planId, 2, options, buffer);
        fetcher.start();
        try {
            if (!fetcher.filled().get()) {
                throw requireNonNull(fetcher.failure());
            }
            return new LivePlayer(buffer, fetcher, options);
        } catch (ExecutionException impossible) {
            throw new IllegalStateException(impossible);
        } catch (InterruptedException | RuntimeException failure) {
            fetcher.close();
            throw failure;
        }
    }

    /**
     * Moves on by one period. Whatever the state, {@code out} is then the point to command; it is never
     * {@link LiveState#BUFFERING}.
     */
    public LiveState next(LivePoint out) {
        // Read first: whatever was fetched before a failure is then certain to be in the buffer.
        boolean failed = fetcher.failure() != null;
        boolean wasClosed = closed;
        LiveState state = motion.next(out);
        if (state == LiveState.FINISHED) {
            finished = true;
        }
        boolean standsForGood =
                state == LiveState.STARVED ? failed || wasClosed : state == LiveState.WAITING && wasClosed;
        return standsForGood ? LiveState.FAILED : state;
    }

    /**
     * The next event that the tool has reached, or null. Call it until null after each {@link #next}. Each event comes
     * once, in order. After one that {@linkplain Event#waits waits}, neither motion nor events follow until it is
     * acknowledged.
     */
    public @Nullable Event pollEvent() {
        return motion.pollEvent();
    }

    /** Lets the run go on. Returns false, and does nothing, if this is not the event that waits now. */
    public boolean acknowledge(Event event) {
        return motion.acknowledge(event);
    }

    /**
     * Scales the feed, rapids included, as fast as the limits allow. 1 is the plan's own feed, and 0 stops.
     *
     * @throws InvalidInputException if the factor is not from 0 to {@link #maxOverride}, or not 1 with exact points
     */
    public void setOverride(double factor) {
        motion.setOverride(factor);
    }

    /**
     * Brakes on the path, and stands until {@link #resume}. The override is kept.
     *
     * @throws InvalidInputException if the player gives exact points
     */
    public void hold() {
        motion.setHeld(true);
    }

    /** Ends a hold, if there is one. It acknowledges no event. */
    public void resume() {
        motion.setHeld(false);
    }

    /** The highest factor that {@link #setOverride} takes. */
    public double maxOverride() {
        return motion.limits().maxOverride();
    }

    /** The time between calls of {@link #next} that the limits hold for. */
    public double periodS() {
        return periodS;
    }

    /** Whether the plan commands a, b and c. */
    public boolean hasRotaryAxes() {
        return hasRotaryAxes;
    }

    /** The plan's ticks that are in hand, those that braking would use included. */
    public long bufferedTickCount() {
        return buffer.tickCount();
    }

    /** The player brakes when it has fewer ticks in hand, and not the plan's end. 0 with exact points. */
    public long brakingTickCount() {
        return motion.limits().brakingTicks();
    }

    /** Whether the rest of the plan is in the buffer, so that the network no longer matters. */
    public boolean isFullyBuffered() {
        return buffer.isComplete();
    }

    /** How often a stream broke, stalled or sent a bad segment, and another was tried. */
    public long reconnectCount() {
        return fetcher.reconnectCount();
    }

    /** Why the run will not reach its end. It shows at once, while the tool still moves through what was verified. */
    public Optional<EvenfeedException> failure() {
        EvenfeedException failure = fetcher.failure();
        if (failure == null && closed && !finished) {
            return Optional.of(new EvenfeedException(Status.CANCELLED.withDescription("the player is closed")));
        }
        return Optional.ofNullable(failure);
    }

    /**
     * Ends the stream, and begins a hold that nothing ends. While the tool moves, keep calling {@link #next} until it
     * gives {@link LiveState#FAILED} or {@link LiveState#FINISHED}. With exact points the tool stops dead. The client
     * stays open.
     */
    @Override
    public void close() {
        motion.abandon();
        closed = true;
        fetcher.close();
    }
}
