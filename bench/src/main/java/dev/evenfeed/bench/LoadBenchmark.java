package dev.evenfeed.bench;

import dev.evenfeed.api.EvenfeedClient;
import dev.evenfeed.api.EvenfeedException;
import dev.evenfeed.api.PlanPlayer;
import dev.evenfeed.api.PlayerOptions;
import dev.evenfeed.api.ToolpathMapper;
import dev.evenfeed.v1.ConstantFeed;
import dev.evenfeed.v1.CreatePlanRequest;
import dev.evenfeed.v1.Feed;
import dev.evenfeed.v1.FitToolpathRequest;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.Plan;
import dev.evenfeed.v1.PlanState;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Controllers play a plan while fits saturate the server and other plans come and go. A missed target is shown, and is not a failure. */
@Command(
        name = "load",
        description = "Run the load benchmark of docs/benchmarks.md.",
        sortOptions = false,
        showDefaultValues = true)
final class LoadBenchmark implements Callable<Integer> {
    private static final Duration BUFFER = Duration.ofMillis(250);
    private static final Duration WARM_UP = Duration.ofSeconds(5);
    private static final Duration SAMPLE_INTERVAL = Duration.ofMillis(100);
    private static final double FEED_MM_PER_S = 100;
    private static final int POINTS_PER_BLOCK = 100;
    private static final int BLOCKS_PER_FIT = 10;

    /** The plan outlasts the run by more than the transport can buffer, so that every stream stays open. */
    private static final int SPARE_SECONDS = 120;

    /** One running on each fit thread and one waiting for it, within the default queue. */
    private static final int FIT_CLIENTS = Runtime.getRuntime().availableProcessors()
            + Math.min(16, Runtime.getRuntime().availableProcessors());

    private static final int BLOCKS_PER_PASSING_PLAN = 100;

    /** As many as the server keeps pages of, so that those are in the heap before it is first measured. */
    private static final int WARM_UP_PLANS = 4;

    /** Real controllers have processors of their own. Here the server's fits would starve their clock. */
    private static final List<String> YIELDING = List.of("nice", "-n", "19");

    private static final double FLAT_HEAP_GROWTH = 1.1;

    private final FitToolpathRequest fit =
            FitToolpathRequest.newBuilder().setJob(job(BLOCKS_PER_FIT)).build();
    private final AtomicInteger failedFits = new AtomicInteger();

    @Option(names = "--seconds", paramLabel = "N", description = "How long to play, up to 1800.")
    int seconds = 300;

    @Option(names = "--controllers", paramLabel = "N", description = "Controllers at 1 kHz, up to 1000.")
    int controllerCount = 200;

    @Option(names = "--heap-mib", paramLabel = "N", description = "The server's heap, at least 256.")
    int heapMib = 512;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Override
    public Integer call() throws IOException, InterruptedException, ExecutionException {
        if (seconds < 1 || seconds > 1800 || controllerCount < 1 || controllerCount > 1000 || heapMib < 256) {
            return Main.refuse(
                    "--seconds is from 1 to 1800, --controllers from 1 to 1000, and --heap-mib at least 256");
        }
        ExecutorService threads = Executors.newCachedThreadPool();
        try (ServerProcess server = new ServerProcess(YIELDING, heapMib, Map.of());
                EvenfeedClient client =
                        EvenfeedClient.forTarget(server.target()).withTimeout(Duration.ofMinutes(5));
                Controllers controllers = new Controllers()) {
            String planId = createPlan(client);
            for (int i = 0; i < controllerCount; i++) {
                controllers.connect(
                        server.target(), planId, PlayerOptions.defaults().withBuffer(BUFFER));
            }
            // At another feed, so that it never has the id of the plan that is played.
            var churn = new PlanChurn(client, server.site(), plan(BLOCKS_PER_PASSING_PLAN, 2 * FEED_MM_PER_S));
            var warmingFits = startFits(threads, client, WARM_UP);
            churn.run(WARM_UP, WARM_UP_PLANS);
            latenciesMs(warmingFits);
            double liveBefore = server.liveHeapMib();
            Duration duration = Duration.ofSeconds(seconds);
            long start = System.nanoTime();
            var fits = startFits(threads, client, duration);
            Future<double[]> floors = threads.submit(() -> heapFloors(server, duration));
            Future<Integer> passingPlans = threads.submit(() -> churn.run(duration, 1));
            controllers.play(duration);
            double[] latencies = latenciesMs(fits);
            double elapsedS = (double) (System.nanoTime() - start) / 1e9;
            double[] floorsMib = floors.get();
            int passedPlans = passingPlans.get();
            double liveAfter = server.liveHeapMib();
            report(controllers, latencies, elapsedS, churn.failures());
            print(
                    "plans",
                    "%d created, viewed and deleted, of %d control points each",
                    passedPlans,
                    BLOCKS_PER_PASSING_PLAN * POINTS_PER_BLOCK);
            print(
                    "live heap",
                    "%.0f MiB before, %.0f MiB after; %s",
                    liveBefore,
                    liveAfter,
                    verdict(liveAfter <= FLAT_HEAP_GROWTH * liveBefore));
            print(
                    "least used heap",
                    "%s MiB in each fifth of the run",
                    Arrays.stream(floorsMib).mapToObj(Math::round).toList());
        } finally {
            threads.shutdownNow();
        }
        return 0;
    }

