package dev.evenfeed.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.evenfeed.api.EvenfeedClient;
import dev.evenfeed.api.MachineMapper;
import dev.evenfeed.api.Upload;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.Plan;
import dev.evenfeed.v1.PlanState;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.springframework.boot.logging.LogLevel;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.util.FileSystemUtils;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Plans long programs on servers with a small heap, from the upload until they are ready. A missed target is no failure. */
@Command(
        name = "large",
        description = "Run the benchmark of large programs in docs/benchmarks.md.",
        sortOptions = false,
        showDefaultValues = true)
final class LargeBenchmark implements Callable<Integer> {
    private static final double TOLERANCE_MM = 0.01;
    private static final int GROWTH = 10;

    /** The shares of a program that are planned first, so that the server's code is compiled. */
    private static final int WARM_UP_TENTHS = 3;

    private static final int POLL_MS = 50;
    private static final int HEAP_POLL_MS = 200;

    /** The server drops a plan's scratch data just after the plan is ready. */
    private static final int TIDYING_MS = 1000;

    /** The short program has few samples of the heap, so it is planned several times. */
    private static final int SHORT_HEAP_RUNS = 3;

    enum Group {
        SIZE,
        HEAP,
        CORES,
        REPLICAS
    }

    @Option(names = "--lines", paramLabel = "N", description = "Of each generated program, from 300000.")
    int lineCount = 1_000_000;

    @Option(names = "--heap-mib", paramLabel = "N", description = "Each server's heap.")
    int heapMib = 512;

    @Option(names = "--rounds", paramLabel = "N", description = "Of each side of a speed-up.")
    int rounds = 3;

    @Option(names = "--only", split = ",", paramLabel = "GROUP", description = "Of ${COMPLETION-CANDIDATES}.")
    Set<Group> groups = EnumSet.allOf(Group.class);

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Parameters(paramLabel = "PROGRAM", description = "NC programs. Default: a generated raster and spiral.")
    List<Path> files = new ArrayList<>();

    /** A program, a tenth of it, and the part of it that warms a server up. */
    private record Subject(Path whole, Path tenth, Path warmUp) {}

