package dev.evenfeed.bench;

import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.fit.FittedToolpath;
import java.nio.file.Path;
import org.openjdk.jmh.annotations.*;

/** Sampling, fitting and proving a file's toolpath at 0.05 %, on one thread. */
@State(Scope.Thread)
public class FitBenchmark {
    @Param("examples/maple-leaf.json")
    public String file = "";

    private Toolpath toolpath;

    @Setup
    public void read() {
        toolpath = Inputs.read(Path.of(file));
    }

    @Benchmark
    public FittedToolpath fit() {
        return Inputs.fit(toolpath, Work.serial());
    }
}
