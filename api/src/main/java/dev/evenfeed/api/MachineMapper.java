package dev.evenfeed.api;

import com.google.protobuf.Descriptors.FieldDescriptor;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.planning.Axis;
import dev.evenfeed.core.planning.AxisLimits;
import dev.evenfeed.core.planning.Machine;
import dev.evenfeed.v1.Feed;
import dev.evenfeed.v1.MachineAxes;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;

/** A machine to and from its message. */
@Internal
public final class MachineMapper {
    private MachineMapper() {}

    public static dev.evenfeed.v1.Machine toMessage(Machine machine) {
        var message = dev.evenfeed.v1.Machine.newBuilder().setChordErrorMm(machine.chordErrorMm());
        for (Axis axis : Axis.values()) {
            machine.limits(axis)
                    .ifPresent(
                            limits -> message.getAxesBuilder().setField(field(axis), toMessage(machine, axis, limits)));
        }
        machine.maxTangentialAcceleration().ifPresent(message::setMaxTangentialAcceleration);
        machine.maxTangentialJerk().ifPresent(message::setMaxTangentialJerk);
        machine.maxChordFluctuation().ifPresent(message::setMaxChordFluctuation);
        if (machine.hasOverrideAllowance()) {
            message.setOverrideAllowance(machine.overrideAllowance());
        }
        return message.build();
    }

    /** Errors name fields by their path in the message. */
    public static Machine machine(dev.evenfeed.v1.Machine message) {
        Map<Axis, AxisLimits> axes = new EnumMap<>(Axis.class);
        var given = axes(message);
        given.forEach((axis, limits) -> axes.put(axis, Fields.within(axis.field(), () -> limits(limits))));
        require(message.hasChordErrorMm(), "chord_error_mm");
        Machine machine = Machine.of(axes, message.getChordErrorMm());
        if (message.hasMaxTangentialAcceleration()) {
            machine = machine.withMaxTangentialAcceleration(message.getMaxTangentialAcceleration());
        }
        if (message.hasMaxTangentialJerk()) {
            machine = machine.withMaxTangentialJerk(message.getMaxTangentialJerk());
        }
        if (message.hasMaxChordFluctuation()) {
            machine = machine.withMaxChordFluctuation(message.getMaxChordFluctuation());
        }
        if (message.hasOverrideAllowance()) {
            machine = machine.withOverrideAllowance(message.getOverrideAllowance());
        }
        for (var axis : given.entrySet()) {
            if (axis.getValue().hasMinPosition()) {
                machine = machine.withMinPosition(axis.getKey(), axis.getValue().getMinPosition());
            }
            if (axis.getValue().hasMaxPosition()) {
                machine = machine.withMaxPosition(axis.getKey(), axis.getValue().getMaxPosition());
            }
        }
        return machine;
    }

    public static boolean hasTravelLimits(Feed feed) {
        return axes(feed.getPlanned().getMachine()).values().stream()
                .anyMatch(axis -> axis.hasMinPosition() || axis.hasMaxPosition());
    }

    private static Map<Axis, dev.evenfeed.v1.AxisLimits> axes(dev.evenfeed.v1.Machine message) {
        Map<Axis, dev.evenfeed.v1.AxisLimits> axes = new EnumMap<>(Axis.class);
        for (Axis axis : Axis.values()) {
            if (message.getAxes().hasField(field(axis))) {
                axes.put(axis, (dev.evenfeed.v1.AxisLimits) message.getAxes().getField(field(axis)));
            }
        }
        return axes;
    }

    private static dev.evenfeed.v1.AxisLimits toMessage(Machine machine, Axis axis, AxisLimits limits) {
        var message = dev.evenfeed.v1.AxisLimits.newBuilder()
                .setMaxVelocity(limits.maxVelocity())
                .setMaxAcceleration(limits.maxAcceleration())
                .setMaxJerk(limits.maxJerk());
        machine.minPosition(axis).ifPresent(message::setMinPosition);
        machine.maxPosition(axis).ifPresent(message::setMaxPosition);
        return message.build();
    }

    private static AxisLimits limits(dev.evenfeed.v1.AxisLimits message) {
        require(message.hasMaxVelocity(), "max_velocity");
        require(message.hasMaxAcceleration(), "max_acceleration");
        require(message.hasMaxJerk(), "max_jerk");
        return new AxisLimits(message.getMaxVelocity(), message.getMaxAcceleration(), message.getMaxJerk());
    }

    private static FieldDescriptor field(Axis axis) {
        return MachineAxes.getDescriptor().findFieldByName(axis.name().toLowerCase(Locale.ROOT));
    }

    private static void require(boolean present, String field) {
        if (!present) {
            throw new InvalidInputException(field, "is missing; this limit has no default");
        }
    }
}
