package dev.evenfeed.cli;

import dev.evenfeed.api.EvenfeedException;
import dev.evenfeed.api.PointStream;
import dev.evenfeed.v1.Fluctuation;
import dev.evenfeed.v1.PlanningReport;
import dev.evenfeed.v1.PointBatch;
import dev.evenfeed.v1.StreamHeader;
import dev.evenfeed.v1.StreamPointsRequest;
import dev.evenfeed.v1.StreamSummary;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "points",
        header = "Print one interpolation point for each period, as CSV.",
        description = "The columns are t,block,s,u,feed,x,y,z and, with rotary axes, a,b,c; in mm, seconds and "
                + "degrees. Without --feed or --profile each block runs at its programmed feed. Without --machine the "
                + "feed is followed as given, with no ramps. The measured fluctuation and the use of the machine's "
                + "limits go to standard error.",
        sortOptions = false,
        abbreviateSynopsis = true,
        footer = {"", "Example:", "  evenfeed points examples/maple-leaf.json --feed 25mm/s > points.csv"})
final class PointsCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(paramLabel = "FILE", description = "An NC program, a DXF drawing or JSON; - is standard input.")
    String file = "";

    @Mixin
    FeedFlags feedFlags = new FeedFlags();

    @Option(names = "--from-tick", paramLabel = "N", description = "Start at this point, counted from 0.")
    long fromTick;

    @Option(names = "--bindings", description = "With --machine: also list which limit binds where.")
    boolean bindings;

    @Option(names = "--report-only", description = "With --machine: give the report, and no points.")
    boolean reportOnly;

    @Mixin
    ReadFlags readFlags = new ReadFlags();

    @Mixin
    JobFlags jobFlags = new JobFlags();

    @Mixin
    ServerFlags serverFlags = new ServerFlags();

    PointsCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        if ((bindings || reportOnly) && feedFlags.machine == null) {
            throw CommandFailure.badInput((bindings ? "--bindings" : "--report-only") + " needs --machine");
        }
        FeedInput feed = feedFlags.read(console);
        try (ProgressLine progress = new ProgressLine(console);
                Connection connection = serverFlags.connect(progress::update)) {
            progress.begin("Reading");
            StreamPointsRequest request = request(feed);
            progress.begin(feed.machine() == null ? "Fitting" : "Fitting and planning");
            try (PointStream stream = connection.client().streamPoints(request)) {
                progress.end();
                console.warn(file, stream.header().getWarningsList());
                if (stream.header().hasPlanningReport()) {
                    report(stream.header().getPlanningReport());
                }
                if (!reportOnly) {
                    print(stream, progress);
                }
            } catch (EvenfeedException refusal) {
                throw new Refusals(connection.name(), file, feed).explain(refusal);
            }
        }
        return 0;
    }

    private StreamPointsRequest request(FeedInput feed) {
        StreamPointsRequest.Builder request = StreamPointsRequest.newBuilder()
                .setJob(jobFlags.job(readFlags.source(file, console)))
                .setFeed(feed.feed())
                .setHeaderOnly(reportOnly)
                .setFromTick(fromTick);
        feed.periodS().ifPresent(request::setPeriodS);
        return request.build();
    }

    private void report(PlanningReport report) {
        PlanningTable.printUses(console, report);
        if (bindings) {
            PlanningTable.printBindings(console, report);
        }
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
