package dev.evenfeed.core;

/** Valid input that needs more than a stated limit allows. The message names the limit. */
public final class LimitExceededException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public LimitExceededException(String message) {
        super(message);
    }
}
