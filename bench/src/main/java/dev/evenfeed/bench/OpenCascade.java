package dev.evenfeed.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.evenfeed.core.curve.NurbsCurve;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.util.ListStatistics;

/** The median time of {@code Approx_CurvilinearParameter} on a curve, and the fluctuation that it leaves. */
record OpenCascade(double nanos, double fluctuation) {
    private static final int SECONDS_PER_RUN = 3;

    /** Runs occt_refit.cpp, which bench/run builds where the library is installed. */
    static OpenCascade refit(NurbsCurve curve, int runs) {
        Path program = Path.of(System.getProperty("evenfeed.bench.occt", ""));
        if (!Files.isRegularFile(program)) {
            throw new NotMeasuredException("it needs Open CASCADE and a C++ compiler; see docs/benchmarks.md");
        }
        try {
            Process process = new ProcessBuilder(program.toString(), String.valueOf(runs)).start();
            try {
                write(curve, process);
                return read(process, runs * SECONDS_PER_RUN);
            } finally {
                process.destroyForcibly();
            }
        } catch (IOException e) {
            throw new NotMeasuredException("Open CASCADE did not run: " + e.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted", e);
        }
    }

    private static void write(NurbsCurve curve, Process process) throws IOException {
        try (Writer input = process.outputWriter(UTF_8)) {
            input.write(curve.degree() + " " + curve.controlPointCount());
            for (double[] values : List.of(curve.knots(), curve.coordinates(), curve.weights())) {
                for (double value : values) {
                    input.write(" " + value);
                }
            }
        }
    }

    private static OpenCascade read(Process process, int seconds) throws IOException, InterruptedException {
        if (!process.waitFor(seconds, TimeUnit.SECONDS)) {
            throw new NotMeasuredException("Open CASCADE gave no answer in " + seconds + " s");
        }
        if (process.exitValue() != 0) {
            throw new NotMeasuredException("Open CASCADE failed: "
                    + new String(process.getErrorStream().readAllBytes(), UTF_8).strip());
        }
        String line = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
        double[] numbers = Arrays.stream(line.split(" ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
        ListStatistics times = new ListStatistics(Arrays.copyOfRange(numbers, 1, numbers.length));
        return new OpenCascade(Harness.median(times), numbers[0]);
    }
}
