package dev.evenfeed.formats.ncout;

import static dev.evenfeed.formats.ncout.Points.AXES;
import static dev.evenfeed.formats.ncout.Points.LINEAR_AXES;
import static dev.evenfeed.formats.ncout.Points.Z;

import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.NurbsCurve;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;

/** Words the moves, and knows what the control knows: its position, its feed, and the axes named so far. */
final class MoveWords {
    private static final String LETTERS = "XYZABC";

    private final boolean[] used = {true, true, true, false, false, false};
    private final boolean[] named = new boolean[AXES];
    private double[] position;
    private double feedPerMinute;

    MoveWords(List<Block> blocks) {
        position = Points.rounded(Points.start(blocks.get(0).curve()));
        for (Block block : blocks) {
            double[] points = block.curve().dimension() == AXES ? block.curve().coordinates() : new double[0];
            for (int i = 0; i < points.length; i++) {
                used[i % AXES] |= Digits.round(points[i]) != 0;
            }
        }
    }

    double[] position() {
        return position.clone();
    }

    /**
     * Before the first cut, the moves that bring the axes not yet named to where the toolpath assumes them. Z comes
     * last and at the feed, as it may enter the stock.
     */
    List<String> approach(OptionalDouble feedMmPerS) {
        List<String> lines = new ArrayList<>();
        String across = axes(position, 0, axis -> axis != Z && used[axis] && !named[axis]);
        if (!across.isEmpty()) {
            lines.add("G0" + across);
        }
        if (!named[Z]) {
            lines.add("G1" + axes(position, 0, axis -> axis == Z) + feed(feedMmPerS));
        }
        return lines;
    }

    /** An axis that stays is not named: an opening retract must not travel to an assumed X and Y. */
    String straight(NurbsCurve line, boolean rapid, OptionalDouble feedMmPerS) {
        double[] from = position;
        double[] to = Points.end(line);
        boolean travels = from[0] != to[0] || from[1] != to[1];
        position = to;
        String axes = axes(to, 0, axis -> from[axis] != to[axis] || (travels && axis < Z && !named[axis]));
        return rapid ? "G0" + axes : "G1" + axes + feed(feedMmPerS);
    }

    void spline(NurbsCurve curve, OptionalDouble feedMmPerS, Tape tape) {
        double[] points = Points.inDimension(curve, AXES).coordinates();
        double[] weights = curve.weights();
        int order = curve.degree() + 1;
        for (int i = 0; i < weights.length + order; i++) {
            String line = Digits.word('K', curve.knot(i));
            if (i < weights.length) {
                line += axes(points, i * AXES, axis -> axis < LINEAR_AXES || used[axis]) + " "
                        + Digits.word('R', weights[i]);
            }
            tape.splineLine(i == 0 ? "G06.2 P" + order + " " + line + feed(feedMmPerS) : line);
        }
        position = Points.end(curve);
    }

    private String axes(double[] points, int first, IntPredicate wanted) {
        StringBuilder words = new StringBuilder();
        for (int axis = 0; axis < AXES; axis++) {
            if (wanted.test(axis)) {
                named[axis] = true;
                words.append(' ').append(Digits.word(LETTERS.charAt(axis), points[first + axis]));
            }
        }
        return words.toString();
    }

    private String feed(OptionalDouble feedMmPerS) {
        if (feedMmPerS.isEmpty() || Digits.feedPerMinute(feedMmPerS.getAsDouble()) == feedPerMinute) {
            return "";
        }
        feedPerMinute = Digits.feedPerMinute(feedMmPerS.getAsDouble());
        return " " + Digits.word('F', feedPerMinute);
    }
}
