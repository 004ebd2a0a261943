package dev.evenfeed.core.planning;

import dev.evenfeed.core.planning.LegPlanner.PlannedLeg;
import java.util.List;

/**
 * An estimate of the time that corners and kinks between cuts add to a plan.
 *
 * @param programmedS the cuts at their feed, with the rapids and dwells as planned
 * @param lostS the time beyond what the axes' speeds, the curves and the program's own stops explain
 */
record CornerLoss(double programmedS, double lostS) {
    static CornerLoss of(Route route, List<PlannedLeg> legs) {
        PathGeometry geometry = new PathGeometry(route, 0);
        double programmedS =
                route.path.toolpath().pauseAtS(route.path.blocks().size()).orElse(0);
        double lostS = 0;
        for (PlannedLeg planned : legs) {
            Leg leg = planned.leg();
            List<PathCell> cells = route.cells.subList(leg.firstCell(), leg.endCell());
            double legS = (double) planned.motion().periods(route.channels.periodS) * route.channels.periodS;
            programmedS += cells.get(0).dwellS();
            if (cells.stream().allMatch(route::isRapid)) {
                programmedS += legS;
                continue;
            }
            boolean[] corners = {isCorner(route, leg.firstCell()), isCorner(route, leg.endCell())};
            double explainedS = 0;
            for (int index = 0; index < cells.size(); index++) {
                PathCell cell = cells.get(index);
                if (cell.stalled()) {
                    continue;
                }
                double ceiling = (cell.startCeiling() + cell.endCeiling()) / 2;
                geometry.evaluate(cell, (cell.start() + cell.end()) / 2);
                LocalLimits limits = LocalLimits.at(route.channels, geometry, ceiling);
                double lengthMm = cell.end() - cell.start();
                programmedS += lengthMm / (route.isRapid(cell) ? limits.speed() : ceiling);
                int ramps = (index == 0 && !corners[0] ? 1 : 0) + (index + 1 == cells.size() && !corners[1] ? 1 : 0);
                explainedS += lengthMm / limits.speed()
                        + ramps * SCurve.rampS(limits.speed(), limits.acceleration(), limits.jerk()) / 2;
            }
            lostS += corners[0] || corners[1] || !leg.kinks().isEmpty() ? Math.max(0, legS - explainedS) : 0;
        }
        return new CornerLoss(programmedS, lostS);
    }

    /** Whether the stop before a cell lies between two cuts, and nothing in the program asks for it. */
    private static boolean isCorner(Route route, int cell) {
        if (cell == 0 || cell == route.cells.size()) {
            return false;
        }
        PathCell before = route.cells.get(cell - 1);
        PathCell after = route.cells.get(cell);
        return !after.stops() && after.startCeiling() > 0 && !route.isRapid(before) && !route.isRapid(after);
    }
}
