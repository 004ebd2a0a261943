package example;

import dev.evenfeed.api.EvenfeedClient;
import dev.evenfeed.v1.Block;
import dev.evenfeed.v1.Curve;
import dev.evenfeed.v1.FitToolpathRequest;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.Toolpath;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** Has the server at {@code HOST:PORT} fit a quarter circle of radius 10 mm, and prints its length. */
public final class QuarterCircle {
    private QuarterCircle() {}

    public static void main(String[] arguments) {
        Curve arc = Curve.newBuilder()
                .setDegree(2)
                .addAllKnots(List.of(0.0, 0.0, 0.0, 1.0, 1.0, 1.0))
                .setDimension(2)
                .addAllControlPoints(List.of(10.0, 0.0, 10.0, 10.0, 0.0, 10.0))
                .addAllWeights(List.of(1.0, Math.sqrt(0.5), 1.0))
                .build();
        Toolpath toolpath =
                Toolpath.newBuilder().addBlocks(Block.newBuilder().setCurve(arc)).build();
        FitToolpathRequest request = FitToolpathRequest.newBuilder()
                .setJob(Job.newBuilder().setToolpath(toolpath))
                .build();

        try (EvenfeedClient client = EvenfeedClient.forTarget(arguments[0])) {
            var fit = client.withTimeout(Duration.ofMinutes(1)).fitToolpath(request);
            System.out.printf(Locale.ROOT, "%.6f mm%n", fit.getReport().getLengthMm());
        }
    }
}
