package dev.evenfeed.cli;

import dev.evenfeed.api.EvenfeedException;
import dev.evenfeed.v1.CompareMethodsRequest;
import dev.evenfeed.v1.CompareMethodsResponse;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "compare",
        header = "Play a toolpath by eight interpolation methods, and measure each.",
        description = "Prints each method's path and chord fluctuation, drift, stored numbers, fit time and time per "
                + "tick. Both ofb and adaptive are compared, whichever --method is given. Without --feed or --profile "
                + "each block runs at its programmed feed.",
        sortOptions = false,
        abbreviateSynopsis = true,
        footer = {"", "Example:", "  evenfeed compare examples/maple-leaf.json --feed 25mm/s"})
final class CompareCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(paramLabel = "FILE", description = "An NC program, a DXF drawing or JSON; - is standard input.")
    String file = "";

    @Mixin
    FeedFlags feedFlags = new FeedFlags();

    @Option(names = "--json", description = "Print one line of JSON, with doubles in full.")
    boolean json;

    @Mixin
    ToolpathFlags toolpathFlags = new ToolpathFlags();

    @Mixin
    ServerFlags serverFlags = new ServerFlags();

    CompareCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        FeedInput feed = feedFlags.read(console, toolpathFlags.hasSetup());
        try (ProgressLine progress = new ProgressLine(console);
                Connection connection = serverFlags.connect(fraction -> {})) {
            progress.begin("Reading");
            CompareMethodsRequest.Builder request = CompareMethodsRequest.newBuilder()
                    .setJob(toolpathFlags.job(file, console))
                    .setFeed(feed.feed());
            feed.periodS().ifPresent(request::setPeriodS);
            progress.begin("Comparing");
            try {
                CompareMethodsResponse comparison = connection.client().compareMethods(request.build());
                progress.end();
                print(comparison);
            } catch (EvenfeedException refusal) {
                throw new Refusals(connection.name(), file, feed).explain(refusal);
            }
        }
        return 0;
    }

    private void print(CompareMethodsResponse comparison) throws IOException {
        List<String> warnings = comparison.getWarningsList();
        console.warn(file, warnings);
        SmoothingText.of(comparison.getFitReport()).ifPresent(console::note);
        if (comparison.hasPlanningReport()) {
            PlanningTable.printUses(console, comparison.getPlanningReport(), comparison.getFitReport());
        }
        if (json) {
            ComparisonJson.write(console.out(), file, comparison, warnings);
        } else {
            ComparisonTable.write(console.out(), comparison);
        }
    }
}
