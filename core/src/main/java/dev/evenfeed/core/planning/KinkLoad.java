package dev.evenfeed.core.planning;

import java.util.List;

/**
 * The share of each limit that a kink takes from the ticks around it, as a polynomial in the speed.
 *
 * <p>A third difference is the true jerk weighted by the quadratic B-spline M over three periods T. A step in velocity
 * therefore shows as step M' / T^2, at most step / T^2, and a step in acceleration as step M / T, at most 0.75 step / T.
 * Kinks less than three ticks apart are summed with their signs, at a ladder of speeds. That is what lets a fine
 * polygon run as fast as the curve it stands for: its kinks cancel in the jerk, and add up to its curvature.
 */
final class KinkLoad {
    // Each channel's terms: jerk by v^0, v^1, v^2 and by |a|; acceleration by v^0 and v^1.
    static final int JERK = 0;
    static final int JERK_BY_SPEED = 1;
    static final int JERK_BY_SQUARE = 2;
    static final int JERK_BY_ACCELERATION = 3;
    static final int ACCELERATION = 4;
    static final int ACCELERATION_BY_SPEED = 5;
    static final int TERMS = 6;

    private static final double PEAK_OF_M = 0.75;
    private static final double RUNG = 1.2;
    private static final double LADDER_RANGE = 64;

    /** Where kinks cancel, their load stops growing with speed, and up to this share it is taken as a constant. */
    private static final double MAX_CONSTANT_LOAD = 0.85;

    final double[] terms;

    /** The fastest that the kink can be passed, with nothing left for anything else. */
    final double topSpeed;

    /** The turn in x, y and z that a chord across the kink meets, in radians. */
    final double turn;

    final boolean isolated;

    private final Channels channels;

    KinkLoad(Channels channels, List<Kink> kinks, int index, double ceiling) {
        this.channels = channels;
        Kink kink = kinks.get(index);
        double periodS = channels.periodS;
        terms = new double[TERMS * channels.count];
        for (int channel = 0; channel < channels.count; channel++) {
            double gap = Math.abs(kink.positionStep(channel));
            double slope = Math.abs(kink.slopeStep(channel));
            terms[TERMS * channel + JERK] = 2 * gap / (periodS * periodS * periodS * channels.jerk[channel]);
            terms[TERMS * channel + ACCELERATION] = gap / (periodS * periodS * channels.acceleration[channel]);
            raise(channel, slope, PEAK_OF_M * Math.abs(kink.curvatureStep(channel)), slope, slope);
        }
        double nearest = Math.min(
                index > 0 ? kink.distanceMm - kinks.get(index - 1).distanceMm : Double.POSITIVE_INFINITY,
                index + 1 < kinks.size()
                        ? kinks.get(index + 1).distanceMm - kink.distanceMm
                        : Double.POSITIVE_INFINITY);
        double crowded = nearest / (3 * periodS);
        double top = Math.min(ceiling, fastest());
        isolated = crowded >= top;
        double ownTurn = linearTurn();
        if (!isolated) {
            climb(kinks, index, Math.max(crowded, top / LADDER_RANGE), ceiling);
        }
        topSpeed = Math.min(ceiling, fastest());
        turn = Math.max(ownTurn, linearTurn() / 2 + ownTurn / 4);
    }

    /** The largest share of a limit that the kink takes at a steady speed. */
    double share(double speed) {
        double share = 0;
        for (int at = 0; at < terms.length; at += TERMS) {
            double jerk = terms[at + JERK] + speed * (terms[at + JERK_BY_SPEED] + speed * terms[at + JERK_BY_SQUARE]);
            share = Math.max(
                    share, Math.max(jerk, terms[at + ACCELERATION] + speed * terms[at + ACCELERATION_BY_SPEED]));
        }
        return share;
    }

