package dev.evenfeed.service.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The cuts of a path that is too dense for strokes, summed in cubes that grow as they must. */
final class Cloud {
    private static final double FINEST_MM = 0.01;

    /** Doubling the cubes leaves a quarter of those of a surface, so more are held than shown. */
    private static final int HELD_OVER_SHOWN = 4;

    private static final double LAST_GROWTH = 1.1;
    private static final long SCATTER = 0x9E3779B97F4A7C15L;

    private record Place(long x, long y, long z) {
        /** A record's own hash would give neighbouring cubes the same values. */
        @Override
        public int hashCode() {
            return Long.hashCode(((x * SCATTER + y) * SCATTER + z) * SCATTER);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Place that && x == that.x && y == that.y && z == that.z;
        }
    }

    /** Its sums are weighted by time. */
    private static final class Cube {
        double x;
        double y;
        double z;
        double cutS;
        double measure;
        final int block;
        final int line;

        Cube(PathPoint first) {
            block = first.block();
            line = first.line();
        }

        PathPoint centre() {
            return new PathPoint(x / cutS, y / cutS, z / cutS, cutS, measure, block, line);
        }
    }

    private final int mostPoints;
    private Map<Place, Cube> cubes = new LinkedHashMap<>();
    private double sideMm = FINEST_MM;

    Cloud(int mostPoints) {
        this.mostPoints = mostPoints;
    }

    /** The point has only its own time, which is above 0. */
    void add(PathPoint point) {
        put(point);
        while (cubes.size() > HELD_OVER_SHOWN * mostPoints) {
            regroup(centres(), 2 * sideMm);
        }
    }

    /** Each has its cube's own sums. */
    List<PathPoint> finish() {
        List<PathPoint> fine = centres();
        while (cubes.size() > mostPoints) {
            regroup(fine, LAST_GROWTH * sideMm);
        }
        return centres();
    }

    double sideMm() {
        return sideMm;
    }

    private List<PathPoint> centres() {
        return cubes.values().stream().map(Cube::centre).toList();
    }

    private void regroup(List<PathPoint> points, double newSideMm) {
        cubes = new LinkedHashMap<>();
        sideMm = newSideMm;
        points.forEach(this::put);
    }

    private void put(PathPoint point) {
        Cube cube = cubes.computeIfAbsent(
                new Place(cell(point.x()), cell(point.y()), cell(point.z())), place -> new Cube(point));
        cube.x += point.cutS() * point.x();
        cube.y += point.cutS() * point.y();
        cube.z += point.cutS() * point.z();
        cube.cutS += point.cutS();
        cube.measure += point.measure();
    }

    private long cell(double mm) {
        return (long) Math.floor(mm / sideMm);
    }
}