    private void report(Controllers controllers, double[] latenciesMs, double elapsedS, int failedPlans) {
        long underruns = controllers.sum(PlanPlayer::underrunCount);
        long errors = failedFits.get()
                + failedPlans
                + controllers.sum(player -> player.failure().isPresent() ? 1 : 0);
        print("load", "%d controllers and %d clients that fit, for %d s", controllerCount, FIT_CLIENTS, seconds);
        print("ticks played", "%d", controllers.playedTicks());
        print("underruns", "%d; %s", underruns, verdict(underruns == 0));
        print("errors", "%d; %s", errors, verdict(errors == 0));
        print("reconnections", "%d", controllers.sum(PlanPlayer::reconnectCount));
        print("least buffer", "%d ms", controllers.leastBufferedTicks() * Controllers.PERIOD.toMillis());
        print(
                "longest clock delay",
                "%d ms%s",
                controllers.longestClockDelay().toMillis(),
                controllers.longestClockDelay().compareTo(BUFFER) < 0
                        ? ""
                        : "; the controllers lacked processor time, so the run is not valid");
        print(
                "fits per second",
                "%.1f, of %d control points each",
                latenciesMs.length / elapsedS,
                BLOCKS_PER_FIT * POINTS_PER_BLOCK);
        print("fit latency", "p50 %.0f ms, p99 %.0f ms", quantile(latenciesMs, 0.5), quantile(latenciesMs, 0.99));
    }

    private String createPlan(EvenfeedClient client) {
        // The walk's control points are at least 1 mm apart.
        int blocks = (int) Math.ceil((seconds + SPARE_SECONDS) * FEED_MM_PER_S / POINTS_PER_BLOCK);
        Plan plan = client.awaitPlan(
                client.createPlan(plan(blocks, FEED_MM_PER_S)).getPlan().getId());
        if (plan.getState() != PlanState.PLAN_STATE_READY) {
            throw new IllegalStateException(
                    "the plan failed: " + plan.getFailure().getMessage());
        }
        return plan.getId();
    }

    private List<Future<List<Double>>> startFits(ExecutorService threads, EvenfeedClient client, Duration duration) {
        long end = System.nanoTime() + duration.toNanos();
        List<Future<List<Double>>> clients = new ArrayList<>();
        for (int i = 0; i < FIT_CLIENTS; i++) {
            clients.add(threads.submit(() -> fitUntil(client, end)));
        }
        return clients;
    }

    private List<Double> fitUntil(EvenfeedClient client, long endNanos) throws InterruptedException {
        List<Double> latenciesMs = new ArrayList<>();
        for (long start = System.nanoTime(); start - endNanos < 0; start = System.nanoTime()) {
            try {
                client.fitToolpath(fit);
                latenciesMs.add((double) (System.nanoTime() - start) / 1e6);
            } catch (EvenfeedException failure) {
                if (failedFits.getAndIncrement() == 0) {
                    System.err.println("A fit failed: " + failure.getMessage());
                }
                Thread.sleep(SAMPLE_INTERVAL.toMillis());
            }
        }
        return latenciesMs;
    }

    /** Waits for the clients, and returns their latencies in rising order. */
    private static double[] latenciesMs(List<Future<List<Double>>> clients)
            throws InterruptedException, ExecutionException {
        List<Double> all = new ArrayList<>();
        for (Future<List<Double>> client : clients) {
            all.addAll(client.get());
        }
        return all.stream().mapToDouble(Double::doubleValue).sorted().toArray();
    }

    /** The least is close to what a collection leaves, without forcing one on the controllers. */
    private static double[] heapFloors(ServerProcess server, Duration duration)
            throws IOException, InterruptedException {
        double[] floors = new double[5];
        Arrays.fill(floors, Double.POSITIVE_INFINITY);
        long start = System.nanoTime();
        for (long passed = 0; passed < duration.toNanos(); passed = System.nanoTime() - start) {
            int part = (int) (passed * floors.length / duration.toNanos());
            floors[part] = Math.min(floors[part], server.usedHeapMib());
            Thread.sleep(SAMPLE_INTERVAL.toMillis());
        }
        return floors;
    }

    private static double quantile(double[] sorted, double share) {
        return sorted.length == 0 ? Double.NaN : sorted[(int) Math.ceil(share * sorted.length) - 1];
    }

    private static CreatePlanRequest plan(int blocks, double feedMmPerS) {
        return CreatePlanRequest.newBuilder()
                .setJob(job(blocks))
                .setFeed(Feed.newBuilder().setConstant(ConstantFeed.newBuilder().setFeedMmPerS(feedMmPerS)))
                .setPeriodS((double) Controllers.PERIOD.toNanos() / 1e9)
                .build();
    }

    private static Job job(int blocks) {
        return Job.newBuilder()
                .setToolpath(ToolpathMapper.toMessage(
                        Inputs.walk(blocks, POINTS_PER_BLOCK).blocks()))
                .build();
    }

    private static String verdict(boolean met) {
        return met ? "target met" : "target MISSED";
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static void print(String name, String format, Object... values) {
        System.out.printf("%-20s %s%n", name, String.format(Locale.ROOT, format, values));
    }
}