    private void climb(List<Kink> kinks, int index, double slowest, double ceiling) {
        double periodS = channels.periodS;
        double[] greatest = new double[channels.count];
        double speed = slowest;
        for (boolean room = true; room; speed = room ? Math.min(ceiling, speed * RUNG) : speed) {
            room = speed < ceiling;
            double perTick = 1 / (speed * periodS);
            double centre = kinks.get(index).distanceMm;
            int first = index;
            while (first > 0 && (centre - kinks.get(first - 1).distanceMm) * perTick < 2) {
                first--;
            }
            for (int channel = 0; channel < channels.count; channel++) {
                double rising = 0;
                double falling = 0;
                double curvature = 0;
                double slope = 0;
                for (int other = first; other < kinks.size(); other++) {
                    Kink kink = kinks.get(other);
                    double ticks = (kink.distanceMm - centre) * perTick;
                    if (ticks >= 2) {
                        break;
                    }
                    // M' is the difference of two hats, and peaks with this kink at the top of either.
                    rising += kink.slopeStep(channel) * (hat(ticks) - hat(ticks - 1));
                    falling += kink.slopeStep(channel) * (hat(ticks) - hat(ticks + 1));
                    slope += kink.slopeStep(channel) * hat(ticks);
                    curvature += kink.curvatureStep(channel) * bell(ticks);
                }
                double steps = Math.max(Math.abs(rising), Math.abs(falling));
                raise(
                        channel,
                        steps,
                        Math.abs(curvature),
                        Math.abs(slope),
                        Math.abs(kinks.get(index).slopeStep(channel)));
                double load = speed * steps / (periodS * periodS * channels.jerk[channel]);
                greatest[channel] = Math.max(greatest[channel], load);
                int at = TERMS * channel;
                room &= terms[at + JERK] + load + speed * speed * terms[at + JERK_BY_SQUARE] < 1
                        && speed * terms[at + ACCELERATION_BY_SPEED] < 1;
            }
        }
        for (int channel = 0; channel < channels.count; channel++) {
            int at = TERMS * channel;
            if (terms[at + JERK] + greatest[channel] <= MAX_CONSTANT_LOAD
                    && greatest[channel] < speed * terms[at + JERK_BY_SPEED] / 2) {
                terms[at + JERK] += greatest[channel];
                terms[at + JERK_BY_SPEED] = 0;
            }
        }
    }

    /** Takes in weighted sums of the steps in slope (by M'), in curvature (by M) and in slope (by a hat). */
    private void raise(int channel, double slopeSteps, double curvatureSteps, double turning, double ownSlope) {
        double periodS = channels.periodS;
        double perJerk = 1 / (periodS * channels.jerk[channel]);
        int at = TERMS * channel;
        raise(at + JERK_BY_SPEED, slopeSteps * perJerk / periodS);
        raise(at + JERK_BY_SQUARE, curvatureSteps * perJerk);
        // One kink turns the acceleration; many act as a curvature, with its term 3 k v a.
        raise(at + JERK_BY_ACCELERATION, (PEAK_OF_M * ownSlope + 3 * Math.max(0, turning - ownSlope)) * perJerk);
        raise(at + ACCELERATION_BY_SPEED, turning / (periodS * channels.acceleration[channel]));
    }

    private void raise(int term, double value) {
        terms[term] = Math.max(terms[term], value);
    }

    private double fastest() {
        double fastest = Double.POSITIVE_INFINITY;
        for (int at = 0; at < terms.length; at += TERMS) {
            double left = 1 - terms[at + JERK];
            double linear = terms[at + JERK_BY_SPEED];
            fastest = Math.min(
                    fastest, 2 * left / (linear + Math.sqrt(linear * linear + 4 * left * terms[at + JERK_BY_SQUARE])));
            fastest = Math.min(fastest, (1 - terms[at + ACCELERATION]) / terms[at + ACCELERATION_BY_SPEED]);
        }
        return fastest;
    }

    private double linearTurn() {
        double squares = 0;
        for (int channel = 0; channel < channels.axes.size() && channels.axes.get(channel).coordinate < 3; channel++) {
            double step =
                    terms[TERMS * channel + ACCELERATION_BY_SPEED] * channels.periodS * channels.acceleration[channel];
            squares += step * step;
        }
        return Math.sqrt(squares);
    }

    private static double hat(double x) {
        double rest = 1 - Math.abs(x);
        return rest > 0 ? rest : 0;
    }

    /** M about its centre. */
    private static double bell(double x) {
        double away = Math.abs(x);
        return away < 0.5 ? PEAK_OF_M - away * away : away < 1.5 ? (1.5 - away) * (1.5 - away) / 2 : 0;
    }
}
