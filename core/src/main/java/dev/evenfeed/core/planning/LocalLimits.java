package dev.evenfeed.core.planning;

/**
 * What the machine allows at one place on the path.
 *
 * @param cap the speed that is never exceeded
 * @param steady the fastest constant speed within acceleration and jerk
 * @param acceleration along the path, were it straight
 * @param jerk likewise
 */
record LocalLimits(double cap, double steady, double acceleration, double jerk) {
    private static final double FEED_AIM = 0.99995;

    /** At the place that {@code geometry} has last evaluated. */
    static LocalLimits at(Channels channels, PathGeometry geometry, double ceiling) {
        double square = Double.POSITIVE_INFINITY;
        double cube = Double.POSITIVE_INFINITY;
        double acceleration = Double.POSITIVE_INFINITY;
        double jerk = Double.POSITIVE_INFINITY;
        for (int channel = 0; channel < channels.count; channel++) {
            square = Math.min(square, channels.acceleration[channel] / Math.abs(geometry.second[channel]));
            cube = Math.min(cube, channels.jerk[channel] / Math.abs(geometry.third[channel]));
            acceleration = Math.min(acceleration, channels.acceleration[channel] / Math.abs(geometry.first[channel]));
            jerk = Math.min(jerk, channels.jerk[channel] / Math.abs(geometry.first[channel]));
        }
        return new LocalLimits(
                cap(channels, geometry, ceiling),
                Math.min(Math.sqrt(square), StrictMath.cbrt(cube)),
                acceleration,
                jerk);
    }

    /** The cap on the speed that the feed, the axes' velocities and the chords set. */
    static double cap(Channels channels, PathGeometry geometry, double ceiling) {
        double cap = Math.min(FEED_AIM * ceiling, channels.chordCap(geometry.curvature(), 0)) / geometry.feedShare();
        return Math.min(cap, axisCap(channels, geometry));
    }

    static double axisCap(Channels channels, PathGeometry geometry) {
        double cap = Double.POSITIVE_INFINITY;
        for (int channel = 0; channel < channels.count; channel++) {
            cap = Math.min(cap, channels.velocity[channel] / Math.abs(geometry.first[channel]));
        }
        return cap;
    }

    /** The fastest that the tool could go on here for good. */
    double speed() {
        return Math.min(cap, steady);
    }

    /** The speed after a distance at the acceleration min(A, sqrt(2 J v)), which is exact from rest. */
    static double reach(double speed, double acceleration, double jerk, double distanceMm) {
        double rate = 1.5 * Math.sqrt(2 * jerk);
        double knee = acceleration * acceleration / (2 * jerk);
        double power = speed * Math.sqrt(speed);
        double toKnee = Math.max(0, (knee * Math.sqrt(knee) - power) / rate);
        if (distanceMm <= toKnee) {
            double root = StrictMath.cbrt(power + rate * distanceMm);
            return root * root;
        }
        double from = Math.max(speed, knee);
        return Math.sqrt(from * from + 2 * acceleration * (distanceMm - toKnee));
    }
}
