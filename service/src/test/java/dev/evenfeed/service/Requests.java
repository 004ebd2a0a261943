package dev.evenfeed.service;

import com.google.common.primitives.Doubles;
import dev.evenfeed.v1.Block;
import dev.evenfeed.v1.ConstantFeed;
import dev.evenfeed.v1.Curve;
import dev.evenfeed.v1.DistanceTable;
import dev.evenfeed.v1.Feed;
import dev.evenfeed.v1.FitToolpathRequest;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.ProgrammedFeed;
import dev.evenfeed.v1.StreamPointsRequest;
import dev.evenfeed.v1.TimeTable;
import java.util.Collections;
import java.util.List;

/** Shapes whose lengths are known, and requests around them. */
final class Requests {
    private Requests() {}

    static List<Double> list(double... values) {
        return Doubles.asList(values);
    }

    /** The ellipse of seven control points, around the origin and starting at (a, 0). */
    static Curve.Builder ellipse(double a, double b) {
        return Curve.newBuilder()
                .setDegree(2)
                .setDimension(2)
                .addAllKnots(list(0, 0, 0, 0.25, 0.5, 0.5, 0.75, 1, 1, 1))
                .addAllControlPoints(list(a, 0, a, b, -a, b, -a, 0, -a, -b, a, -b, a, 0))
                .addAllWeights(list(1, 0.5, 0.5, 1, 0.5, 0.5, 1));
    }

    static Curve.Builder circle(double radius) {
        return ellipse(radius, radius);
    }

    static Curve.Builder line(double fromX, double toX) {
        return Curve.newBuilder()
                .setDegree(1)
                .setDimension(2)
                .addAllKnots(list(0, 0, 1, 1))
                .addAllControlPoints(list(fromX, 0, toX, 0));
    }

    static Job.Builder job(Curve.Builder... curves) {
        Job.Builder job = Job.newBuilder();
        for (Curve.Builder curve : curves) {
            job.getToolpathBuilder().addBlocks(Block.newBuilder().setCurve(curve));
        }
        return job;
    }

    static Job.Builder repeated(Curve.Builder curve, int count) {
        return job(Collections.nCopies(count, curve).toArray(Curve.Builder[]::new));
    }

    static FitToolpathRequest fit(Job.Builder job) {
        return FitToolpathRequest.newBuilder().setJob(job).build();
    }

    static StreamPointsRequest.Builder stream(Job.Builder job, Feed feed) {
        return StreamPointsRequest.newBuilder().setJob(job).setFeed(feed);
    }

    /** Over 600 million points: no test reads it to its end. */
    static StreamPointsRequest endlessStream() {
        return stream(job(circle(10)), constant(0.1)).setPeriodS(1e-6).build();
    }

    static Feed constant(double mmPerS) {
        return Feed.newBuilder()
                .setConstant(ConstantFeed.newBuilder().setFeedMmPerS(mmPerS))
                .build();
    }

    static Feed programmed() {
        return Feed.newBuilder()
                .setProgrammed(ProgrammedFeed.getDefaultInstance())
                .build();
    }

    static Feed programmed(double rapidMmPerS) {
        return Feed.newBuilder()
                .setProgrammed(ProgrammedFeed.newBuilder().setRapidFeedMmPerS(rapidMmPerS))
                .build();
    }

    static Feed overDistance(List<Double> distances, List<Double> feeds) {
        return Feed.newBuilder()
                .setDistanceTable(
                        DistanceTable.newBuilder().addAllDistancesMm(distances).addAllFeedsMmPerS(feeds))
                .build();
    }

    static Feed overTime(List<Double> times, List<Double> feeds) {
        return Feed.newBuilder()
                .setTimeTable(TimeTable.newBuilder().addAllTimesS(times).addAllFeedsMmPerS(feeds))
                .build();
    }
}
