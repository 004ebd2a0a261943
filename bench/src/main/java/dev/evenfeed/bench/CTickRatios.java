package dev.evenfeed.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.SegmentCutter;
import dev.evenfeed.core.playback.Version1;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What a tick of the live C player costs, beside the mean tick of the C player of version 1. */
final class CTickRatios {
    /** In the order in which c_ticks.c prints them, after the time that they are compared with. */
    private static final List<String> NAMES =
            List.of("c_steady_mean", "c_steady_worst", "c_changing_mean", "c_changing_worst");

    /** By curve, since one run gives all. */
    private static final Map<Path, double[]> NANOS = new HashMap<>();

    static final List<Ratio> ALL = IntStream.range(0, NAMES.size())
            .mapToObj(i -> Ratio.perCurve(NAMES.get(i), Target.NONE, (harness, file) -> {
                        double[] nanos = NANOS.computeIfAbsent(file, CTickRatios::measure);
                        return Result.of(nanos[i + 1], nanos[0], "ns per tick");
                    })
                    .tooSlowForQuickRun())
            .toList();

    private CTickRatios() {}

    /** Runs c_ticks.c, which bench/run builds where there is a compiler. */
    private static double[] measure(Path file) {
        Path program = Path.of(System.getProperty("evenfeed.bench.c", ""));
        if (!Files.isRegularFile(program)) {
            throw new NotMeasuredException("it needs a C compiler");
        }
        List<Segment> pages = LivePlans.pages(Inputs.read(file));
        try {
            Process process = new ProcessBuilder(program.toString())
                    .redirectErrorStream(true)
                    .start();
            try (OutputStream input = process.getOutputStream()) {
                for (var cuts = SegmentCutter.bySize(pages.iterator(), 0, 0, LivePlans.SEGMENT_BYTES);
                        cuts.hasNext(); ) {
                    input.write(cuts.next().bytes());
                }
                for (Segment page : pages) {
                    input.write(Version1.join(Version1.units(page)).toBytes());
                }
            }
            String line = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
            if (process.waitFor() != 0) {
                throw new NotMeasuredException(line);
            }
            return Arrays.stream(line.split(" ", -1))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
        } catch (IOException e) {
            throw new NotMeasuredException("the C player did not run: " + e.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted", e);
        }
    }
}
