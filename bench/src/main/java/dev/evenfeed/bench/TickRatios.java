package dev.evenfeed.bench;

import com.sun.management.ThreadMXBean;
import dev.evenfeed.bench.Harness.Case;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.playback.Player;
import dev.evenfeed.core.playback.Tick;
import dev.evenfeed.core.playback.TickBatch;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** What one tick costs, beside second-order Taylor stepping and the bare curve. */
final class TickRatios {
    /** Loading and compiling classes allocates in some passes; what a tick allocates shows in all of them. */
    private static final int ALLOCATION_PASSES = 10;

    static final List<Ratio> ALL = List.of(
            times("parameter_vs_taylor2", Target.atMost(0.10), "parameter", "taylorParameter"),
            times("point_vs_taylor2", Target.atMost(0.30), "point", "taylorPoint"),
            times("point_vs_bare_curve", Target.atMost(1.5), "point", "barePoint"),
            times("batch_vs_taylor2", Target.NONE, "batchedPoint", "taylorPoint"),
            times("batch_vs_bare_curve", Target.NONE, "batchedPoint", "barePoint"),
            Ratio.perCurve("bytes_per_tick", Target.atMost(0), (harness, file) -> allocation(file)));

    private static final List<String> LOOPS =
            List.of("parameter", "taylorParameter", "point", "barePoint", "batchedPoint", "taylorPoint");

    private TickRatios() {}

    private static Ratio times(String name, Target target, String ours, String other) {
        return Ratio.perCurve(name, target, (harness, file) -> {
            double ticks = tickCount(file);
            return Result.of(cost(harness, ours, file) / ticks, cost(harness, other, file) / ticks, "ns per tick");
        });
    }

    /** By the JVM's exact count for this thread. JMH's profiler would add its own bookkeeping. */
    private static Result allocation(Path file) {
        FittedToolpath path = Inputs.fit(Inputs.read(file), Work.serial());
        Player player = Player.of(path, TickBenchmark.FEED.along(path), TickBenchmark.PERIOD);
        long bytes = Long.MAX_VALUE;
        for (int pass = 0; pass < ALLOCATION_PASSES; pass++) {
            bytes = Math.min(bytes, bytesToPlay(player));
        }
        long ticks = 2 * player.tickCount();
        return new Result((double) bytes / (double) ticks, bytes + " bytes in " + ticks + " ticks");
    }

    private static long bytesToPlay(Player player) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Tick tick = new Tick();
        TickBatch batch = new TickBatch(TickBenchmark.BATCH_SIZE);
        long before = threads.getCurrentThreadAllocatedBytes();
        player.seek(0);
        while (player.next(tick)) {}
        player.seek(0);
        while (player.fill(batch) > 0) {}
        return threads.getCurrentThreadAllocatedBytes() - before;
    }

    private static double cost(Harness harness, String method, Path file) {
        List<Case> loops = LOOPS.stream()
                .map(name -> new Case(TickBenchmark.class, name, Map.of("file", file.toString())))
                .toList();
        return Objects.requireNonNull(harness.kernels(loops).get(loops.get(LOOPS.indexOf(method))));
    }

    private static double tickCount(Path file) {
        Toolpath toolpath = Inputs.read(file);
        Inputs.onlyCurve(toolpath);
        return (double)
                TickBenchmark.FEED.along(Inputs.fit(toolpath, Work.serial())).tickCount(TickBenchmark.PERIOD);
    }
}
