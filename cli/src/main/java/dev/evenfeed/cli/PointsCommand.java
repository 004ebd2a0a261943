package dev.evenfeed.cli;

import dev.evenfeed.api.EvenfeedException;
import dev.evenfeed.api.PointStream;
import dev.evenfeed.formats.FeedTable;
import dev.evenfeed.formats.ToolpathFile;
import dev.evenfeed.v1.Feed;
import dev.evenfeed.v1.Fluctuation;
import dev.evenfeed.v1.PointBatch;
import dev.evenfeed.v1.StreamHeader;
import dev.evenfeed.v1.StreamPointsRequest;
import dev.evenfeed.v1.StreamSummary;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "points",
        header = "Print one interpolation point for each period, as CSV.",
        description = "The columns are t,block,s,u,feed,x,y,z and, with rotary axes, a,b,c; in mm, seconds and "
                + "degrees. Without --feed or --profile each block runs at its programmed feed. The feed is followed "
                + "as given, with no ramps. The measured fluctuation goes to standard error.",
        sortOptions = false,
        abbreviateSynopsis = true,
        footer = {"", "Example:", "  evenfeed points examples/maple-leaf.json --feed 25mm/s > points.csv"})
final class PointsCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(paramLabel = "FILE", description = "A JSON curve or toolpath; - is standard input.")
    String file = "";

    @Mixin
    FeedFlags feedFlags = new FeedFlags();

    @Option(
            names = "--period",
            paramLabel = "TIME",
            converter = QuantityConverter.Time.class,
            description = "Time between points, 1us to 1s. Default: 1ms.")
    @Nullable
    Double periodS;

    @Option(names = "--from-tick", paramLabel = "N", description = "Start at this point, counted from 0.")
    long fromTick;

    @Mixin
    JobFlags jobFlags = new JobFlags();

    @Mixin
    ServerFlags serverFlags = new ServerFlags();

    PointsCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        feedFlags.requireNoConflict();
        InputFile<FeedTable> table = feedFlags.readTable(console);
        try (ProgressLine progress = new ProgressLine(console);
                Connection connection = serverFlags.connect(progress::update)) {
            progress.begin("Reading");
            InputFile<ToolpathFile> toolpath = InputFile.read(file, console, ToolpathFile::read);
            StreamPointsRequest request = request(toolpath.content(), feedFlags.feed(toolpath, table));
            progress.begin("Fitting");
            try (PointStream stream = connection.client().streamPoints(request)) {
                progress.end();
                console.warn(file, toolpath.content().warnings());
                console.warn(file, stream.header().getWarningsList());
                print(stream, progress);
            } catch (EvenfeedException refusal) {
                throw new Refusals(connection.name(), toolpath, table).explain(refusal);
            }
        }
        return 0;
    }

    private StreamPointsRequest request(ToolpathFile toolpath, Feed feed) {
        StreamPointsRequest.Builder request = StreamPointsRequest.newBuilder()
                .setJob(jobFlags.job(toolpath))
                .setFeed(feed)
                .setFromTick(fromTick);
        if (periodS != null) {
            request.setPeriodS(periodS);
        }
        return request.build();
    }

    private void print(PointStream stream, ProgressLine progress) throws IOException {
        StreamHeader header = stream.header();
        if (!console.outIsTerminal()) {
            progress.begin("Writing points");
        }
        PointCsvWriter csv = PointCsvWriter.start(console.out(), header);
        long written = 0;
        for (Optional<PointBatch> batch = stream.nextBatch(); batch.isPresent(); batch = stream.nextBatch()) {
            csv.write(batch.get());
            written += batch.get().getXMmCount();
            progress.update((double) written / (header.getTickCount() - fromTick));
        }
        progress.end();
        StreamSummary summary = stream.summary();
        console.note(String.format(
                Locale.ROOT,
                "%d points; the toolpath is %.6f mm long and takes %.3f s",
                summary.getPointCount(),
                header.getFitReport().getLengthMm(),
                header.getDurationS()));
        console.note("path fluctuation:  " + describe(summary.getPathFluctuation()));
        console.note("chord fluctuation: " + describe(summary.getChordFluctuation()));
    }

    private static String describe(Fluctuation fluctuation) {
        return "max " + Figures.percent(fluctuation.getMax()) + ", RMS " + Figures.percent(fluctuation.getRms());
    }
}
