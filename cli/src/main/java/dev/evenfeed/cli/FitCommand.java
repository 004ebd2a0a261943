package dev.evenfeed.cli;

import dev.evenfeed.api.EvenfeedException;
import dev.evenfeed.formats.ToolpathFile;
import dev.evenfeed.v1.FitToolpathRequest;
import dev.evenfeed.v1.FitToolpathResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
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
        footer = {"", "Example:", "  evenfeed fit examples/*.json --tolerance 0.01%%"})
final class FitCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(paramLabel = "FILE", arity = "1..*", description = "A JSON curve or toolpath; - is standard input.")
    List<String> files = new ArrayList<>();

    @Option(names = "--json", description = "Print one line of JSON for each file, with its curves and maps.")
    boolean json;

    @Mixin
    JobFlags jobFlags = new JobFlags();

    @Mixin
    ServerFlags serverFlags = new ServerFlags();

    FitCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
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
        InputFile<ToolpathFile> file = InputFile.read(name, console, ToolpathFile::read);
        progress.begin("Fitting");
        FitToolpathResponse fit;
        try {
            fit = connection
                    .client()
                    .fitToolpath(FitToolpathRequest.newBuilder()
                            .setJob(jobFlags.job(file.content()))
                            .build());
        } catch (EvenfeedException refusal) {
            throw new Refusals(connection.name(), file, null).explain(refusal);
        }
        progress.end();
        List<String> warnings = new ArrayList<>(file.content().warnings());
        warnings.addAll(fit.getWarningsList());
        console.warn(name, warnings);
        output.fitted(file, fit, warnings);
    }
}
