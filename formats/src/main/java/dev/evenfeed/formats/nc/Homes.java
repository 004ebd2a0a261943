package dev.evenfeed.formats.nc;

import dev.evenfeed.core.events.NoteMark;
import dev.evenfeed.formats.Setup;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** G28, G30 and G53: moves to places of the machine. Without a setup the tool only rises, and they are handed over. */
final class Homes {
    private static final List<GCode> MOVES = List.of(GCode.G28, GCode.G30, GCode.G53);
    private static final int ALL_AXES = (1 << Position.AXES) - 1;

    private final State state;
    private final Output output;
    private final Moves moves;
    private final Headroom headroom;
    private final Map<GCode, double[]> places = new EnumMap<>(GCode.class);

    Homes(State state, Output output, Moves moves, Headroom headroom) {
        this.state = state;
        this.output = output;
        this.moves = moves;
        this.headroom = headroom;
        state.options.setup().flatMap(Setup::home).ifPresent(place -> places.put(GCode.G28, place));
        state.options.setup().flatMap(Setup::secondHome).ifPresent(place -> places.put(GCode.G30, place));
    }

    /** The code that moves the tool on this line, if there is one. Some posts open with a G53 that has no axes. */
    static @Nullable GCode moveOn(Line line) {
        for (GCode code : MOVES) {
            if (line.has(code) && (code != GCode.G53 || line.hasAny(Line.AXES))) {
                return code;
            }
        }
        return null;
    }

    /** Returns whether the line's move was one of these. */
    boolean take(Line line) {
        store(line, GCode.G28_1, GCode.G28);
        store(line, GCode.G30_1, GCode.G30);
        GCode code = moveOn(line);
        if (code == null) {
            line.take(GCode.G53);
            return false;
        }
        line.take(code);
        if (code == GCode.G53) {
            moveInMachineCoordinates(line);
        } else {
            goHome(line, code);
        }
        line.requireSpent("with " + code);
        return true;
    }

    private void store(Line line, GCode code, GCode home) {
        if (!line.take(code)) {
            return;
        }
        if (line.hasAny(Line.AXES)) {
            throw line.fault(code + " with axis words is not supported: some controls search for a switch, and go on"
                    + " from where they find it; home the machine before the program, and remove the line");
        }
        places.put(home, state.position);
        output.note(line.number, code.toString(), state.hasSetup() ? NoteMark.APPLIED : NoteMark.NOT_APPLIED);
    }

    private void goHome(Line line, GCode code) {
        int named = line.namedAxes();
        int axes = named == 0 ? ALL_AXES : named;
        Line.Word number = code == GCode.G30 ? line.take('P') : null;
        double[] between = state.takeTarget(line);
        if (!state.incremental && between[Position.Z] < state.position[Position.Z]) {
            state.warnings.once(
                    line.number,
                    "under G90 the tool goes down to the Z of a G28 or G30 on its way home; for straight up, write"
                            + " G91 with Z0");
        }
        moves.straight(line.number, between, true);
        if (!state.hasSetup()) {
            handOver(line, code, axes, homeWords(code, number, named));
            return;
        }
        if (number != null && number.value() != 2) {
            throw line.fault("G30 " + number.text() + " is not the second home, and a setup has no other;"
                    + " write the place with G53");
        }
        double[] home = places.get(code);
        if (home == null) {
            throw line.fault(code + " goes to a place that the setup does not give; add "
                    + (code == GCode.G28 ? "home" : "second_home") + " to it");
        }
        moves.straight(line.number, withAxes(home, axes), true);
    }

    /** The point on the way has been visited, so the control is to go straight home. */
    private static String homeWords(GCode code, Line.@Nullable Word number, int named) {
        StringJoiner words = new StringJoiner(" ").add(named == 0 ? code.toString() : "G91 " + code);
        if (number != null) {
            words.add(number.text());
        }
        for (int axis = 0; axis < Position.AXES; axis++) {
            if ((named & (1 << axis)) != 0) {
                words.add(Line.AXES.charAt(axis) + "0");
            }
        }
        return words.toString();
    }

    private void moveInMachineCoordinates(Line line) {
        if (state.incremental) {
            throw line.fault("G53 under G91 is an increment on some controls and an error on others; write G90 G53");
        }
        if (state.cycle != null) {
            throw line.fault("G53 stands inside a canned cycle; write G80 before it");
        }
        boolean rapid = state.motion != GCode.G1;
        int axes = line.namedAxes();
        double[] place = new double[Position.AXES];
        StringJoiner words = new StringJoiner(" ").add("G90 G53").add(rapid ? "G0" : "G1");
        for (int axis = 0; axis < Position.AXES; axis++) {
            Line.Word word = line.take(Line.AXES.charAt(axis));
            if (word != null) {
                place[axis] = state.units.along(axis, line, word);
                words.add(word.text());
            }
        }
        if (state.hasSetup()) {
            moves.straight(line.number, withAxes(place, axes), rapid);
        } else {
            String feed = rapid ? "" : " " + state.feeds.word();
            handOver(line, GCode.G53, axes, (state.units.code(line) + " " + words + feed).strip());
        }
    }

    private void handOver(Line line, GCode code, int axes, String words) {
        state.warnings.once(
                line.number,
                "the motion does not contain the moves of G28, G30 and G53: the tool only rises to the program's highest"
                        + " z and stops, and the move is left to the control; --setup gives the machine's places");
        if ((axes & (1 << Position.Z)) != 0) {
            state.heightIsProgrammed = false;
            double[] above = state.position.clone();
            above[Position.Z] = headroom.above(above[Position.Z], line, code);
            moves.straight(line.number, above, true);
        }
        state.axesHandedOver |= axes;
        output.handOver(line.number, words);
    }

    private double[] withAxes(double[] place, int axes) {
        double[] target = state.position.clone();
        for (int axis = 0; axis < Position.AXES; axis++) {
            target[axis] = (axes & (1 << axis)) != 0 ? place[axis] : target[axis];
        }
        return Position.snapped(target, state.position);
    }
}
