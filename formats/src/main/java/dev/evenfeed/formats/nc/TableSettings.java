package dev.evenfeed.formats.nc;

import dev.evenfeed.core.events.NoteMark;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;

/** G10, by which a program writes into the control's tables of work offsets and tools. */
final class TableSettings {
    private static final int TOOL = 1;
    private static final int OFFSET = 2;
    private static final int OFFSET_BY_POSITION = 20;
    private static final int LAST_OFFSET = 9;

    /** Further ways to set a tool, which mean other things in LinuxCNC than on a Fanuc. */
    private static final Set<Integer> DISPUTED = Set.of(10, 11, 12, 13);

    private final State state;
    private final Output output;

    TableSettings(State state, Output output) {
        this.state = state;
        this.output = output;
    }

    /** Returns the words if they only set an offset to the zero that it counts as, and so are a note like any other. */
    Optional<String> take(Line line) {
        Line.Word table = line.take('L');
        int kind = table != null && table.isWhole(TOOL, OFFSET_BY_POSITION) ? (int) table.value() : 0;
        boolean ofOffset = kind == OFFSET || kind == OFFSET_BY_POSITION;
        if (!ofOffset && kind != TOOL && (state.hasSetup() || !DISPUTED.contains(kind))) {
            throw line.fault("G10 is read with L1, L2 and L20, and controls differ in its other forms; remove the line,"
                    + " and give its values in the setup");
        }
        if (ofOffset && line.has('R') && line.peek('R') != 0) {
            throw line.fault("G10 with R is not supported: it rotates the coordinates; post the rotated path");
        }
        Line.Word number = line.require('P', "G10");
        boolean leavesZero = ofOffset && !line.has('R') && line.hasAny(Line.AXES) && leavesZero(line, kind);
        if (state.hasSetup()) {
            if (state.incremental) {
                state.warnings.once(
                        line.number, "G10 under G91 sets its values, as in LinuxCNC; Fanuc and Haas add them");
            }
            if (ofOffset) {
                setOffset(line, number, kind == OFFSET_BY_POSITION);
            } else {
                setTool(line, number);
            }
        } else {
            state.warnings.once(line.number, Offsets.FIXTURES_OVERLAP);
        }
        StringJoiner words = new StringJoiner(" ").add("G10 L" + kind).add(number.text());
        for (char letter : (Line.AXES + "R").toCharArray()) {
            Line.Word word = line.take(letter);
            if (word != null) {
                words.add(word.text());
            }
        }
        if (leavesZero && !state.hasSetup()) {
            return Optional.of(words.toString());
        }
        output.note(line.number, words.toString(), state.hasSetup() ? NoteMark.APPLIED : NoteMark.NOT_APPLIED);
        return Optional.empty();
    }

    private boolean leavesZero(Line line, int kind) {
        for (int axis = 0; axis < Position.AXES; axis++) {
            Line.Word word = line.word(Line.AXES.charAt(axis));
            boolean displaced = state.position[axis] != 0 || state.shifts.total(axis) != 0;
            if (word != null && (word.value() != 0 || (kind == OFFSET_BY_POSITION && displaced))) {
                return false;
            }
        }
        return true;
    }

    /** L2 gives the offset; L20 gives what the tool's position shall read under it. */
    private void setOffset(Line line, Line.Word number, boolean byPosition) {
        if (!number.isWhole(0, LAST_OFFSET)) {
            throw line.fault("G10 " + number.text() + " names no work offset; write P1 to P9 for G54 to G59.3,"
                    + " or P0 for the one in force");
        }
        Offsets offsets = state.offsets;
        String name = number.value() == 0 ? offsets.selected() : Offsets.numbered((int) number.value());
        if (byPosition) {
            offsets.doubtExtended((int) number.value());
        } else if (number.value() == 0) {
            state.warnings.once(
                    line.number,
                    "G10 L2 P0 sets the work offset in force, as in LinuxCNC; on a Fanuc it shifts all of them");
        }
        for (int axis = 0; axis < Position.AXES; axis++) {
            Line.Word word = line.word(Line.AXES.charAt(axis));
            if (word != null) {
                double value = state.units.along(axis, line, word);
                double unshifted = state.position[axis] - state.shifts.total(axis) - offsets.toolLength(axis);
                offsets.set(name, axis, byPosition ? unshifted - value : value);
            }
        }
    }

    private void setTool(Line line, Line.Word number) {
        if (!number.isWhole(1, Integer.MAX_VALUE) || line.hasAny("XYABC")) {
            throw line.fault("G10 L1 takes a tool's number as P, its length as Z and its radius as R; remove the rest");
        }
        Line.Word length = line.word('Z');
        if (length != null) {
            state.tools.setLengthMm((int) number.value(), state.units.mm(line, length));
        }
        Line.Word radius = line.word('R');
        if (radius != null) {
            state.tools.setRadiusMm((int) number.value(), state.units.mm(line, radius));
        }
    }
}
