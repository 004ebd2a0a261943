package dev.evenfeed.core.planning;

/** A place where some channel's position, slope or curvature steps. Immutable. */
final class Kink {
    private static final int ORDERS = 3;

    final double distanceMm;
    private final double[] steps;

    /** At rest only a step in position shows. */
    Kink(double distanceMm, Geometry before, Geometry after, boolean atRest) {
        this.distanceMm = distanceMm;
        steps = new double[ORDERS * before.first.length];
        for (int channel = 0; channel < before.first.length; channel++) {
            steps[ORDERS * channel] = after.position[channel] - before.position[channel];
            if (!atRest) {
                steps[ORDERS * channel + 1] = after.first[channel] - before.first[channel];
                steps[ORDERS * channel + 2] = after.second[channel] - before.second[channel];
            }
        }
    }

    double positionStep(int channel) {
        return steps[ORDERS * channel];
    }

    double slopeStep(int channel) {
        return steps[ORDERS * channel + 1];
    }

    double curvatureStep(int channel) {
        return steps[ORDERS * channel + 2];
    }

    /** Whether passing it at up to {@code ceiling} takes more than {@code share} of some limit. */
    boolean matters(Channels channels, double ceiling, double share) {
        double fastest = 0;
        for (int channel = 0; channel < channels.axes.size(); channel++) {
            fastest += channels.velocity[channel];
        }
        double periodS = channels.periodS;
        double step = Math.min(ceiling, fastest) * periodS;
        for (int channel = 0; channel < channels.count; channel++) {
            double offset = 2 * Math.abs(positionStep(channel))
                    + step * (Math.abs(slopeStep(channel)) + step * Math.abs(curvatureStep(channel)));
            double limit = Math.min(channels.jerk[channel] * periodS, channels.acceleration[channel]);
            if (offset > share * limit * periodS * periodS) {
                return true;
            }
        }
        return false;
    }
}
