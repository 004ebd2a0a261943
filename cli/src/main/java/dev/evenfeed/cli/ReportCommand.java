package dev.evenfeed.cli;

import dev.evenfeed.api.EvenfeedException;
import dev.evenfeed.core.Numbers;
import dev.evenfeed.v1.RenderReportRequest;
import dev.evenfeed.v1.RenderReportResponse;
import dev.evenfeed.v1.ToleranceOutcome;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "report",
        header = "Show where a job's time goes, on one web page that works offline.",
        description = "Gives the cycle time against the programmed time, what it is lost to and on which lines, and "
                + "draws the toolpath, the feed, acceleration and jerk. Without --feed or --profile each block runs at "
                + "its programmed feed.",
        sortOptions = false,
        abbreviateSynopsis = true,
        footer = {"", "Example:", "  evenfeed report examples/relief.nc --machine examples/machine.json -o report.html"
        })
final class ReportCommand implements Callable<Integer> {
    static final String COMPARE = "--compare-smooth";

    private final Console console;

    @Parameters(paramLabel = "FILE", description = "An NC program, a DXF drawing or JSON; - is standard input.")
    String file = "";

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "OUT.html",
            description = "The page to write; - is standard output.")
    String output = "";

    @Option(
            names = COMPARE,
            split = ",",
            paramLabel = "LENGTH|off",
            converter = ComparedConverter.class,
            description = "With --machine: also plan the job with each of up to 8 tolerances of --smooth, such as "
                    + "off,0.005mm,0.02mm, and add a table of the cycle times.")
    List<Double> comparedMm = new ArrayList<>();

    @Mixin
    FeedFlags feedFlags = new FeedFlags();

    @Mixin
    ToolpathFlags toolpathFlags = new ToolpathFlags();

    @Mixin
    RestartFlags restartFlags = new RestartFlags();

    @Mixin
    ServerFlags serverFlags = new ServerFlags();

    ReportCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        OutputFile.check(output, file);
        FeedInput feed = feedFlags.read(console, toolpathFlags.hasSetup());
        try (ProgressLine progress = new ProgressLine(console);
                Connection connection = serverFlags.connect(fraction -> {})) {
            progress.begin("Reading");
            try (JobInput input = toolpathFlags.input(file, console)) {
                RenderReportRequest.Builder request = RenderReportRequest.newBuilder()
                        .setJob(restartFlags.restart(input.job()))
                        .setFeed(feed.feed())
                        .setTitle(InputFile.shortName(file))
                        .setMachineName(feed.machineName())
                        .addAllComparedTolerancesMm(comparedMm);
                feed.periodS().ifPresent(request::setPeriodS);
                RenderReportResponse report = input.report(connection.client(), request.build(), progress);
                progress.end();
                console.warn(file, report.getWarningsList());
                RestartText.of(report.getFitReport()).ifPresent(console::note);
                if (report.hasCycleTimeS()) {
                    console.note(String.format(Locale.ROOT, "cycle time: %.3f s", report.getCycleTimeS()));
                }
                report.getComparedList().forEach(outcome -> console.note(text(outcome)));
                OutputFile.write(output, report.getHtml(), console);
            } catch (EvenfeedException refusal) {
                throw new Refusals(connection.name(), file, feed).explain(refusal);
            }
        }
        return 0;
    }

    private static String text(ToleranceOutcome outcome) {
        return String.format(
                Locale.ROOT,
                "cycle time %s: %.3f s",
                outcome.getToleranceMm() == 0
                        ? "without smoothing"
                        : "within " + Numbers.rounded(outcome.getToleranceMm()) + " mm",
                outcome.getCycleTimeS());
    }

    static final class ComparedConverter implements ITypeConverter<Double> {
        @Override
        public Double convert(String text) {
            return text.strip().equalsIgnoreCase("off") ? 0 : new QuantityConverter.Length().convert(text);
        }
    }
}
