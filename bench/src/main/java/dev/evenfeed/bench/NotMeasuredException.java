package dev.evenfeed.bench;

/** A ratio does not apply to this curve or this machine. The run says why, and goes on. */
final class NotMeasuredException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    NotMeasuredException(String reason) {
        super(reason);
    }
}
