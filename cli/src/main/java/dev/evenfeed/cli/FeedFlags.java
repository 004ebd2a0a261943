package dev.evenfeed.cli;

import dev.evenfeed.formats.FeedTable;
import dev.evenfeed.formats.MachineFile;
import dev.evenfeed.v1.ConstantFeed;
import dev.evenfeed.v1.DistanceTable;
import dev.evenfeed.v1.Feed;
import dev.evenfeed.v1.ProgrammedFeed;
import dev.evenfeed.v1.TimeTable;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How fast to move: a constant feed, a table, or else the feeds programmed in the file; with a machine, at most. */
final class FeedFlags {
    @Option(
            names = "--feed",
            paramLabel = "FEED",
            converter = QuantityConverter.Feed.class,
            description =
                    "One feed for all blocks (rapids too, unless --machine), such as 25mm/s, 1500mm/min or 60in/min.")
    @Nullable
    Double feedMmPerS;

    @Option(
            names = "--profile",
            paramLabel = "TABLE.csv",
            description = "A table of feeds whose header names the columns and units, such as "
                    + "distance_mm,feed_mm_per_min or time_s,feed_mm_per_s.")
    @Nullable
    String profile;

    @Option(
            names = "--rapid-feed",
            paramLabel = "FEED",
            converter = QuantityConverter.Feed.class,
            description =
                    "The feed of rapid blocks, when the file's own feeds are used. With --machine it is optional, "
                            + "and a ceiling.")
    @Nullable
    Double rapidMmPerS;

    @Option(
            names = "--machine",
            paramLabel = "MACHINE",
            description = "Plan the fastest feed that this machine's limits allow: JSON, a LinuxCNC INI file or "
                    + "GRBL's settings. The given or programmed feed is then a ceiling.")
    @Nullable
    String machine;

    @Option(
            names = "--max-override",
            paramLabel = "PERCENT",
            converter = QuantityConverter.Fraction.class,
            description = "With --machine: leave room in its limits for a feed override of up to this, 100%% to 200%%. "
                    + "Default: 100%%.")
    @Nullable
    Double maxOverride;

    @Option(
            names = "--period",
            paramLabel = "TIME",
            converter = QuantityConverter.Time.class,
            description = "Time between points, 1us to 1s. Default: the machine's period_s, or else 1ms.")
    @Nullable
    Double periodS;

    /** Reads the files that the flags name. */
    FeedInput read(Console console, boolean hasSetup) {
        requireNoConflict();
        return new FeedInput(this, readTable(console), readMachine(console, hasSetup));
    }

    private void requireNoConflict() {
        if (maxOverride != null && machine == null) {
            throw CommandFailure.badInput("--max-override needs --machine");
        }
        if (Stream.of(feedMmPerS, profile, rapidMmPerS).filter(Objects::nonNull).count() > 1) {
            throw CommandFailure.badInput("give only one of --feed, --profile and --rapid-feed: "
                    + (machine == null
                            ? "the first two set the feed of every block, rapids too"
                            : "a rapid feed goes with the file's own feeds"));
        }
    }

    private @Nullable InputFile<FeedTable> readTable(Console console) {
        if (profile == null) {
            return null;
        }
        InputFile<FeedTable> table = InputFile.read(profile, console, FeedTable::read);
        console.warn(table.name(), table.content().warnings());
        return table;
    }

    private @Nullable InputFile<MachineFile> readMachine(Console console, boolean hasSetup) {
        if (machine == null) {
            return null;
        }
        InputFile<MachineFile> file = InputFile.read(machine, console, content -> {
            MachineFile read = MachineFile.read(content);
            return hasSetup ? read : read.withoutSetup();
        });
        console.warn(file.name(), file.content().warnings());
        return file;
    }

    /** The feed as given, before any machine. */
    Feed feed(@Nullable InputFile<FeedTable> table) {
        if (table != null) {
            return tabulated(table.content());
        }
        if (feedMmPerS != null) {
            return Feed.newBuilder()
                    .setConstant(ConstantFeed.newBuilder().setFeedMmPerS(feedMmPerS))
                    .build();
        }
        ProgrammedFeed.Builder programmed = ProgrammedFeed.newBuilder();
        if (rapidMmPerS != null) {
            programmed.setRapidFeedMmPerS(rapidMmPerS);
        }
        return Feed.newBuilder().setProgrammed(programmed).build();
    }

    private static Feed tabulated(FeedTable table) {
        Feed.Builder feed = Feed.newBuilder();
        if (table.isOverTime()) {
            feed.setTimeTable(
                    TimeTable.newBuilder().addAllTimesS(table.positions()).addAllFeedsMmPerS(table.feedsMmPerS()));
        } else {
            feed.setDistanceTable(DistanceTable.newBuilder()
                    .addAllDistancesMm(table.positions())
                    .addAllFeedsMmPerS(table.feedsMmPerS()));
        }
        return feed.build();
    }
}
