package dev.evenfeed.core;

import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.fit.FitOptions;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.fit.ToolpathFitter;
import java.util.Arrays;

/** Curves whose lengths and points have closed forms. */
public final class Shapes {
    public static final double[] UNWEIGHTED = {};

    private Shapes() {}

    public static NurbsCurve line(double x0, double y0, double x1, double y1) {
        return polyline(x0, y0, x1, y1);
    }

    public static NurbsCurve polyline(double... xy) {
        return spline(1, xy);
    }

    /** A planar polynomial spline on even clamped knots from 0 to 1. */
    public static NurbsCurve spline(int degree, double... xy) {
        return NurbsCurve.of(degree, evenKnots(degree, xy.length / 2), 2, xy, UNWEIGHTED);
    }

    /** The circle of seven control points about the origin. */
    public static NurbsCurve circle(double r) {
        return NurbsCurve.of(
                2,
                new double[] {0, 0, 0, 0.25, 0.5, 0.5, 0.75, 1, 1, 1},
                2,
                new double[] {r, 0, r, r, -r, r, -r, 0, -r, -r, r, -r, r, 0},
                new double[] {1, 0.5, 0.5, 1, 0.5, 0.5, 1});
    }

    public static NurbsCurve ellipse(double a, double b) {
        double w = Math.sqrt(0.5);
        return NurbsCurve.of(
                2,
                new double[] {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4},
                2,
                new double[] {a, 0, a, b, 0, b, -a, b, -a, 0, -a, -b, 0, -b, a, -b, a, 0},
                new double[] {1, w, 1, w, 1, w, 1, w, 1});
    }

    /** The semicubical parabola (3 t^2, 3 t^3) for t from -1 to 2, with its cusp at u = 1/3. */
    public static NurbsCurve cusp() {
        return spline(3, 3, -3, -3, 6, 0, -12, 12, 24);
    }

    /** The length of {@link #cusp} from its tip to t. */
    public static double cuspLength(double t) {
        return (Math.pow(4 + 9 * t * t, 1.5) - 8) / 9;
    }

    public static double[] evenKnots(int degree, int pointCount) {
        double[] knots = new double[pointCount + degree + 1];
        Arrays.setAll(knots, i -> Math.max(0, Math.min(1, (i - degree) / (double) (pointCount - degree))));
        return knots;
    }

    public static Toolpath path(NurbsCurve... curves) {
        return Toolpath.of(Arrays.stream(curves).map(Block::of).toList());
    }

    public static FittedToolpath fitted(NurbsCurve... curves) {
        return fitted(path(curves));
    }

    public static FittedToolpath fitted(Toolpath path) {
        return ToolpathFitter.fit(path, FitOptions.defaults(), Work.serial());
    }
}
