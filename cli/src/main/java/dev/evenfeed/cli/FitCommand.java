package dev.evenfeed.cli;

import dev.evenfeed.api.EvenfeedException;
import dev.evenfeed.api.FitStream;
import dev.evenfeed.v1.FitToolpathRequest;
import dev.evenfeed.v1.FitToolpathResponse;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.NcOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "fit",
        header = "Fit a map u(s) to each block of each file.",
        description = "Prints each file's length, map size and bound on the feed error. "
                + "A file that fails does not stop the others.",
        sortOptions = false,
        abbreviateSynopsis = true,
        footer = {
            "",
            "Examples:",
            "  evenfeed fit examples/*.json --tolerance 0.01%%",
            "  evenfeed fit examples/cam-lobe.nc -o fitted.nc",
            "  evenfeed fit examples/lever.dxf -o lever.nc --feed 600mm/min --clearance 5mm"
        })
final class FitCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description = "An NC program, a DXF drawing or JSON; - is standard input.")
    List<String> files = new ArrayList<>();

    @Option(names = "--json", description = "Print one line of JSON for each file, with its curves and maps.")
    boolean json;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT.nc",
            description = "Write an NC program with the maps in its comments; - is standard output. "
                    + "An NC source keeps every line that --smooth does not replace.")
    @Nullable
    String ncFile;

    @Option(
            names = "--feed",
            paramLabel = "FEED",
            converter = QuantityConverter.Feed.class,
            description = "With -o: the feed written for blocks that have none, such as 1500mm/min.")
    @Nullable
    Double feedMmPerS;

    @Option(
            names = "--clearance",
            paramLabel = "Z",
            converter = QuantityConverter.Length.class,
            description =
                    "With -o, for a drawing or JSON: the height at which the tool travels between cuts, such as 5mm.")
    @Nullable
    Double clearanceZMm;

    @Option(names = "--no-maps", description = "With -o: leave out the comments with the maps and the exact curves.")
    boolean noMaps;

    @Mixin
    ToolpathFlags toolpathFlags = new ToolpathFlags();

    @Mixin
    ServerFlags serverFlags = new ServerFlags();

    FitCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        checkOutputFlags();
        FitOutput output = json ? new FitJsonLines(console.out()) : new FitTable(console.out(), files);
        int status = 0;
        try (ProgressLine progress = new ProgressLine(console);
                Connection connection = serverFlags.connect(progress::update)) {
            for (String name : files) {
                try {
                    fit(name, connection, progress, output);
                } catch (CommandFailure failure) {
                    progress.end();
                    console.error(failure.text());
                    output.failed(name, failure.text());
                    // "Bad input" is only claimed when nothing else went wrong.
                    status = status == CommandFailure.OTHER ? status : failure.exitStatus();
                }
            }
        }
        return status;
    }

    private void fit(String name, Connection connection, ProgressLine progress, FitOutput output) throws IOException {
        progress.begin("Reading");
        try (JobInput input = toolpathFlags.input(name, console);
                FitStream fit = input.fit(connection.client(), request(input.job()), progress)) {
            progress.end();
            print(name, connection, fit, output);
        } catch (EvenfeedException refusal) {
            throw new Refusals(connection.name(), name, null).explain(refusal);
        }
    }

    private void print(String name, Connection connection, FitStream stream, FitOutput output) throws IOException {
        FitToolpathResponse fit = stream.totals();
        console.warn(name, fit.getWarningsList());
        if (ncFile != null) {
            if (fit.getNcProgram().isEmpty()) {
                throw CommandFailure.other(connection.name() + " is too old to write NC programs");
            }
            OutputFile.write(ncFile, fit.getNcProgram(), console);
        }
        if (!OutputFile.STANDARD_OUTPUT.equals(ncFile)) {
            output.fitted(name, stream);
        }
        if (!json) {
            SmoothingText.of(fit.getReport()).ifPresent(console::note);
        }
    }

    private FitToolpathRequest request(Job job) {
        var request = FitToolpathRequest.newBuilder().setJob(job).setOmitBlocks(!json);
        if (ncFile != null) {
            NcOutput.Builder output = request.getNcOutputBuilder().setOmitMaps(noMaps);
            if (feedMmPerS != null) {
                output.setDefaultFeedMmPerS(feedMmPerS);
            }
            if (clearanceZMm != null) {
                output.setClearanceZMm(clearanceZMm);
            }
        }
        return request.build();
    }

    private void checkOutputFlags() {
        if (ncFile == null) {
            if (feedMmPerS != null) {
                throw CommandFailure.badInput("--feed needs -o: a map does not depend on the feed");
            }
            if (clearanceZMm != null) {
                throw CommandFailure.badInput("--clearance needs -o: it adds moves to the NC program alone");
            }
            if (noMaps) {
                throw CommandFailure.badInput("--no-maps needs -o: it leaves comments out of the NC program");
            }
            return;
        }
        if (files.size() > 1) {
            throw CommandFailure.badInput("-o writes one program, but " + files.size() + " files were given");
        }
        if (json && ncFile.equals(OutputFile.STANDARD_OUTPUT)) {
            throw CommandFailure.badInput("--json and -o - would both write to standard output");
        }
        OutputFile.check(ncFile, files.get(0));
    }
}
