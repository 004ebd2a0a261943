package dev.evenfeed.api;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Numbers;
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
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The validated {@code feed} of a request. Errors name fields by their path in that request. */
@Internal
public final class FeedMapper {
    private static final String PLANNED = "feed.planned";
    private static final double HIGHEST_OVERRIDE = 2;
    private static final Pattern LOWERED_LIMIT = Pattern.compile(".*(?:velocity|acceleration|jerk|chord_\\w+)");

    private final String path;
    private final Feed feed;
    private final @Nullable Machine machine;
    private final double maxOverride;

    private FeedMapper(String path, @Nullable Machine machine, double maxOverride, Supplier<Feed> read) {
        this.maxOverride = maxOverride;
        this.path = path;
        this.machine = machine;
        this.feed = Fields.within(path, read);
    }

    /** Checks all that can be checked without the toolpath. */
    public static FeedMapper of(dev.evenfeed.v1.Feed message) {
        return switch (message.getProfileCase()) {
            case CONSTANT -> new FeedMapper("feed.constant", null, 1, () -> constant(message.getConstant()));
            case PROGRAMMED -> new FeedMapper("feed.programmed", null, 1, () -> programmed(message.getProgrammed()));
            case DISTANCE_TABLE ->
                new FeedMapper("feed.distance_table", null, 1, () -> table(message.getDistanceTable()));
            case TIME_TABLE -> new FeedMapper("feed.time_table", null, 1, () -> table(message.getTimeTable()));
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

    /** The highest override, as a factor; 1 unless the planned feed has one. */
    public double maxOverride() {
        return maxOverride;
    }

    /** The machine with its limits lowered for {@link #maxOverride}. */
    public Optional<Machine> machineToPlanFor() {
        return machine().map(given -> given.slowedBy(maxOverride));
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
        return asCeiling(ceiling -> planner.plan(fitted, ceiling, work));
    }

    public boolean isTable() {
        return path.endsWith("_table");
    }

    /** The time that a length takes at this feed, if it is one feed for all cuts. */
    public OptionalDouble leastDurationS(double lengthMm) {
        return feed.constantMmPerS().stream()
                .map(constant -> lengthMm / constant)
                .findAny();
    }

    /** The result of planning with this feed as the ceiling. */
    public <T> T asCeiling(Function<Feed, T> planning) {
        try {
            return planning.apply(feed);
        } catch (InvalidInputException e) {
            if (!e.field().startsWith("machine")) {
                throw e.within(path);
            }
            throw (maxOverride > 1 && isOfLoweredLimit(e) ? namingOverride(e) : e).within(PLANNED);
        }
    }

    private static boolean isOfLoweredLimit(InvalidInputException e) {
        return LOWERED_LIMIT.matcher(e.field()).matches();
    }

    private InvalidInputException namingOverride(InvalidInputException e) {
        return new InvalidInputException(
                e.field(),
                e.reason() + "; the limit is lowered here, to leave room for an override of "
                        + Numbers.percent(maxOverride));
    }

    private static FeedMapper planned(dev.evenfeed.v1.PlannedFeed message) {
        if (!message.hasMachine()) {
            throw new InvalidInputException(
                    PLANNED + ".machine", "is missing; a planned feed needs a machine's limits");
        }
        Machine machine = Fields.within(PLANNED + ".machine", () -> MachineMapper.machine(message.getMachine()));
        double maxOverride = message.hasMaxOverride() ? message.getMaxOverride() : 1;
        if (!(maxOverride >= 1 && maxOverride <= HIGHEST_OVERRIDE)) {
            throw new InvalidInputException(
                    PLANNED + ".max_override",
                    Numbers.exact(maxOverride) + " is out of range; it must be from 1 to 2, which is 100 % to 200 %");
        }
        return switch (message.getCeilingCase()) {
            case CONSTANT ->
                new FeedMapper(PLANNED + ".constant", machine, maxOverride, () -> constant(message.getConstant()));
            case PROGRAMMED ->
                new FeedMapper(
                        PLANNED + ".programmed", machine, maxOverride, () -> programmed(message.getProgrammed()));
            case DISTANCE_TABLE ->
                new FeedMapper(
                        PLANNED + ".distance_table", machine, maxOverride, () -> table(message.getDistanceTable()));
            case TIME_TABLE ->
                new FeedMapper(PLANNED + ".time_table", machine, maxOverride, () -> table(message.getTimeTable()));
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
