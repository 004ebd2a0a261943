package dev.evenfeed.formats.nc;

import java.util.Arrays;
import java.util.StringJoiner;

/** The shifts of the origin that a program makes itself, with G92 and G52. They change the path, so they are applied. */
final class Shifts {
    private final double[] declared = new double[Position.AXES];
    private final double[] local = new double[Position.AXES];
    private boolean suspended;

    double total(int axis) {
        return (suspended ? 0 : declared[axis]) + local[axis];
    }

    void take(Line line, State state) {
        if (line.take(GCode.G92_1)) {
            Arrays.fill(declared, 0);
        } else if (line.take(GCode.G92_2)) {
            suspended = true;
        } else if (line.take(GCode.G92_3)) {
            suspended = false;
        } else if (line.take(GCode.G92)) {
            shift(line, GCode.G92, state);
        } else if (line.take(GCode.G52)) {
            shift(line, GCode.G52, state);
        }
    }

    /**
     * Takes a G10 that leaves a work offset at zero, where all of them count as being, and returns its words.
     * L2 gives the offset; L20 gives what the tool's position shall read.
     */
    String takeZeroOffset(Line line, State state) {
        double kind = line.take('L', 0);
        if ((kind != 2 && kind != 20) || !line.hasAny(Line.AXES) || line.motion() != null) {
            throw line.fault("G10 is not supported here: it changes the machine's tool or offset tables");
        }
        StringJoiner words = new StringJoiner(" ")
                .add("G10 L" + (int) kind)
                .add(line.require('P', "G10").text());
        for (int axis = 0; axis < Position.AXES; axis++) {
            Line.Word word = line.take(Line.AXES.charAt(axis));
            if (word != null) {
                if (word.value() != 0 || (kind == 20 && (state.position[axis] != 0 || total(axis) != 0))) {
                    throw line.fault("G10 is not supported here: it moves a work offset in " + word.letter()
                            + ", and work offsets count as zero");
                }
                words.add(word.text());
            }
        }
        return words.toString();
    }

    private void shift(Line line, GCode code, State state) {
        if (!line.hasAny(Line.AXES) || line.motion() != null) {
            throw line.fault(code + " needs axis words, and no move on its line");
        }
        if (line.has('F')) {
            throw line.fault(code + " with F is not supported: on a lathe G92 is a threading cycle");
        }
        if (code == GCode.G92 && suspended) {
            Arrays.fill(declared, 0);
            suspended = false;
        }
        for (int axis = 0; axis < Position.AXES; axis++) {
            Line.Word word = line.take(Line.AXES.charAt(axis));
            if (word == null) {
                continue;
            }
            double value = state.units.along(axis, line, word);
            if (code == GCode.G52) {
                local[axis] = value;
            } else {
                declared[axis] = state.position[axis] - local[axis] - value;
            }
            if (total(axis) != 0) {
                state.warnings.once(
                        line.number, "G92 or G52 shifts the origin; the toolpath stays in the coordinates it began in");
            }
        }
    }
}
