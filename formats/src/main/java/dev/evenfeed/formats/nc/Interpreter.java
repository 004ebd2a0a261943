package dev.evenfeed.formats.nc;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.formats.FormatException;
import dev.evenfeed.formats.ReadOptions;
import dev.evenfeed.formats.Reading;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Runs lines in order: modes first, then the words beside the move, then the move. */
final class Interpreter {
    private static final Set<GCode> LINES_AND_ARCS = EnumSet.of(GCode.G0, GCode.G1, GCode.G2, GCode.G3);

    private final Reading reading;
    private final ProgramOutline outline;
    private final State state;
    private final Output output;
    private final SideWords sideWords;
    private final Moves moves;
    private final CutterCompensation compensation;
    private final Homes homes;
    private final Tapping tapping;
    private final Cycles cycles;
    private final Arcs arcs;
    private final Beziers beziers;
    private @Nullable KnotSpline knotSpline;
    private @Nullable UniformSpline uniformSpline;

    Interpreter(ReadOptions options, Reading reading, Warnings warnings, ProgramOutline outline, Headroom headroom) {
        this.outline = outline;
        this.reading = reading;
        output = new Output(reading);
        state = new State(options, warnings, output);
        outline.follow(state.units);
        sideWords = new SideWords(state, output, outline.tolerances());
        arcs = new Arcs(state, reading);
        beziers = new Beziers(state);
        moves = new Moves(state, output, arcs, headroom, outline);
        compensation = new CutterCompensation(state, output, moves);
        homes = new Homes(state, output, moves, headroom);
        tapping = new Tapping(state, output, moves);
        cycles = new Cycles(state, output, moves, tapping);
    }

    boolean hasStarted() {
        return state.placed || knotSpline != null || uniformSpline != null;
    }

    /** Returns whether the line ends the program. */
    boolean run(Line line) {
        if (continuesSpline(line)) {
            outline.continueSpline(line.number);
            return false;
        }
        state.takeModes(line);
        cycles.follow(line);
        tapping.follow(line);
        state.tools.follow(line);
        state.offsets.take(line, line.has('P') && !state.couldOwnArguments(line) && !SideWords.numbersOutput(line));
        compensation.take(line);
        state.shifts.take(line, state);
        if (line.has(GCode.G4) && line.has('F') && !line.hasAny("PXU")) {
            throw line.fault("G4 with F is a time on some controls and a feed on others; write G4 P");
        }
        state.feeds.take(line);
        sideWords.take(line);
        move(line);
        return sideWords.afterMove();
    }

    /** As {@link #run(Line)}, and tells a survey what came of the line, whose text is {@code code}. */
    boolean run(Line line, String code, MoveSurvey survey) {
        Line written = line.copy();
        int notesBefore = output.noteCount();
        boolean workedOut = Homes.moveOn(line) != null || worksOutMoves();
        boolean ends = run(line);
        boolean plain = output.noteCount() == notesBefore && knotSpline == null && uniformSpline == null;
        List<Block> blocks = reading.blocks();
        if (workedOut || worksOutMoves()) {
            survey.passWorkedOut(written, state, worksOutMoves());
        } else {
            survey.pass(written, code, plain, state, blocks.isEmpty() ? null : blocks.get(blocks.size() - 1));
        }
        return ends;
    }

    /** Whether a mode is in force under which a line's words are not simply the tool's move and its speed. */
    private boolean worksOutMoves() {
        return state.cycle != null
                || state.motion == GCode.G33_1
                || compensation.isOn()
                || state.feeds.mode() != GCode.G94;
    }

    void finish(int lastLine) {
        if (uniformSpline != null) {
            throw new FormatException(uniformSpline.firstLine, "the G5.2 curve that starts here has no G5.3");
        }
        if (knotSpline != null) {
            closeKnotSpline(knotSpline, false);
        }
        moves.endCompensation();
        output.finish(lastLine);
    }

    private boolean continuesSpline(Line line) {
        if (knotSpline != null) {
            if (knotSpline.takes(line)) {
                return true;
            }
            boolean closed = line.take(GCode.G5_3);
            closeKnotSpline(knotSpline, closed);
            state.motion = closed ? null : state.motion;
        } else if (uniformSpline != null) {
            if (!line.take(GCode.G5_3)) {
                uniformSpline.take(line);
                return true;
            }
            moves.spline(uniformSpline.firstLine, uniformSpline.curve(line));
            uniformSpline = null;
            state.motion = null;
        }
        return false;
    }

    private void closeKnotSpline(KnotSpline spline, boolean byG53) {
        knotSpline = null;
        try {
            moves.spline(spline.firstLine, spline.curve(byG53));
        } catch (InvalidInputException e) {
            throw new FormatException(spline.firstLine, "in the G6.2 curve that starts here, " + e.getMessage());
        }
    }

    private void move(Line line) {
        GCode written = takeMotionCode(line);
        if (homes.take(line) || cycles.take(line)) {
            beziers.endRun();
            return;
        }
        GCode motion = state.motion;
        if (motion == null && line.hasAny(Line.AXES)) {
            throw line.fault(
                    "an axis word has no G0, G1 or other motion in force; controls differ in what they assume, so write one");
        }
        if (motion == null || state.cycle != null || !startsMove(motion, written != null, line)) {
            line.requireSpent("on a line with no move");
            return;
        }
        if (motion != GCode.G5) {
            beziers.endRun();
        }
        if (motion == GCode.G33_1) {
            tapping.takeRigid(line);
            return;
        }
        if (!LINES_AND_ARCS.contains(motion)) {
            outline.addSpline(line.number);
        }
        output.awaitMove();
        switch (motion) {
            case G0, G1 -> moves.straight(line.number, spent(line, state.takeTarget(line)), motion == GCode.G0);
            case G2, G3 -> moves.arc(line.number, spent(line, arcs.take(line, motion)));
            case G5 -> moves.spline(line.number, spent(line, beziers.takeCubic(line)));
            case G5_1 -> moves.spline(line.number, spent(line, beziers.takeQuadratic(line)));
            case G5_2 -> uniformSpline = new UniformSpline(line, state, reading);
            case G6_2 -> knotSpline = new KnotSpline(line, state, reading);
            default -> throw line.fault("G5.3 has no curve to close");
        }
    }

    private @Nullable GCode takeMotionCode(Line line) {
        GCode written = line.motion();
        if (written == null) {
            return null;
        }
        GCode cycle = line.codeOf(GCode.Group.CYCLE);
        // Posts write a G0 ahead of the cycle or the home that they mean.
        GCode rival = cycle != null ? cycle : Homes.moveOn(line);
        boolean straight = written == GCode.G0 || written == GCode.G1;
        if (rival != null
                && (!straight
                        || (cycle != null
                                && line.codes().indexOf(cycle) < line.codes().indexOf(written)))) {
            throw line.fault(rival + " and " + written + " cannot stand on one line; remove one");
        }
        line.take(written);
        state.motion = written;
        state.motionLine = line.number;
        state.cycle = null;
        return written;
    }

    private boolean startsMove(GCode motion, boolean written, Line line) {
        return line.hasAny(Line.AXES)
                || switch (motion) {
                    case G0, G1 -> written && moves.awaitsLeadOut();
                    case G2, G3 -> line.hasAny("IJKR");
                    case G5, G5_1 -> written || line.hasAny("IJ");
                    case G6_2 -> written || line.has('K');
                    default -> written;
                };
    }

    /** Passes on a move that has been taken from the line, if no word is left over. */
    private <T> T spent(Line line, T move) {
        line.requireSpent("with " + state.motion);
        return move;
    }
}
