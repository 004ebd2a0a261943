package dev.evenfeed.api;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.feed.Feed;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.v1.DistanceTable;
import dev.evenfeed.v1.ProgrammedFeed;
import dev.evenfeed.v1.TimeTable;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/** The validated {@code feed} of a request. Errors name fields by their path in that request. */
@Internal
public final class FeedMapper {
    private final String path;
    private final Feed feed;

    private FeedMapper(String path, Supplier<Feed> read) {
        this.path = path;
        this.feed = Fields.within(path, read);
    }

    /** Checks all that can be checked without the toolpath. */
    public static FeedMapper of(dev.evenfeed.v1.Feed message) {
        return switch (message.getProfileCase()) {
            case CONSTANT ->
                new FeedMapper(
                        "feed.constant",
                        () -> Feed.constant(message.getConstant().getFeedMmPerS()));
            case PROGRAMMED -> new FeedMapper("feed.programmed", () -> programmed(message.getProgrammed()));
            case DISTANCE_TABLE -> new FeedMapper("feed.distance_table", () -> table(message.getDistanceTable()));
            case TIME_TABLE -> new FeedMapper("feed.time_table", () -> table(message.getTimeTable()));
            case PROFILE_NOT_SET ->
                throw new InvalidInputException(
                        "feed", "has no profile; set constant, programmed, distance_table or time_table");
        };
    }

    /** The profile of this feed along the toolpath. */
    public FeedProfile along(FittedToolpath fitted) {
        return Fields.within(path, () -> feed.along(fitted));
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
