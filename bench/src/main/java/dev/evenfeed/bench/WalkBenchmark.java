package dev.evenfeed.bench;

import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.fit.FittedToolpath;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.openjdk.jmh.annotations.*;

/** Fitting a generated toolpath of a chosen size. */
@State(Scope.Thread)
public class WalkBenchmark {
    @Param("1")
    public int blocks;

    @Param("10000")
    public int pointsPerBlock;

    private final ExecutorService helper = Executors.newSingleThreadExecutor();
    private Toolpath toolpath;

    @Setup
    public void generate() {
        toolpath = Inputs.walk(blocks, pointsPerBlock);
    }

    @TearDown
    public void stop() {
        helper.shutdownNow();
    }

    @Benchmark
    public FittedToolpath oneThread() {
        return Inputs.fit(toolpath, Work.serial());
    }

    @Benchmark
    public FittedToolpath twoThreads() {
        return Inputs.fit(toolpath, Work.on(helper, 2));
    }
}
