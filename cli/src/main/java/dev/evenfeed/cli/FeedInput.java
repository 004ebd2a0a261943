package dev.evenfeed.cli;

import dev.evenfeed.api.MachineMapper;
import dev.evenfeed.formats.FeedTable;
import dev.evenfeed.formats.MachineFile;
import dev.evenfeed.v1.Feed;
import dev.evenfeed.v1.PlannedFeed;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The feed flags, with the files that they name. */
record FeedInput(
        FeedFlags flags,
        @Nullable InputFile<FeedTable> table,
        @Nullable InputFile<MachineFile> machine) {
    Feed feed() {
        Feed given = flags.feed(table);
        if (machine == null) {
            return given;
        }
        PlannedFeed.Builder planned = PlannedFeed.newBuilder()
                .setMachine(MachineMapper.toMessage(machine.content().machine()));
        if (flags.maxOverride != null) {
            planned.setMaxOverride(flags.maxOverride);
        }
        switch (given.getProfileCase()) {
            case CONSTANT -> planned.setConstant(given.getConstant());
            case PROGRAMMED -> planned.setProgrammed(given.getProgrammed());
            case DISTANCE_TABLE -> planned.setDistanceTable(given.getDistanceTable());
            case TIME_TABLE -> planned.setTimeTable(given.getTimeTable());
            case PLANNED, PROFILE_NOT_SET -> throw new IllegalStateException("the flags gave no ceiling");
        }
        return Feed.newBuilder().setPlanned(planned).build();
    }

    /** That of its file; empty without one. */
    String machineName() {
        return machine == null ? "" : InputFile.shortName(machine.name());
    }

    /** Empty if it is left to the service. */
    OptionalDouble periodS() {
        if (flags.periodS != null) {
            return OptionalDouble.of(flags.periodS);
        }
        return machine == null ? OptionalDouble.empty() : machine.content().periodS();
    }
}
