package dev.evenfeed.cli;

import dev.evenfeed.api.EvenfeedException;
import dev.evenfeed.v1.RenderReportRequest;
import dev.evenfeed.v1.RenderReportResponse;
import java.io.File;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "report",
        header = "Show a toolpath's motion on one web page that works offline.",
        description = "Draws the toolpath, the feed, acceleration and jerk against their limits, the fluctuation and "
                + "the map. Without --feed or --profile each block runs at its programmed feed.",
        sortOptions = false,
        abbreviateSynopsis = true,
        footer = {"", "Example:", "  evenfeed report examples/maple-leaf.json --feed 25mm/s -o report.html"})
final class ReportCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(paramLabel = "FILE", description = "An NC program, a DXF drawing or JSON; - is standard input.")
    String file = "";

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "OUT.html",
            description = "The page to write; - is standard output.")
    String output = "";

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
            RenderReportRequest.Builder request = RenderReportRequest.newBuilder()
                    .setJob(restartFlags.restart(toolpathFlags.job(file, console)))
                    .setFeed(feed.feed())
                    .setTitle(file.equals("-") ? "" : new File(file).getName());
            feed.periodS().ifPresent(request::setPeriodS);
            progress.begin("Playing");
            try {
                RenderReportResponse report = connection.client().renderReport(request.build());
                progress.end();
                console.warn(file, report.getWarningsList());
                RestartText.of(report.getFitReport()).ifPresent(console::note);
                OutputFile.write(output, report.getHtml(), console);
            } catch (EvenfeedException refusal) {
                throw new Refusals(connection.name(), file, feed).explain(refusal);
            }
        }
        return 0;
    }
}
