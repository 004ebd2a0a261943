package dev.evenfeed.core.fit;

import static dev.evenfeed.core.Numbers.rounded;
import static dev.evenfeed.core.fit.ParameterMap.DEGREE;

import dev.evenfeed.core.Work;
import dev.evenfeed.core.arclength.ArcLengthTable;
import dev.evenfeed.core.curve.NurbsCurve;
import java.util.List;

/** Holds a stored map to everything that a fresh one promises. */
final class StoredMapCheck {
    private static final double LENGTH_ACCURACY = 1e-9;

    /** Far above the rounding of a joint's parameter, as a share of the span beside it. */
    private static final double AT_KNOT = 1e-6;

    private static final double WIDEST_ZONE_MM = 2.002 * PieceSplitter.STALL_REACH_MM;

    /** Why a stored map cannot be used. */
    static final class Rejection extends Exception {
        private static final long serialVersionUID = 1L;

        Rejection(String reason) {
            super(reason, null, false, false);
        }
    }

    private final NurbsCurve curve;
    private final ArcLengthTable table;
    private final ParameterMap map;
    private final double[] t;
    private final double[] c;
    private final double slackMm;

    private StoredMapCheck(NurbsCurve curve, ArcLengthTable table, ParameterMap map) {
        this.curve = curve;
        this.table = table;
        this.map = map;
        t = map.knots;
        c = map.coefficients;
        slackMm = LENGTH_ACCURACY * Math.min(1, table.lengthMm()) + 4 * Math.ulp(table.lengthMm());
    }

    /** Returns the proven bound. {@code trueStalls} are the zones that a fresh fit would have. */
    static double bound(
            NurbsCurve curve,
            ArcLengthTable table,
            StoredMap stored,
            List<StallZone> trueStalls,
            double tolerance,
            Work work)
            throws Rejection {
        StoredMapCheck check = new StoredMapCheck(curve, table, stored.map);
        check.shape();
        check.zones(stored.stalls, trueStalls);
        return check.spans(stored.stalls, tolerance, work);
    }

    private void shape() throws Rejection {
        int count = c.length;
        if (count <= DEGREE
                || t.length != count + DEGREE + 1
                || t[0] != 0
                || t[DEGREE] != 0
                || t[count] != map.lengthMm()) {
            throw new Rejection("it is not a clamped cubic B-spline from 0");
        }
        for (int i = 0; i < count; i++) {
            if (!(t[i] <= t[i + 1]
                    && t[i + DEGREE] <= t[i + DEGREE + 1]
                    && t[i] < t[i + DEGREE + 1]
                    && c[Math.max(0, i - 1)] <= c[i])) {
                throw new Rejection("its knots or coefficients do not rise");
            }
        }
        if (!(Math.abs(map.lengthMm() - table.lengthMm()) <= LENGTH_ACCURACY * table.lengthMm())) {
            throw new Rejection("it is " + rounded(map.lengthMm()) + " mm long, and the curve "
                    + rounded(table.lengthMm()) + " mm");
        }
        if (c[0] < curve.startParameter()
                || c[count - 1] > curve.endParameter()
                || table.distanceAt(c[0]) > slackMm
                || table.lengthMm() - table.distanceAt(c[count - 1]) > slackMm) {
            throw new Rejection("it misses an end of the curve");
        }
    }

    private void zones(List<StallZone> stalls, List<StallZone> trueStalls) throws Rejection {
        if (stalls.size() != trueStalls.size()) {
            throw new Rejection("it has " + stalls.size() + " stall zones, and the curve " + trueStalls.size());
        }
        for (int i = 0; i < stalls.size(); i++) {
            StallZone zone = stalls.get(i);
            double near = WIDEST_ZONE_MM + LENGTH_ACCURACY * table.lengthMm();
            boolean inOrder = zone.fromMm() >= (i == 0 ? 0 : stalls.get(i - 1).toMm()) && zone.fromMm() < zone.toMm();
            if (!(inOrder
                    && Math.abs(zone.fromMm() - trueStalls.get(i).fromMm()) <= near
                    && zone.toMm() - zone.fromMm() <= WIDEST_ZONE_MM
                    && table.distanceAt(map.parameterAt(zone.toMm())) - table.distanceAt(map.parameterAt(zone.fromMm()))
                            <= WIDEST_ZONE_MM)) {
                throw new Rejection("the curve has no such stall at s = " + rounded(zone.fromMm()) + " mm");
            }
        }
    }

    private double spans(List<StallZone> stalls, double tolerance, Work work) throws Rejection {
        FluctuationProof proof = new FluctuationProof(curve, tolerance);
        double bound = 0;
        int zone = 0;
        for (int span = DEGREE; span < c.length; span++) {
            if (!map.hasSpan(span)) {
                continue;
            }
            work.checkCancelled();
            while (zone < stalls.size() && stalls.get(zone).toMm() < t[span]) {
                zone++;
            }
            boolean besideStall = zone < stalls.size() && stalls.get(zone).fromMm() <= t[span];
            if (span > DEGREE && t[span - 1] == t[span]) {
                joint(span, besideStall);
            }
            int holder = besideStall && stalls.get(zone).toMm() == t[span] ? zone + 1 : zone;
            if (holder == stalls.size()
                    || t[span] < stalls.get(holder).fromMm()
                    || t[span + 1] > stalls.get(holder).toMm()) {
                bound = Math.max(bound, proof.bound(map, span));
                if (!(bound <= tolerance)) {
                    throw new Rejection("it is not within the tolerance at s = " + rounded(t[span]) + " mm");
                }
            }
        }
        return bound;
    }

    /** A multiple knot is allowed only where the curve itself is rough, and a jump only where it stands still. */
    private void joint(int span, boolean besideStall) throws Rejection {
        if (t[span - DEGREE] == t[span] && c[span - DEGREE - 1] < c[span - DEGREE]) {
            if (table.distanceAt(c[span - DEGREE]) - table.distanceAt(c[span - DEGREE - 1]) > slackMm) {
                throw new Rejection("it skips a part of the curve at s = " + rounded(t[span]) + " mm");
            }
            return;
        }
        double u = map.parameterAt(t[span]);
        int at = curve.spanAt(u);
        double knot = curve.knot(u - curve.knot(at) < curve.knot(at + 1) - u ? at : at + 1);
        int continuity = t[span - 2] == t[span] ? 0 : 1;
        boolean rough =
                Math.abs(u - knot) <= AT_KNOT * (c[span] - c[span - DEGREE]) && curve.continuityAt(knot) <= continuity;
        if (!besideStall && !rough) {
            throw new Rejection("it is less smooth than the curve at s = " + rounded(t[span]) + " mm");
        }
    }
}
