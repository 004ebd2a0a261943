package dev.evenfeed.core.fit;

import static dev.evenfeed.core.fit.ParameterMap.DEGREE;

import dev.evenfeed.core.Doubles;
import dev.evenfeed.core.arclength.ArcLengthTable;
import java.util.List;

/** Joins the splines of a curve's pieces into one B-spline, with no more knots at a joint than its roughness needs. */
final class MapJoiner {
    private MapJoiner() {}

    static ParameterMap join(ArcLengthTable table, List<Piece> pieces, ParameterMap[] splines) {
        if (splines.length == 1) {
            return splines[0];
        }
        Doubles knots = new Doubles();
        Doubles coefficients = new Doubles();
        knots.add(splines[0].knots, 0, splines[0].knots.length);
        coefficients.add(splines[0].coefficients, 0, splines[0].coefficients.length);
        for (int index = 1; index < splines.length; index++) {
            Piece before = pieces.get(index - 1);
            Piece piece = pieces.get(index);
            double[] nextKnots = splines[index].knots;
            double[] next = splines[index].coefficients;
            Joint joint = Joint.between(table, before.lastNode(), piece.firstNode());
            if (joint != Joint.JUMP && (before.stalled() || piece.stalled())) {
                joint = Joint.CORNER;
            }
            // Both sides already agree in the derivatives that the joint shares, so removing a knot changes nothing.
            int removedKnots = switch (joint) {
                case JUMP -> 0;
                case CORNER -> 1;
                case TANGENT -> 2;
                case SMOOTH -> 3;
            };
            int droppedBefore = removedKnots / 2 + removedKnots / 3;
            int droppedAfter = (removedKnots + 1) / 2;
            coefficients.drop(droppedBefore);
            if (joint == Joint.SMOOTH) {
                double at = nextKnots[0];
                double left = at - knots.get(knots.size() - DEGREE - 2);
                double right = nextKnots[DEGREE + 1] - at;
                int node = piece.firstNode();
                // The blossom of the common quadratic at the joint and its two neighbouring knots.
                coefficients.add(table.parameter(node)
                        + (table.rate(node) * (right - left) / 3 - table.rateSlope(node) * left * right / 6));
            }
            coefficients.add(next, droppedAfter, next.length);
            knots.drop(removedKnots);
            knots.add(nextKnots, DEGREE + 1, nextKnots.length);
        }
        return new ParameterMap(knots.toArray(), coefficients.toArray());
    }
}
