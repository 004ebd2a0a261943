package dev.evenfeed.formats.machine;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.planning.Axis;
import dev.evenfeed.core.planning.AxisLimits;
import dev.evenfeed.core.planning.Machine;
import dev.evenfeed.formats.FormatException;
import dev.evenfeed.formats.MachineFile;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BiFunction;

/** Collects what a reader finds, in mm, degrees and seconds and under the keys of the JSON file, and makes the machine. */
final class MachineFigures {
    static final String VELOCITY = ".max_velocity";
    static final String ACCELERATION = ".max_acceleration";
    static final String JERK = ".max_jerk";
    static final String MIN_POSITION = ".min_position";
    static final String MAX_POSITION = ".max_position";
    static final String PERIOD = "period_s";
    static final String CHORD_ERROR = "chord_error_mm";
    static final String TANGENTIAL_ACCELERATION = "max_tangential_acceleration";
    static final String TANGENTIAL_JERK = "max_tangential_jerk";
    static final String CHORD_FLUCTUATION = "max_chord_fluctuation";
    static final String OVERRIDE_ALLOWANCE = "override_allowance";

    /** Full acceleration is reached in 20 ms. */
    private static final int DEFAULT_JERK_PER_ACCELERATION = 50;

    private static final double DEFAULT_CHORD_ERROR_MM = 0.001;

    private final KeyLines lines = new KeyLines();
    private final Map<String, Double> numbers = new HashMap<>();
    private final Set<Axis> axes = EnumSet.noneOf(Axis.class);
    private final Set<String> warnings = new LinkedHashSet<>();

    /** Returns whether the axis is new. */
    boolean addAxis(Axis axis, int line) {
        locate(axis.field(), line);
        return axes.add(axis);
    }

    void locate(String key, int line) {
        lines.add(key, line);
    }

    void put(String key, double value, int line) {
        numbers.put(key, value);
        locate(key, line);
    }

    /** Of a limit that is given in several places, the tightest holds. */
    void tighten(String key, double value, int line) {
        Double known = numbers.get(key);
        if (known == null || (key.endsWith(MIN_POSITION) ? value > known : value < known)) {
            put(key, value, line);
        }
    }

    OptionalDouble get(String key) {
        Double value = numbers.get(key);
        return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    void warn(String warning) {
        warnings.add(warning);
    }

    void warn(int line, String warning) {
        warn("line " + line + ": " + warning);
    }

    /** For a controller's own file, which has no chord error and seldom a jerk. */
    void addDefaults() {
        List<String> jerks = new ArrayList<>();
        for (Axis axis : axes) {
            OptionalDouble acceleration = get(axis.field() + ACCELERATION);
            if (acceleration.isPresent() && get(axis.field() + JERK).isEmpty()) {
                double jerk = DEFAULT_JERK_PER_ACCELERATION * acceleration.getAsDouble();
                put(axis.field() + JERK, jerk, lines.of(axis.field() + ACCELERATION));
                jerks.add(axis + " " + Numbers.rounded(jerk) + " "
                        + Dimension.of(axis, 3).unit());
            }
        }
        if (!jerks.isEmpty()) {
            warn("no jerk is given, so the one that reaches full acceleration in 20 ms is used: "
                    + String.join(", ", jerks));
        }
        numbers.put(CHORD_ERROR, DEFAULT_CHORD_ERROR_MM);
        warn("no chord error is given, so " + Numbers.exact(DEFAULT_CHORD_ERROR_MM) + " mm is used");
    }

    MachineFile build(boolean travelNeedsSetup) {
        try {
            Machine machine = machine();
            OptionalDouble periodS = get(PERIOD);
            if (periodS.isPresent()) {
                periodS = OptionalDouble.of(
                        Period.ofSeconds(periodS.getAsDouble()).seconds());
            }
            return new MachineFile(machine, periodS, lines, List.copyOf(warnings), travelNeedsSetup);
        } catch (InvalidInputException invalid) {
            throw new FormatException(lines.of(invalid.field()), invalid.field() + ": " + invalid.reason());
        }
    }

    private Machine machine() {
        if (axes.isEmpty()) {
            throw new InvalidInputException("axes", "no axis is given; each one that moves needs its limits");
        }
        Map<Axis, AxisLimits> limits = new EnumMap<>(Axis.class);
        for (Axis axis : axes) {
            String path = axis.field();
            limits.put(
                    axis,
                    new AxisLimits(required(path + VELOCITY), required(path + ACCELERATION), required(path + JERK)));
        }
        Machine machine = Machine.of(limits, required(CHORD_ERROR));
        for (Axis axis : axes) {
            machine = with(machine, axis.field() + MIN_POSITION, (known, min) -> known.withMinPosition(axis, min));
            machine = with(machine, axis.field() + MAX_POSITION, (known, max) -> known.withMaxPosition(axis, max));
        }
        machine = with(machine, TANGENTIAL_ACCELERATION, Machine::withMaxTangentialAcceleration);
        machine = with(machine, TANGENTIAL_JERK, Machine::withMaxTangentialJerk);
        machine = with(machine, OVERRIDE_ALLOWANCE, Machine::withOverrideAllowance);
        return with(machine, CHORD_FLUCTUATION, Machine::withMaxChordFluctuation);
    }

    private Machine with(Machine machine, String key, BiFunction<Machine, Double, Machine> limit) {
        Double value = numbers.get(key);
        return value == null ? machine : limit.apply(machine, value);
    }

    private double required(String key) {
        return get(key).orElseThrow(() -> new InvalidInputException(key, "is missing; this limit has no default"));
    }
}
