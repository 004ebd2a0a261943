package dev.evenfeed.formats.nc;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/** Takes the words that leave the path alone: spindle, coolant, tools, offsets, cancel codes, dwells and stops. */
final class SideWords {
    /** LinuxCNC's M62 to M68 switch or read the output or input that P or E numbers. */
    private static final int FIRST_OUTPUT = 62;

    private static final int LAST_OUTPUT = 68;

    private final State state;
    private final Output output;
    private final PathTolerances tolerances;
    private final TableSettings tableSettings;
    private final List<String> before = new ArrayList<>();
    private final List<String> after = new ArrayList<>();
    private boolean programEnds;

    SideWords(State state, Output output, PathTolerances tolerances) {
        this.tolerances = tolerances;
        this.state = state;
        this.output = output;
        tableSettings = new TableSettings(state, output);
    }

    void take(Line line) {
        OptionalDouble dwellS = line.take(GCode.G4) ? OptionalDouble.of(takeDwellS(line)) : OptionalDouble.empty();
        if (line.take(GCode.G10)) {
            tableSettings.take(line).ifPresent(before::add);
        }
        takeContourMode(line);
        for (GCode code : line.codes()) {
            if (code.isNote()) {
                takeCode(line, code);
            }
        }
        if (line.has('H') && !state.hasSetup()) {
            state.warnings.once(line.number, Offsets.COUNT_AS_ZERO);
        }
        keep(line, line.has(GCode.G6_2) ? "TSH" : "TSHD", before);
        boolean stopsSpindle = line.hasMiscellaneous(5);
        for (Line.Word code : line.takeMiscellaneous()) {
            takeMiscellaneous(line, code);
        }
        takeSpindleNumber(line, stopsSpindle ? after : before);
        flush(line, before, false);
        dwellS.ifPresent(output::pause);
        flush(line, after, true);
    }

    /** Returns whether the program has ended. */
    boolean afterMove() {
        output.endLine();
        return programEnds;
    }

    private double takeDwellS(Line line) {
        if (line.has('P') && line.has('X') && line.motion() == null) {
            throw line.fault("G4 has both P and X; either could be the time, so remove one");
        }
        if (!line.has('P') && line.motion() != null && line.hasAny(Line.AXES)) {
            throw line.fault("G4 beside a move must give its time with P");
        }
        Line.Word time = line.take(line.has('P') ? 'P' : line.has('X') ? 'X' : 'U');
        if (time == null) {
            if (line.has('S')) {
                throw line.fault("G4 with S is seconds on some controls and revolutions on others; write G4 P");
            }
            return 0;
        }
        return state.units.dwellS(line, GCode.G4, time);
    }

    /** G05 P10000 and G05.1 Q1 switch a Fanuc mode; LinuxCNC's splines of the same numbers have coordinates. */
    private void takeContourMode(Line line) {
        if (line.has(GCode.G5) && line.has('P') && !line.hasAny(Line.AXES + "IJQ")) {
            line.take(GCode.G5);
            before.add("G05");
            state.switchContourMode(GCode.G5, line.peek('P') != 0);
            keep(line, "PR", before);
        } else if (line.has(GCode.G5_1) && line.has('Q') && !line.hasAny("IJ")) {
            Line.Word mode = line.require('Q', GCode.G5_1);
            if (!mode.isWhole(0, 1) || line.hasAny(Line.AXES)) {
                throw line.fault("G05.1 " + mode.text()
                        + " is not supported here: the control smooths the path; remove it, and use --smooth");
            }
            line.take(GCode.G5_1);
            before.add("G05.1 " + mode.text());
            state.switchContourMode(GCode.G5_1, mode.value() != 0);
            keep(line, "R", before);
        }
    }

