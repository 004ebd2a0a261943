package dev.evenfeed.core.smoothing;

import static dev.evenfeed.core.smoothing.CubicSpline.ORDER;

import dev.evenfeed.core.Gauss;
import java.util.Arrays;

/**
 * How a typical mill would run along a spline, and what that costs. The motion says where a bend hurts, and is the same for
 * every machine and feed, so that the path is too.
 *
 * <p>The logarithm r of the speed v = dt/dtime is one more spline on the same knots. The tool's jerk is then
 * v^3 (C''' + 3 r' C'' + (2 r'^2 + r'') C'), and the cost is the time plus the integral of the squared jerk. Shape and
 * speed are improved together: a corner is quickest when its terms cancel, as on the flight of a thrown ball.
 */
final class NominalMotion {
    private static final double JERK = 50_000;
    private static final double FEED = 100;

    /** Against the time. At a fifth, the best motion has the nominal jerk as its root mean square. */
    private static final double JERK_COST = 0.2;

    /** The cost of time rises with this power of the speed over the feed, which puts its least at the feed. */
    private static final int FEED_POWER = 8;

    /** The jerk is far from linear in r, so a step changes it by no more than this. */
    private static final double MAX_CHANGE = 0.6;

    /** Ties neighbouring values of r together. Near an end the quadrature hardly sees them, and they would drift off. */
    private static final double SPRING = 0.05;

    /** With two places to a span, the speed could swing unseen between them. */
    private static final Gauss RULE = Gauss.THREE;

    private final CubicSpline spline;
    private final int channels;
    private final double[] logSpeeds;

    /** The weights of a span's control points in each derivative, at the place in hand. */
    private final double[][] weights = new double[ORDER][ORDER];

    private final double[] shapeWeights = new double[ORDER];
    private final double[] shapeRow = new double[ORDER];
    private final double[] speedRow = new double[ORDER];

    /** A logarithm cannot start from rest, so an end at rest gets the speed of a little way in. The caller holds that. */
    NominalMotion(CubicSpline spline, boolean restsAtStart, boolean restsAtEnd) {
        this.spline = spline;
        channels = spline.channels;
        logSpeeds = new double[spline.pointCount()];
        guess(restsAtStart, restsAtEnd);
    }

    double speed(int span) {
        return StrictMath.exp((logSpeeds[span + 1] + logSpeeds[span + 2]) / 2);
    }

    /**
     * Adds half of the cost's Gauss-Newton terms, and returns the cost. The shape's unknowns are in radii, and the speed's
     * follow them at each control point.
     */
    double addTo(CoupledBandSystem system, double radius) {
        double cost = 0;
        for (int span = 0; span < spline.spanCount(); span++) {
            for (int place = 0; place < RULE.count(); place++) {
                double t = spline.breaks[span] + spline.width(span) * RULE.point(place);
                cost += addPlace(system, span, t, spline.width(span) * RULE.weight(place), radius);
            }
            for (int point = span == 0 ? 0 : 1; point <= (span + 1 == spline.spanCount() ? 2 : 1); point++) {
                cost += addSpring(system, span, point);
            }
        }
        return cost;
    }

    /** Ties a value of r to the next, and returns what that costs. */
    private double addSpring(CoupledBandSystem system, int span, int point) {
        double stiffness = SPRING * spline.width(span) / speed(span);
        double stretch = logSpeeds[span + point + 1] - logSpeeds[span + point];
        Arrays.fill(shapeWeights, 0);
        shapeWeights[point] = -1;
        shapeWeights[point + 1] = 1;
        system.addToChannel(span, shapeWeights, channels, stiffness);
        system.push(span, shapeWeights, 0, channels, -stiffness * stretch);
        return stiffness * stretch * stretch;
    }

    void move(double[] step, double share) {
        for (int point = 0; point < logSpeeds.length; point++) {
            double change = share * step[(channels + 1) * point + channels];
            logSpeeds[point] += Math.max(-MAX_CHANGE, Math.min(MAX_CHANGE, change));
        }
    }

    private double addPlace(CoupledBandSystem system, int span, double t, double length, double radius) {
        for (int order = 0; order < ORDER; order++) {
            spline.weigh(span, t, order, weights[order]);
        }
        double v = StrictMath.exp(logSpeed(span, 0));
        double slope = logSpeed(span, 1);
        double bend = 2 * slope * slope + logSpeed(span, 2);
        double time = length / v;
        double over = 1;
        for (int power = 0; power < FEED_POWER; power++) {
            over *= v / FEED;
        }
        double cost = time * (1 + over / (FEED_POWER - 1));
        system.addToChannel(span, weights[0], channels, time * (1 + (FEED_POWER - 1) * over) / 2);
        system.push(span, weights[0], 0, channels, time * (1 - over) / 2);

        double scale = v * v * v / JERK;
        double stiffness = JERK_COST * time * scale * scale;
        for (int i = 0; i < ORDER; i++) {
            shapeWeights[i] = weights[3][i] + 3 * slope * weights[2][i] + bend * weights[1][i];
            shapeRow[i] = radius * shapeWeights[i];
        }
        for (int channel = 0; channel < channels; channel++) {
            double first = spline.derivative(span, weights[1], channel);
            double second = spline.derivative(span, weights[2], channel);
            double jerk = spline.derivative(span, shapeWeights, channel);
            cost += stiffness * jerk * jerk;
            for (int i = 0; i < ORDER; i++) {
                speedRow[i] = 2.5 * jerk * weights[0][i]
                        + (3 * second + 4 * slope * first) * weights[1][i]
                        + first * weights[2][i];
            }
            system.addRowOfTwo(span, channel, shapeRow, speedRow, stiffness, -stiffness * jerk);
        }
        return cost;
    }

    private double logSpeed(int span, int order) {
        double sum = 0;
        for (int i = 0; i < ORDER; i++) {
            sum += weights[order][i] * logSpeeds[span + i];
        }
        return sum;
    }

    /** The steady speed that each span's shape allows, with S-curves between, on which v^1.5 gains sqrt(J) a mm. */
    private void guess(boolean restsAtStart, boolean restsAtEnd) {
        int count = spline.spanCount();
        double[] allowed = new double[count + 1];
        Arrays.fill(allowed, FEED * Math.sqrt(FEED));
        for (int span = 0; span < count; span++) {
            spline.weigh(span, spline.breaks[span], 3, shapeWeights);
            double squares = 0;
            for (int channel = 0; channel < channels; channel++) {
                double third = spline.derivative(span, shapeWeights, channel);
                squares += third * third;
            }
            double steady = Math.sqrt(JERK / Math.sqrt(squares));
            allowed[span] = Math.min(allowed[span], steady);
            allowed[span + 1] = Math.min(allowed[span + 1], steady);
        }
        double rate = Math.sqrt(JERK);
        allowed[0] = restsAtStart ? Math.min(allowed[0], rate * spline.width(0) / 2) : allowed[0];
        allowed[count] = restsAtEnd ? Math.min(allowed[count], rate * spline.width(count - 1) / 2) : allowed[count];
        for (int span = 0; span < count; span++) {
            allowed[span + 1] = Math.min(allowed[span + 1], allowed[span] + rate * spline.width(span));
        }
        for (int span = count - 1; span >= 0; span--) {
            allowed[span] = Math.min(allowed[span], allowed[span + 1] + rate * spline.width(span));
        }
        for (int point = 0; point < logSpeeds.length; point++) {
            logSpeeds[point] = StrictMath.log(allowed[Math.max(0, Math.min(count, point - 1))]) / 1.5;
        }
    }
}
