package dev.evenfeed.api;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.playback.Segment;
import java.time.Duration;

/** The settings of a {@link PlanPlayer} or a {@link LivePlayer}. Immutable. */
public final class PlayerOptions {
    private static final Duration MIN_BUFFER = Duration.ofMillis(10);
    private static final Duration MAX_BUFFER = Duration.ofHours(24);
    private static final PlayerOptions DEFAULTS =
            new PlayerOptions(Duration.ofSeconds(2), 4096, 0, Retries.DEFAULT_WINDOW, false);

    final Duration buffer;
    final int maxSegmentBytes;
    final long fromTick;
    final Duration retryWindow;
    final boolean exactPoints;

    private PlayerOptions(
            Duration buffer, int maxSegmentBytes, long fromTick, Duration retryWindow, boolean exactPoints) {
        this.buffer = buffer;
        this.maxSegmentBytes = maxSegmentBytes;
        this.fromTick = fromTick;
        this.retryWindow = retryWindow;
        this.exactPoints = exactPoints;
    }

    /** From tick 0, with a buffer of 2 s, segments of 4 KiB and a retry window of 60 s. */
    public static PlayerOptions defaults() {
        return DEFAULTS;
    }

    /** How much motion to hold ahead of the next tick, from 10 ms to 24 h. A live player holds what it needs to brake on top. */
    public PlayerOptions withBuffer(Duration buffer) {
        if (buffer.compareTo(MIN_BUFFER) < 0 || buffer.compareTo(MAX_BUFFER) > 0) {
            throw new InvalidInputException("buffer", buffer + " is out of range; a buffer holds 10 ms to 24 h");
        }
        return new PlayerOptions(buffer, maxSegmentBytes, fromTick, retryWindow, exactPoints);
    }

    /** The largest segment to ask for, at least 1024; for a live player, at least 2048. */
    public PlayerOptions withMaxSegmentBytes(int maxSegmentBytes) {
        if (maxSegmentBytes < Segment.SMALLEST_LIMIT_BYTES) {
            throw new InvalidInputException(
                    "max_segment_bytes",
                    maxSegmentBytes + " is too small; the least is " + Segment.SMALLEST_LIMIT_BYTES);
        }
        return new PlayerOptions(buffer, maxSegmentBytes, fromTick, retryWindow, exactPoints);
    }

    /** The first tick to play, from 0 to the plan's tick count; for a live player, below that count. */
    public PlayerOptions withFromTick(long fromTick) {
        if (fromTick < 0) {
            throw new InvalidInputException("from_tick", fromTick + " is negative; ticks count from 0");
        }
        return new PlayerOptions(buffer, maxSegmentBytes, fromTick, retryWindow, exactPoints);
    }

    /** How long to keep trying while no server delivers, before the player fails. */
    public PlayerOptions withRetryWindow(Duration retryWindow) {
        if (retryWindow.isNegative()) {
            throw new InvalidInputException("retry_window", retryWindow + " is negative");
        }
        return new PlayerOptions(buffer, maxSegmentBytes, fromTick, retryWindow, exactPoints);
    }

    /**
     * Whether a {@link LivePlayer} gives the plan's own points, bit for bit, as a {@link PlanPlayer} always does. It then
     * still gives events and waits, but has no override or hold and does not brake. Off by default.
     */
    public PlayerOptions withExactPoints(boolean exactPoints) {
        return new PlayerOptions(buffer, maxSegmentBytes, fromTick, retryWindow, exactPoints);
    }
}
