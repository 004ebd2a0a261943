package dev.evenfeed.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.evenfeed.api.EvenfeedException;
import dev.evenfeed.api.PointStream;
import dev.evenfeed.v1.FitReport;
import dev.evenfeed.v1.Fluctuation;
import dev.evenfeed.v1.PlanningReport;
import dev.evenfeed.v1.PointBatch;
import dev.evenfeed.v1.StreamHeader;
import dev.evenfeed.v1.StreamPointsRequest;
import dev.evenfeed.v1.StreamSummary;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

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
    private static final Set<String> PLAN_OPTIONS = Set.of(
            "--plan",
            "--from-tick",
            "--bindings",
            "--report-only",
            "--server",
            "--tls",
            "--tls-ca",
            "--tls-cert",
            "--tls-key");

    private final Console console;

    @Spec
    @Nullable
    CommandSpec spec;

    @Parameters(
            paramLabel = "FILE",
            arity = "0..1",
            description = "An NC program, a DXF drawing or JSON; - is standard input.")
    @Nullable
    String file;

    @Option(
            names = "--plan",
            paramLabel = "ID",
            description = "Play a stored plan in place of a file. The server is then " + PlanServerFlags.DEFAULT_SERVER
                    + " by default.")
    @Nullable
    String planId;

    @Mixin
    FeedFlags feedFlags = new FeedFlags();

    @Option(names = "--from-tick", paramLabel = "N", description = "Start at this point, counted from 0.")
    long fromTick;

    @Option(names = "--bindings", description = "With --machine: also list which limit binds where.")
    boolean bindings;

    @Option(names = "--report-only", description = "With --machine: give the report, and no points.")
    boolean reportOnly;

    @Mixin
    ToolpathFlags toolpathFlags = new ToolpathFlags();

    @Mixin
    RestartFlags restartFlags = new RestartFlags();

    @Mixin
    ServerFlags serverFlags = new ServerFlags();

    PointsCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        if (planId != null && file == null) {
            playPlan(planId);
        } else if (file != null && planId == null) {
            playFile(file);
        } else {
            throw CommandFailure.badInput("give either a FILE or --plan ID");
        }
        return 0;
    }

    private void playFile(String file) throws IOException {
        if ((bindings || reportOnly) && feedFlags.machine == null) {
            throw CommandFailure.badInput((bindings ? "--bindings" : "--report-only") + " needs --machine");
        }
        FeedInput feed = feedFlags.read(console, toolpathFlags.hasSetup());
        try (ProgressLine progress = new ProgressLine(console);
                Connection connection = serverFlags.connect(progress::update)) {
            progress.begin("Reading");
            StreamPointsRequest request = request(file, feed);
            progress.begin(feed.machine() == null ? "Fitting" : "Fitting and planning");
            play(connection, request, new Refusals(connection.name(), file, feed), progress);
        }
    }

    private void playPlan(String planId) throws IOException {
        for (OptionSpec option :
                requireNonNull(spec).commandLine().getParseResult().matchedOptions()) {
            if (!PLAN_OPTIONS.contains(option.longestName())) {
                throw CommandFailure.badInput(option.longestName()
                        + " does not go with --plan: a plan never changes; give it to 'evenfeed plan create'");
            }
        }
        try (ProgressLine progress = new ProgressLine(console);
                Connection connection = ServerFlags.connectTo(
                        requireNonNullElse(serverFlags.server, PlanServerFlags.DEFAULT_SERVER), serverFlags.access)) {
            StreamPointsRequest request = StreamPointsRequest.newBuilder()
                    .setPlanId(PlanIdPrefix.resolve(connection, planId))
                    .setHeaderOnly(reportOnly)
                    .setFromTick(fromTick)
                    .build();
            play(connection, request, Refusals.aboutPlans(connection), progress);
        }
    }

    private void play(Connection connection, StreamPointsRequest request, Refusals refusals, ProgressLine progress)
            throws IOException {
        try (PointStream stream = connection.client().streamPoints(request)) {
            progress.end();
            console.warn(refusals.toolpath(), stream.header().getWarningsList());
            SmoothingText.of(stream.header().getFitReport()).ifPresent(console::note);
            RestartText.of(stream.header().getFitReport()).ifPresent(console::note);
            if (stream.header().hasPlanningReport()) {
                report(stream.header().getPlanningReport(), stream.header().getFitReport());
            } else if (bindings || reportOnly) {
                throw CommandFailure.badInput(
                        (bindings ? "--bindings" : "--report-only") + " needs a plan that was created with --machine");
            }
            if (!reportOnly) {
                print(stream, progress);
            }
        } catch (EvenfeedException refusal) {
            throw refusals.explain(refusal);
        }
    }

    private StreamPointsRequest request(String file, FeedInput feed) {
        StreamPointsRequest.Builder request = StreamPointsRequest.newBuilder()
                .setJob(restartFlags.restart(toolpathFlags.job(file, console)))
                .setFeed(feed.feed())
                .setHeaderOnly(reportOnly)
                .setFromTick(fromTick);
        feed.periodS().ifPresent(request::setPeriodS);
        return request.build();
    }

    private void report(PlanningReport report, FitReport fit) {
        PlanningTable.printUses(console, report, fit);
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
                "%d points; the toolpath is %s long%s and takes %.3f s",
                summary.getPointCount(),
                Figures.length(header.getFitReport()),
                Figures.rotaryTravel(header.getFitReport()),
                header.getDurationS()));
        console.note("path fluctuation:  " + describe(summary.getPathFluctuation()));
        console.note("chord fluctuation: " + describe(summary.getChordFluctuation()));
    }

    private static String describe(Fluctuation fluctuation) {
        return "max " + Figures.percent(fluctuation.getMax()) + ", RMS " + Figures.percent(fluctuation.getRms());
    }
}
