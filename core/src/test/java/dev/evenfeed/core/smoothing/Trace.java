package dev.evenfeed.core.smoothing;

import dev.evenfeed.core.Reference;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.curve.Toolpath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** A toolpath as many points in x, y and z. It measures distances with none of the smoother's code or parameters. */
public record Trace(List<double[]> points) {
    public static Trace of(Toolpath toolpath, int samplesPerSpan) {
        List<double[]> points = new ArrayList<>();
        for (Block block : toolpath.blocks()) {
            NurbsCurve curve = block.curve();
            Reference reference = new Reference(curve);
            double[] breaks = Arrays.stream(curve.knots(), curve.degree(), curve.controlPointCount() + 1)
                    .distinct()
                    .toArray();
            int samples = curve.degree() == 1 ? 1 : samplesPerSpan;
            points.add(reference.point(breaks[0]));
            for (int span = 0; span + 1 < breaks.length; span++) {
                for (int sample = 1; sample <= samples; sample++) {
                    double share = (double) sample / samples;
                    points.add(reference.point(
                            sample == samples
                                    ? breaks[span + 1]
                                    : breaks[span] + share * (breaks[span + 1] - breaks[span])));
                }
            }
        }
        return new Trace(points);
    }

    /** Without the ends, where two traces may have been cut off differently. */
    Trace inner() {
        return new Trace(points.subList(50, points.size() - 50));
    }

    Trace reversed() {
        List<double[]> backward = new ArrayList<>(points);
        Collections.reverse(backward);
        return new Trace(backward);
    }

    /** Whether each trace can be walked to its end, never backward, within a distance of the other's points. */
    public boolean isNear(Trace other, double distance) {
        return follows(other, distance) && other.follows(this, distance);
    }

    /** Takes for each point the earliest place on the line that is near enough and not before the last. */
    boolean follows(Trace line, double distance) {
        int piece = 0;
        double place = 0;
        for (double[] point : points) {
            for (; ; piece++, place = 0) {
                if (piece + 1 == line.points.size()) {
                    return false;
                }
                double[] from = line.points.get(piece);
                double[] to = line.points.get(piece + 1);
                double length = Reference.distance(from, to);
                double along = 0;
                for (int axis = 0; axis < 3 && length > 0; axis++) {
                    along += (point[axis] - from[axis]) * (to[axis] - from[axis]) / length;
                }
                double spare = distance * distance;
                for (int axis = 0; axis < 3; axis++) {
                    double foot = length > 0 ? along * (to[axis] - from[axis]) / length : 0;
                    spare -= Math.pow(point[axis] - from[axis] - foot, 2);
                }
                double earliest = Math.max(place, along - Math.sqrt(spare));
                if (earliest <= Math.min(length, along + Math.sqrt(spare))) {
                    place = earliest;
                    break;
                }
            }
        }
        return true;
    }
}
