package dev.evenfeed.core.planning;

import dev.evenfeed.core.Shapes;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.curve.Toolpath;
import java.util.ArrayList;
import java.util.List;

/** Draws a planar toolpath of lines and tangent arcs from the origin, heading along x. */
final class Pen {
    private final List<Block> blocks = new ArrayList<>();
    private double x;
    private double y;
    private double heading;
    private double feed = 100;

    Pen feed(double mmPerS) {
        feed = mmPerS;
        return this;
    }

    Pen turn(double radians) {
        heading += radians;
        return this;
    }

    Pen line(double length) {
        return lineTo(x + length * Math.cos(heading), y + length * Math.sin(heading));
    }

    Pen lineTo(double toX, double toY) {
        return add(Shapes.line(x, y, toX, toY), toX, toY);
    }

    /** An arc of less than half a turn, to the left if the angle is positive. */
    Pen arc(double radius, double radians) {
        double leg = radius * Math.tan(Math.abs(radians) / 2);
        double cornerX = x + leg * Math.cos(heading);
        double cornerY = y + leg * Math.sin(heading);
        heading += radians;
        double[] xy = {x, y, cornerX, cornerY, cornerX + leg * Math.cos(heading), cornerY + leg * Math.sin(heading)};
        double[] weights = {1, Math.cos(radians / 2), 1};
        return add(NurbsCurve.of(2, Shapes.evenKnots(2, 3), 2, xy, weights), xy[4], xy[5]);
    }

    Toolpath path() {
        return Toolpath.of(blocks);
    }

    private Pen add(NurbsCurve curve, double toX, double toY) {
        blocks.add(Block.of(curve).withFeedMmPerS(feed));
        x = toX;
        y = toY;
        return this;
    }
}
