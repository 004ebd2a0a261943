package dev.evenfeed.core.fit;

import dev.evenfeed.core.arclength.ArcLengthTable;

/** How u(s) continues from one piece to the next. */
enum Joint {
    /** C2: a single knot. */
    SMOOTH,

    /** d2u/ds2 jumps: a double knot. */
    TANGENT,

    /** du/ds jumps: a triple knot. */
    CORNER,

    /** u jumps: a fourfold knot. */
    JUMP;

    /** A relative step below this is rounding. It is a thousandth of the tightest tolerance. */
    static final double NEGLIGIBLE = 1e-9;

    /** Compares the node that ends one stretch with the node that starts the next. */
    static Joint between(ArcLengthTable table, int end, int start) {
        if (table.parameter(end) != table.parameter(start)) {
            return JUMP;
        }
        double speed = table.speed(end);
        if (!(Math.abs(speed - table.speed(start)) < NEGLIGIBLE * speed)) {
            return CORNER;
        }
        double width = table.parameter(start + 1) - table.parameter(end - 1);
        double step = Math.abs(table.speedSlope(end) - table.speedSlope(start)) * width;
        return step < NEGLIGIBLE * speed ? SMOOTH : TANGENT;
    }
}
