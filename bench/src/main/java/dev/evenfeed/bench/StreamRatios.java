package dev.evenfeed.bench;

import dev.evenfeed.bench.Harness.Case;
import dev.evenfeed.bench.Harness.Pair;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** How much of the transport's rate {@code StreamPoints} reaches. */
final class StreamRatios {
    static final List<Ratio> ALL =
            List.of(Ratio.perCurve("stream_vs_ready_made", Target.atLeast(0.6), StreamRatios::againstReplay)
                    .tooSlowForQuickRun());

    private StreamRatios() {}

    private static Result againstReplay(Harness harness, Path file) {
        Map<String, String> parameters = Map.of("file", file.toString());
        Case computed = new Case(StreamBenchmark.class, "computed", parameters);
        Case readyMade = new Case(StreamBenchmark.class, "readyMade", parameters);
        harness.warmUp(computed, 3000);
        harness.warmUp(readyMade, 1000);
        Pair times = harness.alternate(computed, readyMade);
        return Result.of(rate(times.firstNanos()), rate(times.secondNanos()), "million points/s");
    }

    private static double rate(double nanos) {
        return 1e3 * StreamBenchmark.POINTS / nanos;
    }
}
