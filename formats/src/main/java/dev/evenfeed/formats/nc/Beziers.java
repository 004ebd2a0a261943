package dev.evenfeed.formats.nc;

import dev.evenfeed.core.curve.NurbsCurve;
import org.jspecify.annotations.Nullable;

/** LinuxCNC's G5 and G5.1: one cubic or quadratic Bezier curve in the XY plane. */
final class Beziers {
    private final State state;

    /** Where the cubic before was heading at its end; a G5 without I and J goes on that way. */
    private double @Nullable [] heading;

    Beziers(State state) {
        this.state = state;
    }

    void endRun() {
        heading = null;
    }

    NurbsCurve takeCubic(Line line) {
        double[] to = takeEnd(line, GCode.G5);
        double[] lead = line.hasAny("IJ") ? takePair(line, 'I', 'J') : heading;
        if (lead == null) {
            throw line.fault("the first G5 of a run needs I and J");
        }
        double[] trail = takePair(line, 'P', 'Q');
        heading = new double[] {-trail[0], -trail[1]};
        return Position.bezier(state.position, moved(state.position, lead), moved(to, trail), to);
    }

    NurbsCurve takeQuadratic(Line line) {
        double[] to = takeEnd(line, GCode.G5_1);
        if (!line.hasAny("IJ")) {
            throw line.fault("G5.1 needs I or J");
        }
        double[] lead = {takeOrZero(line, 'I'), takeOrZero(line, 'J')};
        return Position.bezier(state.position, moved(state.position, lead), to);
    }

    private double[] takeEnd(Line line, GCode code) {
        if (state.plane != Plane.XY || line.hasAny("ZABC")) {
            throw line.fault(code + " is supported only under G17, with no axis but X and Y");
        }
        return state.takeTarget(line);
    }

    private double[] takePair(Line line, char x, char y) {
        return new double[] {
            state.units.mm(line, line.require(x, GCode.G5)), state.units.mm(line, line.require(y, GCode.G5))
        };
    }

    private double takeOrZero(Line line, char letter) {
        Line.Word word = line.take(letter);
        return word == null ? 0 : state.units.mm(line, word);
    }

    private static double[] moved(double[] point, double[] by) {
        double[] moved = point.clone();
        moved[0] += by[0];
        moved[1] += by[1];
        return moved;
    }
}
