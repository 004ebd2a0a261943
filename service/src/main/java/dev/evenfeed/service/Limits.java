package dev.evenfeed.service;

import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.core.fit.FitOptions;
import dev.evenfeed.core.planning.FeedPlanner;
import dev.evenfeed.v1.Block;
import dev.evenfeed.v1.Curve;
import dev.evenfeed.v1.Toolpath;
import java.util.List;
import java.util.function.ToIntBiFunction;

/** What one request may ask for, and how many fits may run and wait. The transport limits a request's bytes. */
record Limits(
        int maxBlocks,
        int maxControlPoints,
        int maxCoefficients,
        int maxComparedTicks,
        int maxPlannedTicks,
        int maxStoredTicks,
        int maxStoredMib,
        int fitThreads,
        int fitQueue) {
    private static final String MAX_BLOCKS = "evenfeed.limits.max-blocks";
    private static final String MAX_CONTROL_POINTS = "evenfeed.limits.max-control-points";
    private static final String MAX_COEFFICIENTS = "evenfeed.limits.max-coefficients";
    private static final String MAX_COMPARED_TICKS = "evenfeed.limits.max-compared-ticks";
    private static final String MAX_PLANNED_TICKS = "evenfeed.limits.max-planned-ticks";
    static final String MAX_STORED_TICKS = "evenfeed.limits.max-stored-ticks";
    static final String MAX_STORED_MIB = "evenfeed.limits.max-stored-mib";
    static final String FIT_THREADS = "evenfeed.limits.fit-threads";
    static final String FIT_QUEUE = "evenfeed.limits.fit-queue";
    static final List<String> NAMES = List.of(
            MAX_BLOCKS,
            MAX_CONTROL_POINTS,
            MAX_COEFFICIENTS,
            MAX_COMPARED_TICKS,
            MAX_PLANNED_TICKS,
            MAX_STORED_TICKS,
            MAX_STORED_MIB,
            FIT_THREADS,
            FIT_QUEUE);

    static Limits defaults() {
        return of((name, fallback) -> fallback);
    }

    /** Asks {@code settings} for each limit, by its name and with its default. */
    static Limits of(ToIntBiFunction<String, Integer> settings) {
        return new Limits(
                read(settings, MAX_BLOCKS, 1_000_000),
                read(settings, MAX_CONTROL_POINTS, 2_000_000),
                read(settings, MAX_COEFFICIENTS, FitOptions.defaults().maxCoefficientCount()),
                read(settings, MAX_COMPARED_TICKS, 10_000_000),
                read(settings, MAX_PLANNED_TICKS, Math.toIntExact(FeedPlanner.DEFAULT_MAX_TICK_COUNT)),
                read(settings, MAX_STORED_TICKS, 500_000_000),
                read(settings, MAX_STORED_MIB, 1024),
                read(settings, FIT_THREADS, Runtime.getRuntime().availableProcessors()),
                read(settings, FIT_QUEUE, 32));
    }

    private static int read(ToIntBiFunction<String, Integer> settings, String name, int fallback) {
        int value = settings.applyAsInt(name, fallback);
        Settings.requireWithin(name, value, 1, Integer.MAX_VALUE);
        return value;
    }

    /** Refuses a toolpath that is too large, without looking at its numbers. */
    void check(Toolpath toolpath) {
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
    void checkComparison(long tickCount) {
        check(tickCount, "ticks to compare at this feed and period", maxComparedTicks, MAX_COMPARED_TICKS);
    }

    /** To store a plan, a worker plays every tick of it. */
    void checkStoredTicks(long tickCount) {
        check(tickCount, "ticks to store at this feed and period", maxStoredTicks, MAX_STORED_TICKS);
    }

    void checkStoredBytes(long bytesSoFar) {
        if (bytesSoFar > (long) maxStoredMib << 20) {
            throw new LimitExceededException(
                    "the plan's segments pass the limit of " + maxStoredMib + " MiB (" + MAX_STORED_MIB + ")");
        }
    }

    /** A planner's refusal, with the name of the setting if that is the limit which it ran into. */
    LimitExceededException namingPlannedTicks(LimitExceededException refusal) {
        String limit = "limit of " + maxPlannedTicks + " ticks";
        return new LimitExceededException(
                String.valueOf(refusal.getMessage()).replace(limit, limit + " (" + MAX_PLANNED_TICKS + ")"));
    }

    /** A reader's refusal, with the name of the setting that it ran into. */
    String namingSize(String refusal) {
        String blocks = "limit of " + maxBlocks + " blocks";
        String points = "limit of " + maxControlPoints + " control points";
        return refusal.replace(blocks, blocks + " (" + MAX_BLOCKS + ")")
                .replace(points, points + " (" + MAX_CONTROL_POINTS + ")");
    }

    private static void check(long count, String what, int limit, String setting) {
        if (count > limit) {
            throw new LimitExceededException(
                    "the toolpath has " + count + " " + what + "; the limit is " + limit + " (" + setting + ")");
        }
    }
}
