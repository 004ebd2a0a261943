package dev.evenfeed.core.fit;

import dev.evenfeed.core.arclength.ArcLengthTable;
import dev.evenfeed.core.curve.CurvePatches;
import dev.evenfeed.core.curve.NurbsCurve;
import java.util.ArrayList;
import java.util.List;

/**
 * Cuts a curve into pieces: where d2u/ds2 jumps, around stalls, and every so often so that a long curve fits in
 * parallel. What does not move gets no piece, and becomes a jump in the map.
 */
final class PieceSplitter {
    /** How far a stall zone may reach to each side. */
    static final double STALL_REACH_MM = 1e-6;

    /** A minimum of the speed is a stall if the speed grows this much within reach. Gentler ones are fitted. */
    private static final double STALL_SPEED_RATIO = 8;

    /** Grading puts far fewer nodes than this within reach of a stall. */
    private static final int MAX_NODES_IN_REACH = 1024;

    /** A stretch needs this many times (rounding of s) / tolerance of length to be fitted at all. */
    private static final double RESOLUTION_MARGIN = 64;

    /** Nothing shorter is fitted, which keeps the proof clear of underflow. */
    private static final double SHORTEST_MM = 1e-15;

    /** About 700 coefficients at the default tolerance, so that a cut, which costs two, is not felt. */
    private static final int PIECE_NODES = 2048;

    private final ArcLengthTable table;
    private final double tolerance;
    private final List<Piece> pieces = new ArrayList<>();
    private final List<StallZone> stalls = new ArrayList<>();

    PieceSplitter(NurbsCurve curve, ArcLengthTable table, double tolerance) {
        this.table = table;
        this.tolerance = tolerance;
        CurvePatches patches = table.patches();
        int runStart = -1;
        for (int patch = 0; patch < patches.count(); patch++) {
            if (patches.extent(patch) == 0) {
                continue;
            }
            runStart = runStart < 0 ? table.firstNode(patch) : runStart;
            int last = table.lastNode(patch);
            if (patch + 1 == patches.count() || patches.extent(patch + 1) == 0 || breaksAfter(curve, last)) {
                splitRun(runStart, last);
                runStart = -1;
            }
        }
    }

    List<Piece> pieces() {
        return pieces;
    }

    List<StallZone> stalls() {
        return stalls;
    }

    private boolean breaksAfter(NurbsCurve curve, int node) {
        int continuity = curve.continuityAt(table.parameter(node));
        return continuity < 2 && Joint.between(table, node, node + 1) != Joint.SMOOTH;
    }

    private void splitRun(int first, int last) {
        int done = first;
        for (int node = first; node <= last; node++) {
            double speed = table.speed(node);
            if ((node > first && table.speed(node - 1) < speed) || (node < last && table.speed(node + 1) < speed)) {
                continue;
            }
            int from = reach(node, first);
            int to = reach(node, last);
            if (table.distance(to) > table.distance(done) && fastest(from, to) > STALL_SPEED_RATIO * speed) {
                from = Math.max(from, done);
                addSmooth(done, from);
                addStall(from, Math.max(from, node), to);
                done = to;
            }
        }
        addSmooth(done, last);
    }

    /** The furthest node toward {@code limit} that is within reach of {@code node}. */
    private int reach(int node, int limit) {
        int step = Integer.signum(limit - node);
        int at = node;
        while (at != limit
                && Math.abs(at - node) < MAX_NODES_IN_REACH
                && Math.abs(table.distance(at + step) - table.distance(node)) <= STALL_REACH_MM) {
            at += step;
        }
        return at;
    }

    private double fastest(int from, int to) {
        double fastest = 0;
        for (int node = from; node <= to; node++) {
            fastest = Math.max(fastest, table.speed(node));
        }
        return fastest;
    }

    private void addSmooth(int first, int last) {
        double length = table.distance(last) - table.distance(first);
        double resolved = Math.max(SHORTEST_MM, RESOLUTION_MARGIN * Math.ulp(table.distance(last)) / tolerance);
        if (length < Math.min(STALL_REACH_MM, resolved)) {
            // To the precision of s this stretch stands still.
            addStall(first, first, last);
            return;
        }
        int count = Math.max(1, (last - first) / PIECE_NODES);
        int from = first;
        for (int cut = 1; cut < count; cut++) {
            int to = fastestNear(first + (int) ((long) (last - first) * cut / count));
            pieces.add(new Piece(from, to, false));
            from = to;
        }
        pieces.add(new Piece(from, last, false));
    }

    /** Where the curve is fast the map is gentle, and pinning it there costs least. */
    private int fastestNear(int node) {
        int best = node;
        for (int other = node - PIECE_NODES / 16; other < node + PIECE_NODES / 16; other++) {
            best = table.speed(other) > table.speed(best) ? other : best;
        }
        return best;
    }

    private void addStall(int first, int middle, int last) {
        if (table.distance(first) < table.distance(middle)) {
            pieces.add(new Piece(first, middle, true));
        }
        if (table.distance(middle) < table.distance(last)) {
            pieces.add(new Piece(middle, last, true));
        }
        double from = table.distance(first);
        double to = table.distance(last);
        if (from == to) {
            return;
        }
        int previous = stalls.size() - 1;
        if (previous >= 0
                && stalls.get(previous).toMm() == from
                && to - stalls.get(previous).fromMm() <= 2 * STALL_REACH_MM) {
            from = stalls.remove(previous).fromMm();
        }
        stalls.add(new StallZone(from, to));
    }
}
