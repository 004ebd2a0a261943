package dev.evenfeed.formats.nc;

import dev.evenfeed.core.events.NoteMark;
import dev.evenfeed.formats.nc.GCode.Group;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The words of G40 to G42.1, and what may not happen while the tool runs beside the programmed path. */
final class CutterCompensation {
    private final State state;
    private final Output output;
    private final Moves moves;

    /** The code in force, which is G40 while compensation is off. */
    private GCode mode = GCode.G40;

    /** At 0 the path is as programmed, and nothing is ruled out. */
    private double leftMm;

    private Plane plane = Plane.XY;
    private double[] offsets = {};

    CutterCompensation(State state, Output output, Moves moves) {
        this.state = state;
        this.output = output;
        this.moves = moves;
    }

    boolean isOn() {
        return mode != GCode.G40;
    }

    /** Comes after the line's plane and offsets. G40 stays on the line, as a note. */
    void take(Line line) {
        GCode code = line.codeOf(Group.COMPENSATION);
        if (code == GCode.G40) {
            moves.endCompensation();
            mode = code;
            leftMm = 0;
        } else if (code != null || (isOn() && line.has('D'))) {
            switchOn(line, code != null ? code : mode);
        }
        if (leftMm != 0) {
            requireUndisturbed(line);
        }
    }

    private void switchOn(Line line, GCode code) {
        double left = radiusMm(line, code) * (code == GCode.G41 || code == GCode.G41_1 ? 1 : -1);
        if (leftMm != 0 && left != leftMm) {
            throw line.fault("the side or the radius changes while cutter compensation is on; write G40 and lead out"
                    + " before this line");
        }
        line.take(code);
        Line.Word number = line.take('D');
        output.note(line.number, code + (number == null ? "" : " " + number.text()), NoteMark.APPLIED);
        if (leftMm == 0 && left != 0) {
            moves.startCompensation(left);
            plane = state.plane;
            offsets = offsetsInForce();
        }
        mode = code;
        leftMm = left;
    }

    private double radiusMm(Line line, GCode code) {
        if (code == GCode.G41_1 || code == GCode.G42_1) {
            Line.Word diameter = line.word('D');
            if (diameter == null) {
                throw line.fault(code + " needs the tool's diameter; give it as D");
            }
            return state.units.mm(line, diameter) / 2;
        }
        if (!state.hasSetup()) {
            throw line.fault(code + " is cutter compensation, and the tool's radius decides the path; give it with"
                    + " --setup. A radius of 0 suits wear compensation, where the program has the path of the tool's"
                    + " centre");
        }
        return state.tools.radiusMm(line);
    }

    private void requireUndisturbed(Line line) {
        for (GCode code : line.codes()) {
            if (code.group == Group.CYCLE || (code.group == Group.NOT_MODAL && code != GCode.G4)) {
                refuse(line, code.toString());
            }
        }
        if (state.cycle != null && line.motion() == null && line.hasAny(Line.AXES) && !line.has(GCode.G80)) {
            refuse(line, "a canned cycle");
        }
        if (line.hasMiscellaneous(6)) {
            refuse(line, "a tool change");
        }
        if (state.plane != plane) {
            refuse(line, "a change of plane");
        }
        if (!Arrays.equals(offsets, offsetsInForce())) {
            refuse(line, "a change of offset");
        }
    }

    private double[] offsetsInForce() {
        return IntStream.range(0, Position.AXES)
                .mapToDouble(state.offsets::total)
                .toArray();
    }

    private static void refuse(Line line, String what) {
        throw line.fault(what + " cannot come while cutter compensation is on; write G40 before it");
    }
}
