package dev.evenfeed.core.playback;

import dev.evenfeed.core.curve.CurvePatches;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.FeedState;
import dev.evenfeed.core.fit.MapSpan;
import dev.evenfeed.core.fit.ParameterMap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The knots and points of a spline that act on one span. Neighbouring spans share most of them, which is what makes
 * version 2 small. Never changed once made.
 */
final class SplineWindow {
    /** A shorter span has too few digits of its length left. */
    private static final double LEAST_ROUNDINGS = 1e6;

    final double[] knots;
    final double[] points;

    /** In a map, where its block starts. */
    final double blockStartMm;

    SplineWindow(double[] knots, double[] points, double blockStartMm) {
        this.knots = knots;
        this.points = points;
        this.blockStartMm = blockStartMm;
    }

    static int knotCount(int kind) {
        return kind == Polynomial.FEED ? 2 : 6;
    }

    static int pointCount(int kind) {
        return kind == Polynomial.FEED ? 2 : 4;
    }

    /** The numbers in a point. */
    static int width(int kind) {
        return kind == Polynomial.MAP ? 1 : 3;
    }

    /** The piece must not be the last. */
    static SplineWindow ofFeed(FeedProfile profile, int piece) {
        double[] states = new double[6];
        Arrays.setAll(states, i -> profile.coefficient(piece + i / 3, i % 3) * (i % 3 == 2 ? 2 : 1));
        return new SplineWindow(new double[] {profile.startS(piece), profile.startS(piece + 1)}, states, 0);
    }

    static SplineWindow ofMap(PathTables tables, int span) {
        int block = tables.blockOfSpan[span];
        ParameterMap map = tables.path.blocks().get(block).map();
        int knot = tables.knotOfSpan[span];
        return new SplineWindow(map.knotsOfSpan(knot), map.coefficientsOfSpan(knot), tables.path.startMm(block));
    }

    /** Three axes of the span of a cubic that starts at {@code u}. */
    static SplineWindow ofCurve(NurbsCurve cubic, double u, int firstAxis) {
        int span = cubic.spanAt(u);
        double[] knots = new double[6];
        Arrays.setAll(knots, i -> cubic.knot(span - 2 + i));
        double[] points = new double[12];
        Arrays.setAll(points, i -> cubic.coordinate(span - 3 + i / 3, firstAxis + i % 3));
        return new SplineWindow(knots, points, 0);
    }

    /** A feed's or a map's window further on in a plan; null if rounding would change its span's length. */
    @Nullable
    SplineWindow moved(int kind, double seconds, double distanceMm) {
        if (kind == Polynomial.MAP) {
            return new SplineWindow(knots, points, blockStartMm + distanceMm);
        }
        double[] times = {knots[0] + seconds, knots[1] + seconds};
        double[] states = points.clone();
        states[0] += distanceMm;
        states[3] += distanceMm;
        return times[1] - times[0] > LEAST_ROUNDINGS * Math.ulp(times[1]) ? new SplineWindow(times, states, 0) : null;
    }

    boolean hasOrderedKnots() {
        for (int i = 1; i < knots.length; i++) {
            if (!(knots[i - 1] <= knots[i])) {
                return false;
            }
        }
        return knots[knots.length / 2 - 1] < knots[knots.length / 2];
    }

    /** The least move that turns {@code before} into this window. */
    int moveFrom(SplineWindow before, int kind) {
        int move = 0;
        while (!continues(before.knots, knots, move)
                || !continues(before.points, points, Math.min(points.length, move * width(kind)))) {
            move++;
        }
        return move;
    }

    /** The doubles of the span's polynomial, by the arithmetic that playback itself uses. */
    double[] polynomial(int kind) {
        if (kind == Polynomial.FEED) {
            double[] terms = state(0).hermiteTo(state(1));
            return new double[] {knots[0], terms[0], terms[1], terms[2], terms[3], terms[4], terms[5]};
        }
        if (kind != Polynomial.MAP) {
            return CurvePatches.ofCubicSpan(knots, points).numbers(0);
        }
        double[] full = new double[knots.length + 1];
        System.arraycopy(knots, 0, full, 1, knots.length);
        MapSpan span = new MapSpan();
        span.load(full, points, 3);
        double[] values = new double[1 + PathTables.TERMS];
        Arrays.setAll(values, i -> i == 0 ? blockStartMm + span.start() : span.powerCoefficient(i - 1));
        return values;
    }

    private FeedState state(int end) {
        return new FeedState(knots[end], points[3 * end], points[3 * end + 1], points[3 * end + 2]);
    }

    private static boolean continues(double[] before, double[] after, int dropped) {
        return Arrays.equals(before, dropped, before.length, after, 0, after.length - dropped);
    }
}
