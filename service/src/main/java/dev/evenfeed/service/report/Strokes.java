package dev.evenfeed.service.report;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;

/** Thins a polyline of any length as it comes, by Douglas and Peucker's rule, with a tolerance that grows as it must. */
final class Strokes {
    private static final double FINEST_MM = 1e-4;
    private static final int POINTS_AT_ONCE = 4096;

    /** A coarser path, against its own size, no longer looks like itself. */
    private static final double COARSEST_SHARE = 1.0 / 1000;

    private record Vertex(PathPoint point, boolean stays) {}

    private final int mostPoints;
    private final List<Vertex> kept = new ArrayList<>();
    private double toleranceMm = FINEST_MM;
    private int thinned;
    private boolean tooDense;

    Strokes(int mostPoints) {
        this.mostPoints = mostPoints;
    }

    void add(PathPoint point, boolean stays) {
        if (!tooDense) {
            kept.add(new Vertex(point, stays));
            if (kept.size() - thinned >= POINTS_AT_ONCE) {
                thin(2 * mostPoints);
            }
        }
    }

    /** Makes the last point one that stays. */
    void keepLast() {
        if (!kept.isEmpty()) {
            kept.set(kept.size() - 1, new Vertex(kept.get(kept.size() - 1).point, true));
        }
    }

    /** None if they would be too many to show the path. */
    List<PathPoint> finish() {
        thin(mostPoints);
        return kept.stream().map(Vertex::point).toList();
    }

    /** No point that was added is further from the strokes. */
    double errorMm() {
        return 2 * toleranceMm;
    }

    private void thin(int most) {
        thinFrom(thinned);
        while (kept.size() > most) {
            toleranceMm *= 2;
            if (toleranceMm > COARSEST_SHARE * sizeMm()) {
                tooDense = true;
                kept.clear();
            }
            thinFrom(0);
        }
        thinned = Math.max(0, kept.size() - 1);
    }

    private double sizeMm() {
        PathPoint first = kept.get(0).point;
        return 2
                * kept.stream()
                        .mapToDouble(vertex -> vertex.point.distanceMm(first, first))
                        .max()
                        .orElseThrow();
    }

    private void thinFrom(int first) {
        List<Vertex> tail = kept.subList(first, kept.size());
        BitSet keeps = new BitSet();
        Deque<int[]> open = new ArrayDeque<>();
        for (int index = 0, from = 0; index < tail.size(); index++) {
            if (index == 0 || index == tail.size() - 1 || tail.get(index).stays) {
                keeps.set(index);
                open.push(new int[] {from, index});
                from = index;
            }
        }
        while (!open.isEmpty()) {
            int[] ends = open.pop();
            int farthest = -1;
            double farthestMm = toleranceMm;
            for (int index = ends[0] + 1; index < ends[1]; index++) {
                double distanceMm = tail.get(index).point.distanceMm(tail.get(ends[0]).point, tail.get(ends[1]).point);
                if (distanceMm > farthestMm) {
                    farthest = index;
                    farthestMm = distanceMm;
                }
            }
            if (farthest >= 0) {
                keeps.set(farthest);
                open.push(new int[] {ends[0], farthest});
                open.push(new int[] {farthest, ends[1]});
            }
        }
        List<Vertex> left = keeps.stream().mapToObj(tail::get).toList();
        tail.clear();
        kept.addAll(left);
    }
}
