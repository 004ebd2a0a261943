package dev.evenfeed.api;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.playback.Segment;
import java.time.Duration;

/** The settings of a {@link PlanPlayer}. Immutable. */
public final class PlayerOptions {
    private static final Duration MIN_BUFFER = Duration.ofMillis(10);
    private static final Duration MAX_BUFFER = Duration.ofHours(24);
    private static final PlayerOptions DEFAULTS =
            new PlayerOptions(Duration.ofSeconds(2), 4096, 0, Retries.DEFAULT_WINDOW);

    final Duration buffer;
    final int maxSegmentBytes;
    final long fromTick;
    final Duration retryWindow;

    private PlayerOptions(Duration buffer, int maxSegmentBytes, long fromTick, Duration retryWindow) {
        this.buffer = buffer;
        this.maxSegmentBytes = maxSegmentBytes;
        this.fromTick = fromTick;
        this.retryWindow = retryWindow;
    }

    /** From tick 0, with a buffer of 2 s, segments of 4 KiB and a retry window of 60 s. */
    public static PlayerOptions defaults() {
        return DEFAULTS;
    }

    /** How much motion to hold ahead of the next tick, from 10 ms to 24 h. */
    public PlayerOptions withBuffer(Duration buffer) {
        if (buffer.compareTo(MIN_BUFFER) < 0 || buffer.compareTo(MAX_BUFFER) > 0) {
            throw new InvalidInputException("buffer", buffer + " is out of range; a buffer holds 10 ms to 24 h");
        }
        return new PlayerOptions(buffer, maxSegmentBytes, fromTick, retryWindow);
    }

    /** The largest segment to ask for, at least 1024. */
    public PlayerOptions withMaxSegmentBytes(int maxSegmentBytes) {
        if (maxSegmentBytes < Segment.SMALLEST_LIMIT_BYTES) {
            throw new InvalidInputException(
                    "max_segment_bytes",
                    maxSegmentBytes + " is too small; the least is " + Segment.SMALLEST_LIMIT_BYTES);
        }
        return new PlayerOptions(buffer, maxSegmentBytes, fromTick, retryWindow);
    }

    /** The first tick to play, from 0 to the plan's tick count. */
    public PlayerOptions withFromTick(long fromTick) {
        if (fromTick < 0) {
            throw new InvalidInputException("from_tick", fromTick + " is negative; ticks count from 0");
        }
        return new PlayerOptions(buffer, maxSegmentBytes, fromTick, retryWindow);
    }

    /** How long to keep trying while no server delivers, before the player fails. */
    public PlayerOptions withRetryWindow(Duration retryWindow) {
        if (retryWindow.isNegative()) {
            throw new InvalidInputException("retry_window", retryWindow + " is negative");
        }
        return new PlayerOptions(buffer, maxSegmentBytes, fromTick, retryWindow);
    }
}
