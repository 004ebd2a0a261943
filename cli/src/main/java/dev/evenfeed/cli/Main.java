package dev.evenfeed.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point, and the one place where a failure becomes a message and an exit status. */
@Command(
        name = "evenfeed",
        description = "Turns NURBS toolpaths into arc-length maps and evenly fed interpolation points.",
        versionProvider = Version.class,
        synopsisSubcommandLabel = "COMMAND",
        footer = {
            "",
            "Examples:",
            "  evenfeed fit examples/maple-leaf.json",
            "  evenfeed points examples/maple-leaf.json --feed 25mm/s > points.csv",
            "",
            "Exit status: 0 done, 2 bad input, 1 anything else."
        })
public final class Main {
    private static final int HELP_WIDTH = 100;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            order = Integer.MAX_VALUE,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    private Main() {}

    public static void main(String[] arguments) {
        System.exit(run(Console.system(), arguments));
    }

    static int run(Console console, String... arguments) {
        StringWriter help = new StringWriter();
        CommandLine commands = new CommandLine(new Main())
                .addSubcommand(new FitCommand(console))
                .addSubcommand(new PointsCommand(console))
                .addSubcommand(new EventsCommand(console))
                .addSubcommand(new CompareCommand(console))
                .addSubcommand(new ReportCommand(console))
                .addSubcommand(PlanCommand.withSubcommands(console))
                .addSubcommand(new ServeCommand(console))
                .addSubcommand(new CompletionCommand(console))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setUsageHelpWidth(HELP_WIDTH)
                .setOut(new PrintWriter(help))
                .setErr(console.err())
                .setParameterExceptionHandler((misuse, given) -> reportMisuse(console, misuse))
                .setExecutionExceptionHandler((failure, command, parsed) -> report(console, failure));
        try {
            int status = commands.execute(arguments);
            console.out().write(help.toString().getBytes(UTF_8));
            console.out().flush();
            return status;
        } catch (IOException | VirtualMachineError | LinkageError failure) {
            return report(console, failure);
        }
    }

    private static int reportMisuse(Console console, ParameterException misuse) {
        CommandLine command = misuse.getCommandLine();
        console.error(String.valueOf(misuse.getMessage()));
        if (!command.getSubcommands().isEmpty() && !(misuse instanceof UnmatchedArgumentException)) {
            command.usage(console.err());
        } else {
            UnmatchedArgumentException.printSuggestions(misuse, console.err());
            console.note("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        }
        return CommandFailure.BAD_INPUT;
    }

    private static int report(Console console, Throwable failure) {
        if (failure instanceof CommandFailure known) {
            console.error(known.text());
            return known.exitStatus();
        }
        // A failed read is a CommandFailure, so this is a failed write.
        if (failure instanceof IOException write) {
            if (Console.isClosedPipe(write)) {
                return 0;
            }
            console.error("cannot write to standard output: " + write.getMessage());
        } else if (failure instanceof OutOfMemoryError) {
            console.error("out of memory; allow more with, for example, EVENFEED_JAVA_OPTS=-Xmx8g");
        } else {
            console.error("internal error: " + failure);
        }
        return CommandFailure.OTHER;
    }
}
