package dev.evenfeed.formats.nc;

import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.curve.NurbsCurve;

/**
 * How high a program goes, and how high it cuts. Without a setup, that is where a move to the machine's home takes the
 * tool. It is known only at the program's end, so a program that asks is run twice.
 */
final class Headroom {
    private double highestMm = Double.NEGATIVE_INFINITY;
    private double topOfCutsMm = Double.NEGATIVE_INFINITY;
    private boolean asked;
    private boolean measured;

    /** A plunge or a retract counts as cutting at its lower end. */
    void pass(NurbsCurve curve, double[] end, boolean rapid) {
        highestMm = Math.max(highestMm, end[Position.Z]);
        if (rapid || measured) {
            return;
        }
        double[] points = curve.coordinates();
        double low = end[Position.Z];
        double high = low;
        boolean travels = false;
        for (int at = 0; at < points.length; at++) {
            int axis = at % curve.dimension();
            if (axis == Position.Z) {
                low = Math.min(low, points[at]);
                high = Math.max(high, points[at]);
            } else {
                travels |= points[at] != points[axis];
            }
        }
        if (travels || low < high) {
            topOfCutsMm = Math.max(topOfCutsMm, travels ? high : low);
        }
    }

    boolean needsSecondRun() {
        return asked && !measured;
    }

    /** Ends the first run, and returns whether it needs a second. */
    boolean endMeasuring() {
        measured = true;
        return asked;
    }

    /** The z to rise to. A program that never gives a z, as for a torch, stays where it is. */
    double above(double z, Line line, GCode code) {
        asked = true;
        if (!measured || highestMm == Double.NEGATIVE_INFINITY) {
            return z;
        }
        if (highestMm < topOfCutsMm + Position.ROUNDING_MM) {
            throw line.fault(code + " lifts the tool to a height that only the machine knows, and the program has none"
                    + " above its cuts at z = " + Numbers.rounded(topOfCutsMm)
                    + " mm to use instead; give the machine's homes and offsets with --setup");
        }
        return highestMm - z < Position.ROUNDING_MM ? z : highestMm;
    }
}
