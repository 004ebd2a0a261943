package dev.evenfeed.core.playback;

/** Bytes that are not a whole, undamaged segment of a known version. No point may be taken from them. */
public final class CorruptSegmentException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    CorruptSegmentException(String reason) {
        super("the segment cannot be played: " + reason);
    }
}
