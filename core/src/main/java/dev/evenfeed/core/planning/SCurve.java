package dev.evenfeed.core.planning;

import dev.evenfeed.core.feed.FeedState;

/** The fastest straight move from rest to rest, in closed form: up to seven phases of constant jerk. */
final class SCurve {
    /** A phase shorter than this share of the move is dropped, as happens on the border between two shapes. */
    private static final double NEGLIGIBLE_PHASE = 1e-9;

    private SCurve() {}

    /** The least time for a change of speed that starts and ends without acceleration. */
    static double rampS(double change, double maxAcceleration, double jerk) {
        double fullRamp = maxAcceleration / jerk;
        return change < maxAcceleration * fullRamp ? 2 * Math.sqrt(change / jerk) : change / maxAcceleration + fullRamp;
    }

    static Motion between(double startMm, double endMm, double maxSpeed, double maxAcceleration, double jerk) {
        double length = endMm - startMm;
        double fullRamp = maxAcceleration / jerk;
        double knee = maxAcceleration * fullRamp;
        // The top speed of a move with no cruise, with or without a phase of constant acceleration.
        double top = length >= 2 * knee * fullRamp
                ? 2 * maxAcceleration * length / (knee + Math.sqrt(knee * knee + 4 * maxAcceleration * length))
                : StrictMath.cbrt(jerk * length * length / 4);
        top = Math.min(top, maxSpeed);
        double ramp = Math.min(fullRamp, Math.sqrt(top / jerk));
        double acceleration = jerk * ramp;
        double rise = Math.max(2 * ramp, top / acceleration + ramp);
        double total = Math.max(2 * rise, length / top + rise);

        double gain = acceleration * ramp / 2;
        double[] times = {0, ramp, rise - ramp, rise};
        double[] distances = {0, gain * ramp / 3, top * (rise / 2 - ramp) + gain * ramp / 3, top * rise / 2};
        double[] speeds = {0, gain, top - gain, top};
        double[] accelerations = {0, acceleration, acceleration, 0};
        Motion motion = new Motion(0);
        for (int state = 0; state < 8; state++) {
            boolean rising = state < 4;
            int phase = rising ? state : 7 - state;
            double time = rising ? times[phase] : total - times[phase];
            boolean follows = state == 2 || state == 4 || state == 6;
            if (!follows || time - motion.durationS() > NEGLIGIBLE_PHASE * total) {
                motion.add(new FeedState(
                        time,
                        rising ? startMm + distances[phase] : endMm - distances[phase],
                        speeds[phase],
                        rising ? accelerations[phase] : -accelerations[phase]));
            }
        }
        return motion;
    }
}
