package dev.evenfeed.core.feed;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Numbers;

/** The time between two ticks of a controller. */
public final class Period {
    private static final double MIN_SECONDS = 1e-6;
    private static final double MAX_SECONDS = 1;

    private final double seconds;

    private Period(double seconds) {
        this.seconds = seconds;
    }

    /** A period from a microsecond to a second. */
    public static Period ofSeconds(double seconds) {
        return new Period(Numbers.requireWithin("period_s", seconds, MIN_SECONDS, MAX_SECONDS, "s"));
    }

    /**
     * The same bits as {@code tick * seconds}, for a tick below 2^52. The processor's own conversion of a long merges
     * into a register and so waits for the tick before; writing the tick into a mantissa does not.
     */
    @Internal
    public static double timeOf(long tick, double seconds) {
        return (Double.longBitsToDouble(Double.doubleToRawLongBits(0x1p52) | tick) - 0x1p52) * seconds;
    }

    /** The fewest periods that cover a duration. One that is whole but for rounding does not gain a period. */
    @Internal
    public long countIn(double durationS) {
        double count = durationS / seconds;
        return (long) Math.ceil(count - Math.max(1e-9, 4 * Math.ulp(count)));
    }

    public double seconds() {
        return seconds;
    }
}
