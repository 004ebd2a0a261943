package dev.evenfeed.cli;

import dev.evenfeed.api.PointStream;
import dev.evenfeed.core.live.LivePoint;
import dev.evenfeed.v1.EventTotals;
import dev.evenfeed.v1.Fluctuation;
import dev.evenfeed.v1.PointBatch;
import dev.evenfeed.v1.StreamContent;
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

    @Mixin
    MotionFlags motion = new MotionFlags();

    @Option(names = "--from-tick", paramLabel = "N", description = "Start at this point, counted from 0.")
    long fromTick;

    @Option(names = "--bindings", description = "With --machine: also list which limit binds where.")
    boolean bindings;

    @Option(names = "--report-only", description = "With --machine: give the report, and no points.")
    boolean reportOnly;

    @Option(
            names = "--override",
            paramLabel = "TIME=PERCENT,...",
            description = "With --machine: turn the feed override at these times of the run, such as "
                    + "0.5s=50%%,1.2s=0%%,2s=100%%. 0%% is a hold.")
    @Nullable
    String override;

    PointsCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        if (override != null && reportOnly) {
            throw CommandFailure.badInput("--override changes the points, which --report-only leaves out");
        }
        OverrideSchedule schedule = override == null ? null : OverrideSchedule.parse(override);
        flagThatNeedsAMachine().ifPresent(motion::requireMachineFor);
        var request = StreamPointsRequest.newBuilder()
                .setHeaderOnly(reportOnly)
                .setFromTick(fromTick)
                .setContent(
                        schedule == null ? StreamContent.STREAM_CONTENT_POINTS : StreamContent.STREAM_CONTENT_SEGMENTS);
        motion.stream(console, request, (stream, progress) -> {
            report(stream.header());
            if (schedule != null) {
                print(stream, schedule, progress);
            } else if (!reportOnly) {
                print(stream, progress);
            }
        });
        return 0;
    }

    private Optional<String> flagThatNeedsAMachine() {
        if (override != null) {
            return Optional.of("--override");
        }
        return bindings || reportOnly ? Optional.of(bindings ? "--bindings" : "--report-only") : Optional.empty();
    }

    private void report(StreamHeader header) {
        if (!header.hasPlanningReport()) {
            flagThatNeedsAMachine().ifPresent(flag -> {
                throw CommandFailure.badInput(flag + " needs a plan that was created with --machine");
            });
            return;
        }
        PlanningTable.printUses(console, header.getPlanningReport(), header.getFitReport());
        if (bindings) {
            PlanningTable.printBindings(console, header.getPlanningReport());
        }
    }

    private void print(PointStream stream, OverrideSchedule schedule, ProgressLine progress) throws IOException {
        StreamHeader header = stream.header();
        schedule.requireAtMost(header.getLiveControl().getMaxOverride());
        ScheduledRun run = new ScheduledRun(stream, schedule);
        PointCsvWriter csv = begin(header, progress);
        for (LivePoint point = new LivePoint(); run.next(point); ) {
            if (csv.add(run.rowCount() - 1, point)) {
                progress.update((double) (point.planTick() - fromTick) / (header.getTickCount() - fromTick));
            }
        }
        csv.flush();
        progress.end();
        console.note(String.format(
                Locale.ROOT,
                "%d points; the run takes %.3f s, and the whole plan at 100 %% takes %.3f s",
                run.rowCount(),
                (run.rowCount() - 1) * header.getPeriodS(),
                header.getDurationS()));
    }

    private PointCsvWriter begin(StreamHeader header, ProgressLine progress) throws IOException {
        EventTotals events = header.getEventTotals();
        if (events.getWaitingCount() > 0) {
            console.note(EventText.totals(events) + ". The points pass each wait at once"
                    + (events.getHandoverCount() > 0 ? ", and lack the motion that is handed over" : "")
                    + "; see 'evenfeed events'.");
        }
        if (!console.outIsTerminal()) {
            progress.begin("Writing points");
        }
        return PointCsvWriter.start(console.out(), header);
    }

    private void print(PointStream stream, ProgressLine progress) throws IOException {
        StreamHeader header = stream.header();
        PointCsvWriter csv = begin(header, progress);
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
