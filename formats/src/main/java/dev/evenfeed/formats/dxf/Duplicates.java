package dev.evenfeed.formats.dxf;

import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.curve.Reshaping;
import dev.evenfeed.formats.Reading;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Warns of a curve that is drawn twice. Both are cut, because a second pass may be meant. */
final class Duplicates {
    private Duplicates() {}

    static void warnOf(List<Stroke> strokes, Reading reading) {
        Map<Integer, Stroke> firstByEnds = new HashMap<>();
        for (Stroke stroke : strokes) {
            // The same from either end. A collision costs only a warning.
            int key = scrambled(stroke.start()) + scrambled(stroke.end());
            Stroke first = firstByEnds.putIfAbsent(key, stroke);
            if (first != null && coincide(first.curves(), stroke.curves())) {
                reading.warn(stroke.line(), "this curve repeats the one on line " + first.line() + "; both are cut");
            }
        }
    }

    private static int scrambled(Vector point) {
        long bits = 0;
        for (double coordinate : point.toArray()) {
            bits = Long.rotateLeft((bits + Math.round(coordinate / Curves.ROUNDING_MM)) * 0x9E3779B97F4A7C15L, 29);
        }
        return Long.hashCode(bits);
    }

    private static boolean coincide(List<NurbsCurve> some, List<NurbsCurve> others) {
        boolean forward = some.size() == others.size();
        boolean backward = forward;
        for (int i = 0; i < some.size() && (forward || backward); i++) {
            NurbsCurve opposite = others.get(others.size() - 1 - i);
            forward = forward && samePolygon(some.get(i), others.get(i));
            backward = backward && samePolygon(some.get(i), Reshaping.reversed(opposite));
        }
        return forward || backward;
    }

    private static boolean samePolygon(NurbsCurve one, NurbsCurve other) {
        if (one.degree() != other.degree() || one.controlPointCount() != other.controlPointCount()) {
            return false;
        }
        double[] these = one.coordinates();
        double[] those = other.coordinates();
        for (int i = 0; i < these.length; i++) {
            if (Math.abs(these[i] - those[i]) > Curves.ROUNDING_MM) {
                return false;
            }
        }
        return true;
    }
}
