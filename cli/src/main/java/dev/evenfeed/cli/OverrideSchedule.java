package dev.evenfeed.cli;

import dev.evenfeed.core.Numbers;
import dev.evenfeed.formats.FormatException;
import dev.evenfeed.formats.Quantity;
import java.util.ArrayList;
import java.util.List;

/** The value of {@code --override}: factors, each commanded at a time of the run. The last is not a hold. */
record OverrideSchedule(List<Command> commands) {
    /** In periods. A time that is a whole number of them may come out a little more. */
    private static final double ROUNDING = 1e-6;

    record Command(String text, double timeS, double factor) {
        /** The first row at or after its time. It takes effect for the step from that row. */
        long row(double periodS) {
            return (long) Math.ceil(timeS / periodS - ROUNDING);
        }
    }

    static OverrideSchedule parse(String text) {
        List<Command> commands = new ArrayList<>();
        for (String part : text.split(",", -1)) {
            Command command = command(part);
            if (!commands.isEmpty() && command.timeS <= last(commands).timeS) {
                throw refuse(part, "is not later than the command before it; times must rise");
            }
            commands.add(command);
        }
        if (last(commands).factor == 0) {
            throw refuse(last(commands).text, "is a hold that nothing ends; add a later command above 0%");
        }
        return new OverrideSchedule(List.copyOf(commands));
    }

    void requireAtMost(double maxOverride) {
        for (Command command : commands) {
            if (command.factor > maxOverride) {
                throw refuse(
                        command.text,
                        "is above the " + Numbers.percent(maxOverride)
                                + " that the plan allows; more needs one that is made with a higher --max-override");
            }
        }
    }

    private static Command command(String text) {
        String[] sides = text.split("=", -1);
        if (sides.length != 2) {
            throw refuse(text, "is not TIME=PERCENT, such as 0.5s=50%");
        }
        try {
            var command = new Command(text, Quantity.TIME.parse(sides[0]), Quantity.FRACTION.parse(sides[1]));
            if (command.timeS < 0 || command.factor < 0) {
                throw refuse(text, "is negative; times and overrides start at 0");
            }
            return command;
        } catch (FormatException malformed) {
            throw CommandFailure.badInput("--override: " + malformed.getMessage());
        }
    }

    private static Command last(List<Command> commands) {
        return commands.get(commands.size() - 1);
    }

    private static CommandFailure refuse(String command, String why) {
        return CommandFailure.badInput("--override: \"" + command + "\" " + why);
    }
}
