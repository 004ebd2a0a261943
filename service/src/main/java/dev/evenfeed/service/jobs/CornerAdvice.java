package dev.evenfeed.service.jobs;

import java.util.Locale;
import java.util.Optional;

/** Tells the user of a plan that is slow for its corners what would help. */
final class CornerAdvice {
    /** Ramps and a few corners cost less than this in an ordinary program. */
    private static final double SLOW_FACTOR = 1.5;

    private CornerAdvice() {}

    /** Empty unless corners and kinks cost at least half of what a slow plan takes beyond its programmed time. */
    static Optional<String> of(double cycleS, double programmedS, double cornerLossS) {
        if (cycleS <= SLOW_FACTOR * programmedS || cornerLossS < (cycleS - programmedS) / 2) {
            return Optional.empty();
        }
        return Optional.of(String.format(
                Locale.ROOT,
                "the plan takes %.3f s, %.1f times the %.3f s at the programmed feed, and about %.3f s of that is lost at "
                        + "corners and kinks; --smooth 0.01mm (job.smoothing) rounds them within that tolerance",
                cycleS,
                cycleS / programmedS,
                programmedS,
                Math.min(cornerLossS, cycleS - programmedS)));
    }
}
