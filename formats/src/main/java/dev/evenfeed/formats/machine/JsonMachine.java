package dev.evenfeed.formats.machine;

import static dev.evenfeed.formats.machine.MachineFigures.ACCELERATION;
import static dev.evenfeed.formats.machine.MachineFigures.CHORD_ERROR;
import static dev.evenfeed.formats.machine.MachineFigures.CHORD_FLUCTUATION;
import static dev.evenfeed.formats.machine.MachineFigures.JERK;
import static dev.evenfeed.formats.machine.MachineFigures.MAX_POSITION;
import static dev.evenfeed.formats.machine.MachineFigures.MIN_POSITION;
import static dev.evenfeed.formats.machine.MachineFigures.OVERRIDE_ALLOWANCE;
import static dev.evenfeed.formats.machine.MachineFigures.PERIOD;
import static dev.evenfeed.formats.machine.MachineFigures.TANGENTIAL_ACCELERATION;
import static dev.evenfeed.formats.machine.MachineFigures.TANGENTIAL_JERK;
import static dev.evenfeed.formats.machine.MachineFigures.VELOCITY;

import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.planning.Axis;
import dev.evenfeed.formats.MachineFile;
import dev.evenfeed.formats.Quantity;
import dev.evenfeed.formats.json.JsonCursor;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** Reads a machine from JSON. An unknown key is refused, because a misspelt limit would otherwise not be kept. */
final class JsonMachine {
    // Bare numbers from which on a period is likelier in ms, and a chord error in um.
    private static final double UNUSUAL_PERIOD_S = 0.1;
    private static final double UNUSUAL_CHORD_ERROR_MM = 1;

    private final JsonCursor json;
    private final MachineFigures figures = new MachineFigures();

    private JsonMachine(JsonCursor json) {
        this.json = json;
    }

    static MachineFile read(String text) {
        return JsonCursor.read(text, json -> new JsonMachine(json).read());
    }

    private MachineFile read() {
        figures.locate("", json.line());
        json.forEachKey(this::readKey);
        return figures.build(false);
    }

    private void readKey(String key) {
        figures.locate(key, json.line());
        switch (key) {
            case "axes" -> json.forEachKey(this::readAxis);
            case "name" -> json.skip();
            case PERIOD -> {
                if (readNumber(key, Quantity.TIME::parse) >= UNUSUAL_PERIOD_S) {
                    warnIfBare(key, "s", "ms");
                }
            }
            case CHORD_ERROR -> {
                if (readNumber(key, Quantity.LENGTH::parse) >= UNUSUAL_CHORD_ERROR_MM) {
                    warnIfBare(key, "mm", "um");
                }
            }
            case TANGENTIAL_ACCELERATION -> readLimit(key, new Dimension(false, 2));
            case TANGENTIAL_JERK -> readLimit(key, new Dimension(false, 3));
            case CHORD_FLUCTUATION, OVERRIDE_ALLOWANCE ->
                figures.put(key, json.quantity(Quantity.FRACTION::parse), json.line());
            default ->
                throw json.error("unknown key; a machine has axes, "
                        + String.join(
                                ", ",
                                PERIOD,
                                CHORD_ERROR,
                                TANGENTIAL_ACCELERATION,
                                TANGENTIAL_JERK,
                                CHORD_FLUCTUATION,
                                OVERRIDE_ALLOWANCE)
                        + " and name");
        }
    }

    private void readAxis(String name) {
        if (!name.matches("[xyzabcXYZABC]")) {
            throw json.error("unknown axis; there are x, y, z, a, b and c");
        }
        Axis axis = Axis.valueOf(name.toUpperCase(Locale.ROOT));
        if (!figures.addAxis(axis, json.line())) {
            throw json.error("this axis is given twice");
        }
        json.forEachKey(key -> {
            int order = switch ("." + key) {
                case MIN_POSITION, MAX_POSITION -> 0;
                case VELOCITY -> 1;
                case ACCELERATION -> 2;
                case JERK -> 3;
                default ->
                    throw json.error(
                            "unknown key; an axis has max_velocity, max_acceleration, max_jerk, min_position and max_position");
            };
            readLimit(axis.field() + "." + key, Dimension.of(axis, order));
        });
    }

    private void readLimit(String key, Dimension dimension) {
        dimension
                .likelierUnit(readNumber(key, dimension::parse))
                .ifPresent(unit -> warnIfBare(key, dimension.unit(), unit));
    }

    private double readNumber(String key, ToDoubleFunction<String> withUnit) {
        double value = json.quantity(withUnit);
        figures.put(key, value, json.line());
        return value;
    }

    private void warnIfBare(String key, String unit, String likelierUnit) {
        if (!json.isString()) {
            String number = Numbers.exact(json.number());
            figures.warn(
                    json.line(),
                    key + ": " + number + " is read as " + unit
                            + ", which is unusual; write it with its unit, such as \"" + number + " " + likelierUnit
                            + "\" or \"" + number + " " + unit + "\"");
        }
    }
}
