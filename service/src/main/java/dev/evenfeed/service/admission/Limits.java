package dev.evenfeed.service.admission;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.core.fit.FitOptions;
import dev.evenfeed.core.planning.FeedPlanner;
import dev.evenfeed.v1.Block;
import dev.evenfeed.v1.Curve;
import dev.evenfeed.v1.Toolpath;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.ToIntBiFunction;

/** What one request may ask for, and how much the server takes on at once. The transport limits a request's bytes. */
@Internal
public record Limits(
        int maxProgramMib,
        int maxProgramLines,
        int maxBlocks,
        int maxControlPoints,
        int maxCoefficients,
        int maxComparedTicks,
        int maxPlannedTicks,
        int maxStoredTicks,
        int maxStoredMib,
        int fitThreads,
        int fitQueue,
        int maxStreamedTicks,
        int maxFitSeconds,
        int maxPlanSeconds,
        int maxStreams,
        int maxWatches,
        int maxCalls,
        int maxQueuedPlans,
        int maxSpoolMib,
        int memoryMib) {
    /** The rest is for the server itself, its streams, and room for the collector to work in. */
    public static final double JOBS_SHARE_OF_HEAP = 0.6;

    public static final String MAX_PROGRAM_MIB = "evenfeed.limits.max-program-mib";
    public static final String MAX_PROGRAM_LINES = "evenfeed.limits.max-program-lines";
    private static final String MAX_BLOCKS = "evenfeed.limits.max-blocks";
    private static final String MAX_CONTROL_POINTS = "evenfeed.limits.max-control-points";
    private static final String MAX_COEFFICIENTS = "evenfeed.limits.max-coefficients";
    private static final String MAX_COMPARED_TICKS = "evenfeed.limits.max-compared-ticks";
    private static final String MAX_PLANNED_TICKS = "evenfeed.limits.max-planned-ticks";
    /** The transport keeps this one. */
    public static final String MAX_REQUEST_SIZE = "evenfeed.limits.max-request-size";

    public static final String MAX_STORED_TICKS = "evenfeed.limits.max-stored-ticks";
    public static final String MAX_STORED_MIB = "evenfeed.limits.max-stored-mib";
    public static final String FIT_THREADS = "evenfeed.limits.fit-threads";
    public static final String FIT_QUEUE = "evenfeed.limits.fit-queue";
    public static final String MAX_STREAMED_TICKS = "evenfeed.limits.max-streamed-ticks";
    public static final String MAX_FIT_SECONDS = "evenfeed.limits.max-fit-seconds";
    public static final String MAX_PLAN_SECONDS = "evenfeed.limits.max-plan-seconds";
    public static final String MAX_STREAMS = "evenfeed.limits.max-streams";
    public static final String MAX_WATCHES = "evenfeed.limits.max-watches";
    static final String MAX_CALLS = "evenfeed.limits.max-calls";
    public static final String MAX_QUEUED_PLANS = "evenfeed.limits.max-queued-plans";
    public static final String MAX_SPOOL_MIB = "evenfeed.limits.max-spool-mib";
    public static final String MEMORY_MIB = "evenfeed.limits.memory-mib";
    public static final List<String> NAMES = List.of(
            MAX_PROGRAM_MIB,
            MAX_PROGRAM_LINES,
            MAX_BLOCKS,
            MAX_CONTROL_POINTS,
            MAX_COEFFICIENTS,
            MAX_COMPARED_TICKS,
            MAX_PLANNED_TICKS,
            MAX_STORED_TICKS,
            MAX_STORED_MIB,
            FIT_THREADS,
            FIT_QUEUE,
            MAX_STREAMED_TICKS,
            MAX_FIT_SECONDS,
            MAX_PLAN_SECONDS,
            MAX_STREAMS,
            MAX_WATCHES,
            MAX_CALLS,
            MAX_QUEUED_PLANS,
            MAX_SPOOL_MIB,
            MEMORY_MIB);

    public static Limits defaults() {
        return of((name, fallback) -> fallback);
    }

    /** Asks {@code settings} for each limit, by its name and with its default. */
    public static Limits of(ToIntBiFunction<String, Integer> settings) {
        int heapMib = (int) Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() >> 20);
        return new Limits(
                read(settings, MAX_PROGRAM_MIB, 1024),
                read(settings, MAX_PROGRAM_LINES, 20_000_000),
                read(settings, MAX_BLOCKS, 1_000_000),
                read(settings, MAX_CONTROL_POINTS, 2_000_000),
                read(settings, MAX_COEFFICIENTS, FitOptions.defaults().maxCoefficientCount()),
                read(settings, MAX_COMPARED_TICKS, 10_000_000),
                read(settings, MAX_PLANNED_TICKS, Math.toIntExact(FeedPlanner.DEFAULT_MAX_TICK_COUNT)),
                read(settings, MAX_STORED_TICKS, 500_000_000),
                read(settings, MAX_STORED_MIB, 1024),
                read(settings, FIT_THREADS, Runtime.getRuntime().availableProcessors()),
                read(settings, FIT_QUEUE, 32),
                read(settings, MAX_STREAMED_TICKS, 1_000_000_000),
                read(settings, MAX_FIT_SECONDS, 600),
                read(settings, MAX_PLAN_SECONDS, 3600),
                read(settings, MAX_STREAMS, Math.min(2000, heapMib / 2)),
                read(settings, MAX_WATCHES, 256),
                read(settings, MAX_CALLS, 256),
                read(settings, MAX_QUEUED_PLANS, 1000),
                read(settings, MAX_SPOOL_MIB, 16384),
                read(settings, MEMORY_MIB, (int) (heapMib * JOBS_SHARE_OF_HEAP)));
    }

    private static int read(ToIntBiFunction<String, Integer> settings, String name, int fallback) {
        int value = settings.applyAsInt(name, fallback);
        requireWithin(name, value, 1, Integer.MAX_VALUE);
        return value;
    }

    /** Refuses a toolpath that is too large, without looking at its numbers. */
    public void check(Toolpath toolpath) {
        check(toolpath.getBlocksCount(), "blocks", maxBlocks, MAX_BLOCKS);
        long controlPoints = 0;
        for (Block block : toolpath.getBlocksList()) {
            Curve curve = block.getCurve();
            if (curve.getDimension() > 0) {
                controlPoints += curve.getControlPointsCount() / curve.getDimension();
            }
        }
        check(controlPoints, "control points", maxControlPoints, MAX_CONTROL_POINTS);
    }

    /** A comparison holds a fit thread while it plays every tick by every method. */
    public void checkComparison(long tickCount) {
        check(tickCount, "ticks to compare at this feed and period", maxComparedTicks, MAX_COMPARED_TICKS);
    }

    public void checkStreamedTicks(long tickCount) {
        check(tickCount, "ticks to stream at this feed and period", maxStreamedTicks, MAX_STREAMED_TICKS);
    }

    /** A condition for {@code Work.cancelledWhen} that also refuses the work once {@code seconds} have passed from now. */
    public static BooleanSupplier timed(BooleanSupplier cancelled, int seconds, String setting) {
        return timed(cancelled, Duration.ZERO, seconds, setting);
    }

    /** Likewise for a job that has {@code spent} some of its time already. */
    public static BooleanSupplier timed(BooleanSupplier cancelled, Duration spent, int seconds, String setting) {
        long endNanos = System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds) - spent.toNanos();
        return () -> {
            if (System.nanoTime() - endNanos > 0) {
                throw new LimitExceededException(
                        "the job takes longer than the limit of " + seconds + " s (" + setting + ")");
            }
            return cancelled.getAsBoolean();
        };
    }

    /** To store a plan, a worker plays every tick of it. */
    public void checkStoredTicks(long tickCount) {
        check(tickCount, "ticks to store at this feed and period", maxStoredTicks, MAX_STORED_TICKS);
    }

    public void checkStoredBytes(long bytesSoFar) {
        if (bytesSoFar > (long) maxStoredMib << 20) {
            throw new LimitExceededException(
                    "the plan's segments pass the limit of " + maxStoredMib + " MiB (" + MAX_STORED_MIB + ")");
        }
    }

    /** A planner's refusal, with the name of the setting if that is the limit which it ran into. */
    public LimitExceededException namingPlannedTicks(LimitExceededException refusal) {
        String limit = "limit of " + maxPlannedTicks + " ticks";
        return new LimitExceededException(
                String.valueOf(refusal.getMessage()).replace(limit, limit + " (" + MAX_PLANNED_TICKS + ")"));
    }

    /** A fit's refusal, likewise. */
    public LimitExceededException namingCoefficients(LimitExceededException refusal) {
        String limit = "limit of " + maxCoefficients + " map coefficients";
        return new LimitExceededException(
                String.valueOf(refusal.getMessage()).replace(limit, limit + " (" + MAX_COEFFICIENTS + ")"));
    }

    /** A reader's refusal, with the name of the setting that it ran into. */
    public String namingSize(String refusal) {
        String blocks = "limit of " + maxBlocks + " blocks";
        String points = "limit of " + maxControlPoints + " control points";
        return refusal.replaceAll("limit of " + maxProgramLines + " (lines|moves)$", "$0 (" + MAX_PROGRAM_LINES + ")")
                .replace(blocks, blocks + " (" + MAX_BLOCKS + ")")
                .replace(points, points + " (" + MAX_CONTROL_POINTS + ")");
    }

    private static void check(long count, String what, int limit, String setting) {
        if (count > limit) {
            throw new LimitExceededException(
                    "the toolpath has " + count + " " + what + "; the limit is " + limit + " (" + setting + ")");
        }
    }

    /** Refuses a setting by its name. */
    public static void requireWithin(String name, long value, long least, long most) {
        if (value < least || value > most) {
            throw new InvalidInputException(name, value + " is out of range; it must be from " + least + " to " + most);
        }
    }
}
