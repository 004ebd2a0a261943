package dev.evenfeed.core.planning;

import dev.evenfeed.core.curve.CurveCursor;
import dev.evenfeed.core.curve.CurvePatches;
import dev.evenfeed.core.planning.Cells.Cell;
import dev.evenfeed.core.playback.MapCursor;
import dev.evenfeed.core.playback.PathTables;
import java.util.Arrays;

/** Each channel's derivatives by true arc length at a place on the path, and how the map errs there. For one thread. */
final class Geometry {
    private static final int ORDERS = 4;
    private static final int AXES = 3;
    private static final double INWARD = 1e-6;
    private static final double GAUSS_OFFSET = Math.sqrt(0.6);

    /** By channel: the position, and its first three derivatives by arc length. */
    final double[] position;

    final double[] first;
    final double[] second;
    final double[] third;

    private final PathTables tables;
    private final int[] coordinates;
    private final MapCursor map;
    private final CurveCursor linear;
    private final CurveCursor rotary;
    private final double[] linearByU = new double[ORDERS * AXES];
    private final double[] rotaryByU = new double[ORDERS * AXES];
    private int block = -1;
    private int span = -1;
    private int patch = -1;
    private boolean turns;
    private boolean rotaryOnly;
    private double curvature;
    private double stretchSlope;

    Geometry(PathTables tables, Channels channels) {
        this.tables = tables;
        coordinates = channels.axes.stream().mapToInt(axis -> axis.coordinate).toArray();
        position = new double[channels.count];
        first = new double[channels.count];
        second = new double[channels.count];
        third = new double[channels.count];
        map = new MapCursor(tables);
        linear = new CurveCursor(tables.linear(0));
        rotary = new CurveCursor(tables.linear(0));
    }

    /** Fills the arrays for a distance on the polynomials of a cell. In a stalled one only the positions are of use. */
    void evaluate(Cell cell, double distanceMm) {
        double u = enter(cell, distanceMm);
        linear.derivatives(u, linearByU);
        if (turns) {
            rotary.derivatives(u, rotaryByU);
        }
        double[] along = rotaryOnly ? rotaryByU : linearByU;
        double speed = Math.sqrt(dot(along, 1, 1));
        double u1 = 1 / speed;
        double slope = dot(along, 1, 2) * u1;
        double bend = (dot(along, 2, 2) + dot(along, 1, 3) - slope * slope) * u1;
        // The derivatives of u by arc length, over the matching power of the first.
        double u2 = -slope * u1;
        double u3 = 3 * u2 * u2 - bend * u1;
        double squares = 0;
        for (int channel = 0; channel < coordinates.length; channel++) {
            double[] byU = coordinates[channel] < AXES ? linearByU : rotaryByU;
            int axis = coordinates[channel] % AXES;
            double d1 = byU[AXES + axis];
            double d2 = byU[2 * AXES + axis];
            position[channel] = byU[axis];
            first[channel] = d1 * u1;
            second[channel] = (d2 + d1 * u2) * u1 * u1;
            third[channel] = (byU[3 * AXES + axis] + 3 * d2 * u2 + d1 * u3) * u1 * u1 * u1;
            squares += coordinates[channel] < AXES ? second[channel] * second[channel] : 0;
        }
        curvature = Math.sqrt(squares);
        if (first.length > coordinates.length) {
            first[coordinates.length] = rotaryOnly ? 0 : 1;
        }
    }

    /** The curvature in x, y and z at the place last evaluated. */
    double curvature() {
        return curvature;
    }

    /** Whether only rotary axes move at the place last evaluated. */
    boolean rotaryOnly() {
        return rotaryOnly;
    }

    /** True arc length per commanded distance: 1 plus the map's error. Leaves its slope in {@link #stretchSlope()}. */
    double stretch(Cell cell, double distanceMm) {
        double u = enter(cell, distanceMm);
        CurveCursor along = rotaryOnly ? rotary : linear;
        double speed = along.speedAndSlope(u);
        double rate = map.rate(distanceMm);
        stretchSlope = along.speedSlope() * rate * rate + speed * map.rateSlope(distanceMm);
        return speed * rate;
    }

    double stretchSlope() {
        return stretchSlope;
    }

    /** The parametric speed, which is finite in a stall zone too. */
    double speed(Cell cell, double distanceMm) {
        double u = enter(cell, distanceMm);
        return (rotaryOnly ? rotary : linear).speed(u);
    }

    /** The true arc length between two commanded distances in a cell. */
    double length(Cell cell, double from, double to) {
        if (cell.stalled() || from == to) {
            return to - from;
        }
        double half = (to - from) / 2;
        double sides =
                stretch(cell, from + half * (1 - GAUSS_OFFSET)) + stretch(cell, from + half * (1 + GAUSS_OFFSET));
        return half * (5 * sides + 8 * stretch(cell, from + half)) / 9;
    }

    /** Returns the parameter at the distance. */
    private double enter(Cell cell, double distanceMm) {
        if (cell.block() != block) {
            block = cell.block();
            patch = -1;
            linear.reset(tables.linear(block));
            CurvePatches turning = tables.rotary(block);
            turns = turning != null;
            rotaryOnly = tables.rotaryOnly(block);
            if (turning != null) {
                rotary.reset(turning);
            } else {
                Arrays.fill(rotaryByU, 0);
            }
        }
        if (cell.patch() != patch) {
            patch = cell.patch();
            linear.select(patch);
            if (turns) {
                rotary.select(patch);
            }
        }
        if (cell.span() != span) {
            span = cell.span();
            map.select(span);
        }
        double u = map.parameter(distanceMm);
        if (cell.stalled()) {
            // A stalled cell is not cut at the curve's knots. At its ends, the side that counts is the inside.
            double inside = u + INWARD * (map.parameter((cell.start() + cell.end()) / 2) - u);
            patch = -1;
            linear.moveTo(inside);
            if (turns) {
                rotary.moveTo(inside);
            }
        }
        return u;
    }

    private static double dot(double[] byU, int order, int other) {
        int a = AXES * order;
        int b = AXES * other;
        return byU[a] * byU[b] + byU[a + 1] * byU[b + 1] + byU[a + 2] * byU[b + 2];
    }
}
