package dev.evenfeed.core.fit;

import dev.evenfeed.core.Doubles;
import dev.evenfeed.core.arclength.ArcLengthTable;
import dev.evenfeed.core.curve.CurveCursor;
import java.util.ArrayList;
import java.util.List;

/**
 * Divides a piece into sections. They end at those knots of the curve where d3u/ds3 jumps sharply, because a knot of
 * the map follows such a jump for free, and otherwise every few spans.
 */
final class SectionLayout {
    /** A jump J inside a span of width h leaves an error of about J h^2 / 30. */
    private static final double SHARP_JUMP = 30;

    /** A section wastes half a span to rounding, and a long one seldom passes as a whole. */
    private static final double USUAL_SPANS = 24;

    private static final double FEWEST_SPANS = 2;

    /** The first demands are rough, so a count is rounded up only beyond this fraction. */
    private static final double ROUNDING_POINT = 0.3;

    /** The step of the difference quotient for a jump, as a share of the nearest node spacing. */
    private static final double DIFFERENCE_STEP = 1e-3;

    private SectionLayout() {}

    /** Lays sections over trial spans that ask for {@code demands} spans each, and appends their knots. */
    static List<Section> lay(PieceProblem problem, double[] trialBreaks, double[] demands, Doubles breaks) {
        ArcLengthTable table = problem.table();
        CurveCursor curve = new CurveCursor(table.patches());
        int patch = table.patchOf(problem.piece().firstNode()) + 1;
        int lastPatch = table.patchOf(problem.piece().lastNode());
        Doubles places = new Doubles();
        Doubles shares = new Doubles();
        List<Integer> ends = new ArrayList<>();
        places.add(trialBreaks[0]);
        double behind = 0;
        double ahead = Knots.sum(demands, 0, demands.length);
        for (int span = 0; span < demands.length; span++) {
            double width = (trialBreaks[span + 1] - trialBreaks[span]) / demands[span];
            boolean atSpanEnd = false;
            while (!atSpanEnd) {
                double knot = patch <= lastPatch ? table.distance(table.firstNode(patch)) : Double.POSITIVE_INFINITY;
                atSpanEnd = knot >= trialBreaks[span + 1];
                double place = Math.min(knot, trialBreaks[span + 1]);
                double share = (place - places.last()) / width;
                boolean cut;
                if (atSpanEnd) {
                    cut = span + 1 == demands.length
                            || (behind + share > USUAL_SPANS && ahead - share > USUAL_SPANS / 3);
                } else {
                    cut = share > 0
                            && Math.min(behind + share, ahead - share) >= FEWEST_SPANS
                            && jump(table, curve, patch) * width * width > SHARP_JUMP * problem.tolerance();
                    patch++;
                }
                if (cut || atSpanEnd) {
                    places.add(place);
                    shares.add(share);
                    behind = cut ? 0 : behind + share;
                    ahead -= share;
                }
                if (cut) {
                    ends.add(shares.size());
                }
            }
        }
        return sections(places.toArray(), shares.toArray(), ends, breaks);
    }

    private static List<Section> sections(double[] places, double[] shares, List<Integer> ends, Doubles breaks) {
        int least = (PieceProblem.MIN_SPANS + ends.size() - 1) / ends.size();
        List<Section> sections = new ArrayList<>();
        int from = 0;
        for (int to : ends) {
            int count = Math.max(least, (int) Math.ceil(Knots.sum(shares, from, to) - ROUNDING_POINT));
            Knots.appendEqualShares(places, shares, from, to, count, breaks);
            sections.add(new Section(count, least));
            from = to;
        }
        return sections;
    }

    /** The jump in speed times d3u/ds3 at the start of a patch, which is the jump in speed'' over speed^3. */
    private static double jump(ArcLengthTable table, CurveCursor curve, int patch) {
        int node = table.firstNode(patch);
        double u = table.parameter(node);
        double step = DIFFERENCE_STEP * Math.min(u - table.parameter(node - 2), table.parameter(node + 1) - u);
        curve.select(patch);
        curve.speedAndSlope(u + step);
        double after = curve.speedSlope() - table.speedSlope(node);
        curve.select(patch - 1);
        curve.speedAndSlope(u - step);
        double before = table.speedSlope(node - 1) - curve.speedSlope();
        double rate = table.rate(node);
        return Math.abs(after - before) / step * rate * rate * rate;
    }
}
