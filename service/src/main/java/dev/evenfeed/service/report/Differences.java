package dev.evenfeed.service.report;

import java.util.Arrays;
import java.util.OptionalDouble;

/** The acceleration and jerk of one axis, or along the path, as finite differences of its steps. */
final class Differences {
    /** A step still shows in the third difference so many ticks later. */
    static final int SETTLING_TICKS = 2;

    private static final int PERCENT = 100;

    final Derivative acceleration;
    final Derivative jerk;

    private final double periodS;
    private double step;
    private double change;

    /** Over time, and as a distribution against its limit. */
    static final class Derivative {
        final Envelope envelope;
        final OptionalDouble limit;

        /** By whole percent of the limit, the ticks on which the tool moves. */
        private final long[] ticks = new long[PERCENT + 1];

        private final double percentEach;

        private Derivative(Slices slices, OptionalDouble limit) {
            envelope = new Envelope(slices);
            this.limit = limit;
            percentEach = PERCENT / limit.orElse(Double.POSITIVE_INFINITY);
        }

        /** For each percent of the limit, the percent of the ticks that use at least that. */
        double[] sharesAbove() {
            double total = (double) Arrays.stream(ticks).sum();
            double[] shares = new double[ticks.length];
            long above = 0;
            for (int use = PERCENT; use >= 0; use--) {
                above += ticks[use];
                shares[use] = PERCENT * (double) above / total;
            }
            return shares;
        }

        private void add(int slice, double value) {
            envelope.add(slice, value);
            ticks[(int) Math.min(PERCENT, Math.abs(value) * percentEach)]++;
        }
    }

    /** What came before the first step is known only for a motion that starts at rest. */
    Differences(
            Slices slices,
            double periodS,
            boolean startsAtRest,
            OptionalDouble maxAcceleration,
            OptionalDouble maxJerk) {
        this.periodS = periodS;
        acceleration = new Derivative(slices, maxAcceleration);
        jerk = new Derivative(slices, maxJerk);
        step = startsAtRest ? 0 : Double.NaN;
        change = step;
    }

    void add(int slice, double nextStep) {
        double nextChange = nextStep - step;
        acceleration.add(slice, nextChange / (periodS * periodS));
        jerk.add(slice, (nextChange - change) / (periodS * periodS * periodS));
        step = nextStep;
        change = nextChange;
    }

    /** For ticks at rest, once the last step has settled. */
    void rest(long fromTick, long toTick) {
        acceleration.envelope.addRun(fromTick, toTick, 0);
        jerk.envelope.addRun(fromTick, toTick, 0);
    }
}
