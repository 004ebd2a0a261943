package dev.evenfeed.core.fit;

/** A valid curve for which no map within the tolerance could be proven. The message says where and why. */
public final class FitFailedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int sourceIndex;

    FitFailedException(int sourceIndex, String message) {
        super(message);
        this.sourceIndex = sourceIndex;
    }

    /** The place of the failing block among the blocks given. */
    public int sourceIndex() {
        return sourceIndex;
    }
}
