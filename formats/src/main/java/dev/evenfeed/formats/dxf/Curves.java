package dev.evenfeed.formats.dxf;

import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.curve.Toolpath;

/** The ends and joints of clamped curves in x, y and z. */
final class Curves {
    /** Points closer than this, in mm, differ only by the rounding of a file's digits. */
    static final double ROUNDING_MM = 1e-7;

    /** The furthest that a control point is moved to close a gap: no machine shows the difference. */
    static final double MAX_NUDGE_MM = Toolpath.DEFAULT_MAX_GAP_MM + ROUNDING_MM;

    private Curves() {}

    static Vector start(NurbsCurve curve) {
        return Vector.at(curve.coordinates(), 0);
    }

    static Vector end(NurbsCurve curve) {
        return Vector.at(curve.coordinates(), curve.controlPointCount() - 1);
    }

    /** How far the control points reach from the first. */
    static double reach(NurbsCurve curve) {
        double[] coordinates = curve.coordinates();
        double reach = 0;
        for (int i = 1; i < curve.controlPointCount(); i++) {
            reach = Math.max(reach, Vector.at(coordinates, i).distanceTo(Vector.at(coordinates, 0)));
        }
        return reach;
    }

    static NurbsCurve withCoordinates(NurbsCurve curve, double[] coordinates) {
        return NurbsCurve.of(curve.degree(), curve.knots(), Vector.AXES, coordinates, curve.weights());
    }

    /** Closes the small gaps that a curve may have where degree + 1 inner knots are equal. */
    static NurbsCurve withInnerGapsClosed(NurbsCurve curve, double maxGapMm) {
        double[] coordinates = curve.coordinates();
        int degree = curve.degree();
        boolean moved = false;
        int before = -1;
        for (int i = degree + 1; i < curve.controlPointCount(); i++) {
            if (curve.knot(i) != curve.knot(i + degree)) {
                continue;
            }
            before = curve.knot(i - 1) < curve.knot(i) ? i - 1 : before;
            Vector reached = Vector.at(coordinates, before);
            double gap = reached.distanceTo(Vector.at(coordinates, i));
            if (curve.knot(i + degree + 1) > curve.knot(i) && gap > 0 && gap <= maxGapMm) {
                Vector start = Vector.at(coordinates, i);
                for (int repeat = i;
                        repeat < i + degree && Vector.at(coordinates, repeat).distanceTo(start) == 0;
                        repeat++) {
                    reached.storeAt(coordinates, repeat);
                }
                moved = true;
            }
        }
        return moved ? withCoordinates(curve, coordinates) : curve;
    }
}