    private record Planned(Plan plan, double seconds, double peakHeapMib, long storeBytes) {}

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (lineCount < 300_000 || lineCount > 19_000_000 || heapMib < 256 || rounds < 1) {
            return Main.refuse("--lines is from 300000 to 19000000, --heap-mib at least 256, and --rounds at least 1");
        }
        Path folder = Files.createTempDirectory("evenfeed-large");
        try {
            for (Path file : files.isEmpty() ? generate(folder) : files) {
                measure(new Subject(file, opening(file, 1, folder), opening(file, WARM_UP_TENTHS, folder)));
            }
        } finally {
            FileSystemUtils.deleteRecursively(folder);
        }
        return 0;
    }

    private List<Path> generate(Path folder) throws IOException {
        List<Path> generated = new ArrayList<>();
        for (MouldProgram shape : MouldProgram.values()) {
            generated.add(folder.resolve(shape.name().toLowerCase(Locale.ROOT) + ".nc"));
            shape.write(generated.get(generated.size() - 1), lineCount);
        }
        return generated;
    }

    private static Path opening(Path file, int tenths, Path folder) throws IOException {
        Path part = Files.createTempFile(folder, "opening", ".nc");
        try (Stream<String> counted = Files.lines(file, ISO_8859_1);
                Stream<String> lines = Files.lines(file, ISO_8859_1);
                Writer out = Files.newBufferedWriter(part, ISO_8859_1)) {
            for (String line : (Iterable<String>) lines.limit(counted.count() * tenths / GROWTH)::iterator) {
                out.write(line + "\n");
            }
        }
        return part;
    }

    private void measure(Subject subject) throws IOException, InterruptedException {
        if (!Set.of(Group.REPLICAS).equals(groups)) {
            try (ServerProcess server = new ServerProcess(onCores("0,1"), heapMib, Map.of())) {
                plan(server, subject.warmUp, false);
                Planned tenth = plan(server, subject.tenth, false);
                printSize(subject, plan(server, subject.whole, false), tenth);
                if (groups.contains(Group.HEAP)) {
                    measureHeap(server, subject);
                }
                if (groups.contains(Group.CORES)) {
                    measureCores(server, subject);
                }
            }
        }
        if (groups.contains(Group.REPLICAS)) {
            measureReplicas(subject);
        }
    }

    private static void printSize(Subject subject, Planned whole, Planned tenth) throws IOException {
        Plan plan = whole.plan;
        long kept = plan.getSegmentBytes() + Files.size(subject.whole);
        print("large_vs_machining", subject, whole.seconds, plan.getDurationS(), "s", Target.atMost(0.01));
        print("large_growth_time", subject, whole.seconds, tenth.seconds, "s", Target.atMost(11));
        print(
                "large_bytes_per_tick",
                subject,
                (double) plan.getSegmentBytes() / 1e6,
                (double) plan.getTickCount() / 1e6,
                "million",
                Target.atMost(8));
        print("large_store", subject, (double) whole.storeBytes / 1e6, (double) kept / 1e6, "MB", Target.atMost(1.3));
    }

    private static void measureHeap(ServerProcess server, Subject subject) throws IOException, InterruptedException {
        double shortMib = 0;
        for (int run = 0; run < SHORT_HEAP_RUNS; run++) {
            shortMib = Math.max(shortMib, plan(server, subject.tenth, true).peakHeapMib);
        }
        print(
                "large_growth_heap",
                subject,
                plan(server, subject.whole, true).peakHeapMib,
                shortMib,
                "MiB",
                Target.atMost(1.3));
    }

    private void measureCores(ServerProcess onTwo, Subject subject) throws IOException, InterruptedException {
        try (ServerProcess onOne = new ServerProcess(onCores("0"), heapMib, Map.of())) {
            plan(onOne, subject.warmUp, false);
            plan(onOne, subject.tenth, false);
            compare("large_cores", subject, onOne, onTwo, 1.7);
        }
    }

    private void measureReplicas(Subject subject) throws IOException, InterruptedException {
        LoggingSystem.get(getClass().getClassLoader()).setLogLevel("io.zonky", LogLevel.WARN);
        try (EmbeddedPostgres postgres = EmbeddedPostgres.builder()
                .setServerConfig("listen_addresses", "127.0.0.1")
                .start()) {
            try (Connection connection = postgres.getPostgresDatabase().getConnection();
                    Statement statement = connection.createStatement()) {
                statement.execute("CREATE DATABASE pair");
            }
            try (ServerProcess alone = replica(postgres, "postgres", "0");
                    ServerProcess first = replica(postgres, "pair", "0");
                    ServerProcess second = replica(postgres, "pair", "1")) {
                plan(alone, subject.warmUp, false);
                plan(alone, subject.tenth, false);
                plan(second, subject.warmUp, false);
                plan(first, subject.whole, false);
                compare("large_replicas", subject, alone, first, 1.6);
            }
        } catch (SQLException e) {
            throw new IOException(e);
        }
    }

    private ServerProcess replica(EmbeddedPostgres postgres, String database, String core)
            throws IOException, InterruptedException {
        return new ServerProcess(
                onCores(core),
                heapMib,
                Map.of(
                        "evenfeed.database.url", "jdbc:postgresql://127.0.0.1:" + postgres.getPort() + "/" + database,
                        "evenfeed.database.user", "postgres",
                        "evenfeed.plans.workers", "1"));
    }

    private static List<String> onCores(String cores) {
        return List.of("taskset", "-c", cores);
    }

    /** Measuring the heap stops the server again and again, so the time then means nothing. */
    private static Planned plan(ServerProcess server, Path file, boolean measuresHeap)
            throws IOException, InterruptedException {
        CreatePlanRequest.Builder request = CreatePlanRequest.newBuilder();
        request.getJobBuilder().getSmoothingBuilder().setToleranceMm(TOLERANCE_MM);
        request.getJobBuilder().getProgramBuilder();
        request.getFeedBuilder()
                .getPlannedBuilder()
                .setMachine(MachineMapper.toMessage(PlanningRatios.MACHINE))
                .getProgrammedBuilder();
        try (EvenfeedClient client = EvenfeedClient.forTarget(server.target())) {
            long start = System.nanoTime();
            Plan plan =
                    client.uploadAndCreatePlan(request.build(), Upload.of(file)).getPlan();
            double peakMib = 0;
            while (plan.getState() != PlanState.PLAN_STATE_READY) {
                if (plan.hasFailure()) {
                    throw new IllegalStateException(
                            "the plan failed: " + plan.getFailure().getMessage());
                }
                Thread.sleep(measuresHeap ? HEAP_POLL_MS : POLL_MS);
                peakMib = measuresHeap ? Math.max(peakMib, server.liveHeapMib()) : 0;
                plan = client.getPlan(plan.getId());
            }
            double seconds = (double) (System.nanoTime() - start) / 1e9;
            Thread.sleep(TIDYING_MS);
            Planned planned = new Planned(plan, seconds, peakMib, server.storeBytes());
            client.deletePlan(plan.getId());
            return planned;
        }
    }

    /** The two take turns, and each has its quickest time, since other guests of a host only ever add to one. */
    private void compare(String name, Subject subject, ServerProcess slow, ServerProcess quick, double least)
            throws IOException, InterruptedException {
        double slowS = Double.POSITIVE_INFINITY;
        double quickS = Double.POSITIVE_INFINITY;
        for (int round = 0; round < rounds; round++) {
            Planned one = plan(slow, subject.whole, false);
            Planned other = plan(quick, subject.whole, false);
            if (one.plan.getTickCount() != other.plan.getTickCount()
                    || one.plan.getSegmentBytes() != other.plan.getSegmentBytes()) {
                throw new IllegalStateException(name + ": the two plans differ");
            }
            slowS = Math.min(slowS, one.seconds);
            quickS = Math.min(quickS, other.seconds);
        }
        print(name, subject, slowS, quickS, "s", Target.atLeast(least));
    }

    private static void print(String name, Subject subject, double over, double under, String unit, Target target) {
        System.out.printf(
                Locale.ROOT,
                "%-22s %-16s %8.4f  %-8s %-6s  %.1f / %.1f %s%n",
                name,
                subject.whole.getFileName(),
                over / under,
                target.text(),
                target.verdict(over / under),
                over,
                under,
                unit);
    }
}
