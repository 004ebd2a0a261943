package dev.evenfeed.bench;

import dev.evenfeed.core.live.LiveMotion;
import dev.evenfeed.core.live.LivePoint;
import dev.evenfeed.core.live.LiveState;
import dev.evenfeed.core.live.SegmentQueue;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.Tick;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/** What a period of the live Java player costs, beside the mean tick of the plain one, on the same segments. */
final class LiveTickRatios {
    /** The first passes only warm up, since each figure is a least time. */
    private static final int PASSES = 200;

    /** Too short for the rate to arrive, so that it changes in every period. */
    private static final int PERIODS_PER_COMMAND = 20;

    /** By curve, since one run gives all. */
    private static final Map<Path, Timings> TIMINGS = new HashMap<>();

    static final List<Ratio> ALL = List.of(
            ratio("live_steady_mean", timings -> timings.steady.meanNanos),
            ratio("live_steady_worst", timings -> timings.steady.worstNanos()),
            ratio("live_changing_mean", timings -> timings.changing.meanNanos),
            ratio("live_changing_worst", timings -> timings.changing.worstNanos()));

    private record Timings(Timing plain, Timing steady, Timing changing) {}

    private LiveTickRatios() {}

    private static Ratio ratio(String name, ToDoubleFunction<Timings> nanos) {
        return Ratio.perCurve(name, Target.NONE, (harness, file) -> {
                    Timings timings = TIMINGS.computeIfAbsent(file, LiveTickRatios::measure);
                    return Result.of(nanos.applyAsDouble(timings), timings.plain.meanNanos, "ns per tick");
                })
                .tooSlowForQuickRun();
    }

    private static Timings measure(Path file) {
        List<Segment> plan = LivePlans.segments(Inputs.read(file));
        var timings = new Timings(
                new Timing(() -> plain(plan)), new Timing(() -> live(plan, 1)), new Timing(() -> live(plan, 0.3)));
        for (int pass = 0; pass < PASSES; pass++) {
            timings.plain.pass();
            timings.steady.pass();
            timings.changing.pass();
        }
        return timings;
    }

    /** The work of PlanPlayer.next. */
    private static BooleanSupplier plain(List<Segment> plan) {
        SegmentQueue queue = LivePlans.queue(plan);
        Tick tick = new Tick();
        return () -> {
            Segment segment = queue.current();
            boolean more = segment != null && segment.read(queue.nextTick(), tick);
            queue.passTick();
            return more;
        };
    }

    /** The override goes back and forth between 1 and {@code low}. */
    private static BooleanSupplier live(List<Segment> plan, double low) {
        LiveMotion motion = LivePlans.motion(plan);
        LivePoint point = new LivePoint();
        int[] periods = {0};
        return () -> {
            int period = periods[0]++;
            if (period % PERIODS_PER_COMMAND == 0) {
                motion.setOverride(period / PERIODS_PER_COMMAND % 2 == 0 ? 1 : low);
            }
            return motion.next(point) != LiveState.FINISHED;
        };
    }

    /** The least times of a run that is the same in every pass. Each call of a run plays a period, until it gives false. */
    private static final class Timing {
        private final Supplier<BooleanSupplier> runs;
        private long[] periodNanos = new long[0];
        double meanNanos = Double.POSITIVE_INFINITY;

        Timing(Supplier<BooleanSupplier> runs) {
            this.runs = runs;
        }

        /** Plays twice, so that reading the clock in each period is no part of the mean. */
        void pass() {
            BooleanSupplier run = runs.get();
            int count = 0;
            long start = System.nanoTime();
            while (run.getAsBoolean()) {
                count++;
            }
            meanNanos = Math.min(meanNanos, (double) (System.nanoTime() - start) / count);
            if (periodNanos.length == 0) {
                periodNanos = new long[count];
                Arrays.fill(periodNanos, Long.MAX_VALUE);
            }
            run = runs.get();
            for (int period = 0; period < count; period++) {
                start = System.nanoTime();
                var unused = run.getAsBoolean();
                periodNanos[period] = Math.min(periodNanos[period], System.nanoTime() - start);
            }
        }

        double worstNanos() {
            return (double) Arrays.stream(periodNanos).max().orElseThrow();
        }
    }
}
