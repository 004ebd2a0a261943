package dev.evenfeed.bench;

import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Measures the ratios and prints them. A missed target is shown, and is not a failure. */
@Command(
        name = "bench/run",
        description = "Measure the ratios of docs/benchmarks.md.",
        subcommands = {LoadBenchmark.class, LargeBenchmark.class},
        sortOptions = false)
public final class Main implements Callable<Integer> {
    /** In the order in which they run. */
    private static final List<Ratio> RATIOS = Stream.of(
                    TickRatios.ALL,
                    LiveTickRatios.ALL,
                    CTickRatios.ALL,
                    HoldRatios.ALL,
                    FitRatios.ALL,
                    PlanningRatios.ALL,
                    SmoothingRatios.ALL,
                    ReadingRatios.ALL,
                    StreamRatios.ALL)
            .flatMap(List::stream)
            .toList();

    private static final List<String> EXAMPLES = List.of("maple-leaf.json", "spiral-ramp.json");
    private static final String ROW = "%-24s %-18s %8s  %-8s %-6s  %s%n";
    private static final int BAD_INPUT = 2;

    private final PrintStream out;

    @Option(names = "--quick", description = "Measure briefly, and print only 'name ratio' lines.")
    boolean quick;

    @Option(
            names = "--only",
            split = ",",
            paramLabel = "NAME",
            description = "Measure only the ratios whose names start with one of these.")
    List<String> only = new ArrayList<>();

    @Option(names = "--list", description = "List the ratios and their targets.")
    boolean list;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Parameters(paramLabel = "CURVE", description = "Curve files. Default: from examples/.")
    List<Path> files = new ArrayList<>();

    private Main(PrintStream out) {
        this.out = out;
    }

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Main(System.out))
                .setExpandAtFiles(false)
                .setExecutionExceptionHandler((failure, command, parsed) -> fail(failure))
                .execute(arguments));
    }

    @Override
    public Integer call() {
        // The server logs to standard output, which is for the results alone.
        System.setOut(System.err);
        for (String prefix : only) {
            if (RATIOS.stream().noneMatch(ratio -> ratio.name().startsWith(prefix))) {
                return refuse("--only: no ratio's name starts with \"" + prefix + "\"; see --list");
            }
        }
        List<Ratio> chosen = RATIOS.stream().filter(this::isChosen).toList();
        if (list) {
            chosen.forEach(
                    ratio -> out.println(ratio.name() + " " + ratio.target().text()));
            return 0;
        }
        List<Path> curves = files.isEmpty() ? examples() : files;
        for (Path curve : curves) {
            try {
                Inputs.read(curve);
            } catch (RuntimeException e) {
                return refuse(curve + ": " + e.getMessage());
            }
        }
        Harness harness = new Harness(quick);
        table().printf(ROW, "name", "curve", "ratio", "target", "", "from");
        for (Ratio ratio : chosen) {
            OptionalDouble worst = (ratio.perCurve() ? curves : curves.subList(0, 1))
                    .stream()
                            .flatMapToDouble(curve -> measure(ratio, harness, curve).stream())
                            .reduce(ratio.target()::worse);
            if (quick) {
                worst.ifPresent(value -> out.println(ratio.name() + " " + text(value)));
            }
        }
        return 0;
    }

    private OptionalDouble measure(Ratio ratio, Harness harness, Path curve) {
        String subject = ratio.perCurve() ? String.valueOf(curve.getFileName()) : "generated";
        Target target = ratio.target();
        try {
            Result result = ratio.method().apply(harness, curve);
            String verdict = target.verdict(result.value());
            table().printf(ROW, ratio.name(), subject, text(result.value()), target.text(), verdict, result.detail());
            return OptionalDouble.of(result.value());
        } catch (NotMeasuredException e) {
            table().printf(ROW, ratio.name(), subject, "-", target.text(), "", "not measured: " + e.getMessage());
            return OptionalDouble.empty();
        }
    }

    private boolean isChosen(Ratio ratio) {
        return only.isEmpty() ? !quick || ratio.inQuickRun() : only.stream().anyMatch(ratio.name()::startsWith);
    }

    private List<Path> examples() {
        return EXAMPLES.stream()
                .limit(quick ? 1 : EXAMPLES.size())
                .map(Inputs::example)
                .toList();
    }

    private PrintStream table() {
        return quick ? System.err : out;
    }

    private static String text(double value) {
        return String.format(Locale.ROOT, "%.4f", value);
    }

    /** JMH keeps what a benchmark threw among the suppressed exceptions of a cause. */
    private static int fail(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null || root.getSuppressed().length > 0) {
            root = root.getCause() != null ? root.getCause() : root.getSuppressed()[0];
        }
        System.err.println("bench/run: " + root);
        return 1;
    }

    static int refuse(String message) {
        System.err.println("bench/run: " + message);
        return BAD_INPUT;
    }
}
