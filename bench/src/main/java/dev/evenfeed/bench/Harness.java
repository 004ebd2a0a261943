package dev.evenfeed.bench;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.ListStatistics;
import org.openjdk.jmh.util.Statistics;

/** Runs JMH for as long as the kind of run allows. All times are nanoseconds for one call of a benchmark method. */
final class Harness {
    /** Short, so that some iterations escape the machine's other work. */
    private static final TimeValue KERNEL_ITERATION = TimeValue.milliseconds(5);

    /** A full run warms up this many times longer than a quick one. */
    private static final int FULL_WARM_UP = 5;

    private final boolean quick;
    private final Map<List<Case>, Map<Case, Double>> kernels = new HashMap<>();

    /** A benchmark method, with values for its class's {@code @Param} fields. */
    record Case(Class<?> type, String method, Map<String, String> parameters) {}

    record Pair(double firstNanos, double secondNanos) {}

    Harness(boolean quick) {
        this.quick = quick;
    }

    /** How often a long operation is timed. */
    int rounds() {
        return quick ? 3 : 9;
    }

    /**
     * Times tight loops in JVMs of their own, where no other loop shapes their compiled code. They take turns, so that a
     * busy spell of the machine touches all. Each result is the loop's fastest iteration: such a loop makes no garbage,
     * so only outside work can slow it.
     */
    Map<Case, Double> kernels(List<Case> loops) {
        return kernels.computeIfAbsent(loops, unused -> {
            Map<Case, Double> fastest = new HashMap<>();
            for (int turn = 0; turn < (quick ? 2 : 8); turn++) {
                for (Case loop : loops) {
                    RunResult result = run(options(loop)
                            .forks(1)
                            .warmupIterations(quick ? 60 : 120)
                            .warmupTime(KERNEL_ITERATION)
                            .measurementIterations(quick ? 70 : 120)
                            .measurementTime(KERNEL_ITERATION));
                    fastest.merge(
                            loop, result.getPrimaryResult().getStatistics().getMin(), Math::min);
                }
            }
            return fastest;
        });
    }

    /** Runs a long operation in this JVM until it is compiled; in a quick run, for {@code millis}. */
    void warmUp(Case operation, int millis) {
        here(operation, quick ? millis : millis * FULL_WARM_UP);
    }

    /** The median time of a long operation in this JVM, garbage collection included. */
    double time(Case operation) {
        ListStatistics times = new ListStatistics();
        for (int round = 0; round < rounds(); round++) {
            times.addValue(round(operation));
        }
        return median(times);
    }

    /** As {@link #time}, for two operations in turns, so that a drift of the machine's speed touches both. */
    Pair alternate(Case first, Case second) {
        ListStatistics firstTimes = new ListStatistics();
        ListStatistics secondTimes = new ListStatistics();
        for (int round = 0; round < rounds(); round++) {
            firstTimes.addValue(round(first));
            secondTimes.addValue(round(second));
        }
        return new Pair(median(firstTimes), median(secondTimes));
    }

    static double median(Statistics values) {
        return values.getPercentile(50);
    }

    private double round(Case operation) {
        return here(operation, quick ? 150 : 600);
    }

    private static double here(Case operation, int millis) {
        return run(options(operation)
                        .forks(0)
                        .warmupIterations(0)
                        .measurementIterations(1)
                        .measurementTime(TimeValue.milliseconds(millis)))
                .getPrimaryResult()
                .getScore();
    }

    private static ChainedOptionsBuilder options(Case subject) {
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(Pattern.quote(subject.type().getName() + "." + subject.method()) + "$")
                .mode(Mode.AverageTime)
                .timeUnit(NANOSECONDS)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        subject.parameters().forEach(options::param);
        return options;
    }

    private static RunResult run(ChainedOptionsBuilder options) {
        try {
            return new Runner(options.build()).runSingle();
        } catch (RunnerException e) {
            throw new IllegalStateException(e.getMessage(), e);
        }
    }
}
