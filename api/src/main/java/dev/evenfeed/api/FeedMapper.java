package dev.evenfeed.api;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.feed.Feed;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.planning.FeedPlanner;
import dev.evenfeed.core.planning.Machine;
import dev.evenfeed.core.planning.PlannedFeed;
import dev.evenfeed.v1.ConstantFeed;
import dev.evenfeed.v1.DistanceTable;
import dev.evenfeed.v1.ProgrammedFeed;
import dev.evenfeed.v1.TimeTable;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The validated {@code feed} of a request. Errors name fields by their path in that request. */
@Internal
public final class FeedMapper {
    private static final String PLANNED = "feed.planned";

    private final String path;
    private final Feed feed;
    private final @Nullable Machine machine;

    private FeedMapper(String path, @Nullable Machine machine, Supplier<Feed> read) {
        this.path = path;
        this.machine = machine;
        this.feed = Fields.within(path, read);
    }

    /** Checks all that can be checked without the toolpath. */
    public static FeedMapper of(dev.evenfeed.v1.Feed message) {
        return switch (message.getProfileCase()) {
            case CONSTANT -> new FeedMapper("feed.constant", null, () -> constant(message.getConstant()));
            case PROGRAMMED -> new FeedMapper("feed.programmed", null, () -> programmed(message.getProgrammed()));
            case DISTANCE_TABLE -> new FeedMapper("feed.distance_table", null, () -> table(message.getDistanceTable()));
            case TIME_TABLE -> new FeedMapper("feed.time_table", null, () -> table(message.getTimeTable()));
            case PLANNED -> planned(message.getPlanned());
            case PROFILE_NOT_SET ->
                throw new InvalidInputException(
                        "feed", "has no profile; set constant, programmed, distance_table, time_table or planned");
        };
    }

    /** The machine, if the feed is to be planned. */
    public Optional<Machine> machine() {
        return Optional.ofNullable(machine);
    }

    /** The feed as it was given. With a machine it is the ceiling. */
    public Feed given() {
        return feed;
    }

    /** The profile of a feed without a machine. */
    public FeedProfile along(FittedToolpath fitted) {
        if (machine != null) {
            throw new IllegalStateException("a feed with a machine must be planned");
        }
        return Fields.within(path, () -> feed.along(fitted));
    }

    /** Plans with this feed as the ceiling. */
    public PlannedFeed plan(FeedPlanner planner, FittedToolpath fitted, Work work) {
        try {
            return planner.plan(fitted, feed, work);
        } catch (InvalidInputException e) {
            throw e.within(e.field().startsWith("machine") ? PLANNED : path);
        }
    }

    private static FeedMapper planned(dev.evenfeed.v1.PlannedFeed message) {
        if (!message.hasMachine()) {
            throw new InvalidInputException(
                    PLANNED + ".machine", "is missing; a planned feed needs a machine's limits");
        }
        Machine machine = Fields.within(PLANNED + ".machine", () -> MachineMapper.machine(message.getMachine()));
        return switch (message.getCeilingCase()) {
            case CONSTANT -> new FeedMapper(PLANNED + ".constant", machine, () -> constant(message.getConstant()));
            case PROGRAMMED ->
                new FeedMapper(PLANNED + ".programmed", machine, () -> programmed(message.getProgrammed()));
            case DISTANCE_TABLE ->
                new FeedMapper(PLANNED + ".distance_table", machine, () -> table(message.getDistanceTable()));
            case TIME_TABLE -> new FeedMapper(PLANNED + ".time_table", machine, () -> table(message.getTimeTable()));
            case CEILING_NOT_SET ->
                throw new InvalidInputException(
                        PLANNED, "has no ceiling; set constant, programmed, distance_table or time_table");
        };
    }

    private static Feed constant(ConstantFeed message) {
        return Feed.constant(message.getFeedMmPerS());
    }

    private static Feed programmed(ProgrammedFeed message) {
        return Feed.programmed(
                message.hasRapidFeedMmPerS()
                        ? OptionalDouble.of(message.getRapidFeedMmPerS())
                        : OptionalDouble.empty());
    }

    private static Feed table(DistanceTable table) {
        return Feed.overDistance(
                Fields.toArray(table.getDistancesMmCount(), table::getDistancesMm),
                Fields.toArray(table.getFeedsMmPerSCount(), table::getFeedsMmPerS));
    }

    private static Feed table(TimeTable table) {
        return Feed.overTime(
                Fields.toArray(table.getTimesSCount(), table::getTimesS),
                Fields.toArray(table.getFeedsMmPerSCount(), table::getFeedsMmPerS));
    }
}
