package dev.evenfeed.core.playback;

import dev.evenfeed.core.Internal;

/** Collects relative errors into a {@link Fluctuation}. */
@Internal
public final class ErrorTally {
    private double largestSquare;
    private double squares;
    private long count;

    public void add(double error) {
        double square = error * error;
        if (!(square <= largestSquare) && !Double.isNaN(largestSquare)) {
            largestSquare = square;
        }
        squares += square;
        count++;
    }

    public Fluctuation result() {
        return new Fluctuation(Math.sqrt(largestSquare), count == 0 ? 0 : Math.sqrt(squares / (double) count));
    }
}
