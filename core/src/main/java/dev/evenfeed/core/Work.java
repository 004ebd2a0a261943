package dev.evenfeed.core;

import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/** How a long computation runs: on which threads, until when, and who hears of its progress. Never what it yields. */
public final class Work {
    private static final Work SERIAL = new Work(Runnable::run, 1, () -> false, fraction -> {}, bytes -> {});

    private final Executor helpers;
    private final int parallelism;
    private final BooleanSupplier cancelled;
    private final DoubleConsumer progress;
    private final LongConsumer memory;

    private Work(
            Executor helpers,
            int parallelism,
            BooleanSupplier cancelled,
            DoubleConsumer progress,
            LongConsumer memory) {
        this.helpers = helpers;
        this.parallelism = parallelism;
        this.cancelled = cancelled;
        this.progress = progress;
        this.memory = memory;
    }

    /** Everything runs on the calling thread. */
    public static Work serial() {
        return SERIAL;
    }

    /**
     * The calling thread works, joined by up to {@code parallelism - 1} tasks on {@code helpers}. It never waits for a
     * task that has not started, so a busy or full executor only costs speed.
     */
    public static Work on(Executor helpers, int parallelism) {
        if (parallelism < 1) {
            throw new InvalidInputException("parallelism", parallelism + " is below 1");
        }
        return new Work(helpers, parallelism, SERIAL.cancelled, SERIAL.progress, SERIAL.memory);
    }

    /** The work ends with a {@link CancellationException} soon after {@code condition} holds. */
    public Work cancelledWhen(BooleanSupplier condition) {
        return new Work(helpers, parallelism, condition, progress, memory);
    }

    /** {@code fractionDone} hears values that rise from 0 to 1, from any of the working threads. */
    public Work reportingTo(DoubleConsumer fractionDone) {
        return new Work(helpers, parallelism, cancelled, fractionDone, memory);
    }

    /** {@code budget} hears estimates of the bytes that the work takes, or gives back if negative. It may throw. */
    @Internal
    public Work reservingFrom(LongConsumer budget) {
        return new Work(helpers, parallelism, cancelled, progress, budget);
    }

    @Internal
    public void reserve(long bytes) {
        memory.accept(bytes);
    }

    /** Runs a step, and then gives back all that it has reserved. */
    @Internal
    public <T> T lending(Function<Work, T> step) {
        AtomicLong lent = new AtomicLong();
        try {
            return step.apply(reservingFrom(bytes -> {
                memory.accept(bytes);
                lent.addAndGet(bytes);
            }));
        } finally {
            memory.accept(-lent.get());
        }
    }

    /** The same work, whose progress from 0 to 1 is this one's between two fractions. */
    @Internal
    public Work over(double from, double to) {
        return reportingTo(fraction -> report(from + (to - from) * fraction));
    }

    /** The same work on the calling thread alone, for the inside of a parallel loop. */
    @Internal
    public Work alone() {
        return new Work(SERIAL.helpers, 1, cancelled, progress, memory);
    }

    @Internal
    public void checkCancelled() {
        if (cancelled.getAsBoolean()) {
            throw new CancellationException("the work was cancelled");
        }
    }

    @Internal
    public void report(double fractionDone) {
        progress.accept(fractionDone);
    }

    /** Offers a step to the helpers, and goes on. */
    @Internal
    public <T> Errand<T> start(Supplier<T> step) {
        FutureTask<T> task = new FutureTask<>(step::get);
        try {
            if (parallelism > 1) {
                helpers.execute(task);
            }
        } catch (RejectedExecutionException full) {
            // Whoever needs the result runs the step.
        }
        return new Errand<>(task);
    }

    /** Runs {@code step} for each index below {@code count}. Of several failures, that of the lowest index is thrown. */
    @Internal
    public void forEach(int count, IntConsumer step) {
        if (parallelism == 1 || count < 2) {
            for (int index = 0; index < count; index++) {
                checkCancelled();
                step.accept(index);
            }
            return;
        }
        SharedLoop loop = new SharedLoop(count, parallelism, index -> {
            checkCancelled();
            step.accept(index);
        });
        try {
            for (int helper = 1; helper < Math.min(parallelism, count); helper++) {
                helpers.execute(loop::work);
            }
        } catch (RejectedExecutionException full) {
            // The calling thread does what the missing helpers would have done.
        }
        loop.work();
        loop.finish();
    }
}