    private void takeCode(Line line, GCode code) {
        line.take(code);
        (code == GCode.G9 ? after : before).add(code.toString());
        tolerances.follow(code, line, state.units);
        if (code == GCode.G8 && line.has('P')) {
            state.switchContourMode(code, line.peek('P') != 0);
        }
        keep(line, code.arguments, before);
        switch (code) {
            case G9 -> output.stopAfterMove();
            case G61, G62, G64 -> output.exactStopMode(code == GCode.G61);
            case G61_1 -> {
                output.exactStopMode(true);
                state.warnings.once(
                        line.number,
                        "G61.1 is read as exact stop, as in LinuxCNC; on Mitsubishi and Mazak it is a high-accuracy"
                                + " mode that does not stop");
            }
            case G50 -> {
                if (line.hasAny(Line.AXES) && line.motion() == null) {
                    throw line.fault(
                            "G50 with axis words is not supported: on a lathe it sets the coordinates; for that, write G92");
                }
            }
            case G54, G59 -> keep(line, state.couldOwnArguments(line) ? "" : "P", before);
            case G99 -> {
                if (line.codeOf(GCode.Group.CYCLE) == null && state.cycle == null) {
                    state.warnings.once(
                            line.number,
                            "G99 is read as a mill's return level; on a lathe it would make F a feed per revolution");
                }
            }
            default -> {}
        }
        if (code.isOffset()) {
            state.warnings.once(line.number, Offsets.COUNT_AS_ZERO);
        }
    }

    private void takeMiscellaneous(Line line, Line.Word code) {
        Refusals.requireHarmless(line, code);
        List<String> words = before;
        switch ((int) code.value()) {
            case 0, 1, 60 -> {
                output.stopAfterMove();
                words = after;
            }
            case 2, 30 -> {
                programEnds = true;
                words = after;
            }
            case 5, 9 -> words = after;
            case 6 -> {
                if (Homes.moveOn(line) == null) {
                    output.pause(0);
                } else {
                    // The move is there to bring the tool to the changer.
                    output.stopAfterMove();
                    words = after;
                }
            }
            case 3, 4, 7, 8, 19, 29, 48, 49 -> {}
            default ->
                state.warnings.once(
                        line.number, "an M code of the machine's own is kept, and taken not to change the path");
        }
        words.add(code.text());
        boolean ofOutput = code.isWhole(FIRST_OUTPUT, LAST_OUTPUT);
        if (!state.couldOwnArguments(line)) {
            // Beside a move, R and L may round or chamfer its corner.
            keep(line, !line.hasAny(Line.AXES) ? "PQRLE" : ofOutput ? "PQLE" : "P", words);
        } else if (ofOutput && isArc(line)) {
            shareWithArc(line, words);
        }
    }

    private boolean isArc(Line line) {
        GCode motion = line.motion() != null ? line.motion() : state.cycle == null ? state.motion : null;
        return motion == GCode.G2 || motion == GCode.G3;
    }

    /** In LinuxCNC one P numbers the output and counts the arc's turns. */
    private void shareWithArc(Line line, List<String> words) {
        Line.Word number = line.word('P');
        if (number != null && number.value() > 1) {
            words.add(number.text());
            state.warnings.once(
                    line.number,
                    "the P of an M code also counts the turns of the arc beside it, as in LinuxCNC; if that is not"
                            + " meant, give the M code a line of its own");
        } else {
            keep(line, "P", words);
        }
        keep(line, "QE", words);
    }

    /** Spindle 0 is the one that is meant anyway, and only LinuxCNC would take the word. */
    private static void takeSpindleNumber(Line line, List<String> words) {
        Line.Word spindle = words.isEmpty() ? null : line.take('$');
        if (spindle != null && spindle.value() != 0) {
            words.add(spindle.text());
        }
    }

    /** Whether a P on this line belongs to one of its M codes. */
    static boolean numbersOutput(Line line) {
        return line.miscellaneous().stream().anyMatch(code -> code.isWhole(FIRST_OUTPUT, LAST_OUTPUT));
    }

    private static void keep(Line line, String letters, List<String> words) {
        for (int i = 0; i < letters.length(); i++) {
            Line.Word word = line.take(letters.charAt(i));
            if (word != null) {
                words.add(word.text());
            }
        }
    }

    private void flush(Line line, List<String> words, boolean afterMove) {
        if (!words.isEmpty()) {
            output.note(line.number, String.join(" ", words), afterMove);
            words.clear();
        }
    }
}
