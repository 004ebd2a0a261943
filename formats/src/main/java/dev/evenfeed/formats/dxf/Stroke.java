package dev.evenfeed.formats.dxf;

import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.curve.Reshaping;
import java.util.ArrayList;
import java.util.List;

/** The curves of one entity, placed and in mm, and the entity's line. They are cut in one go. */
record Stroke(List<NurbsCurve> curves, int line, Vector start, Vector end) {
    static Stroke of(List<NurbsCurve> curves, int line) {
        return new Stroke(curves, line, Curves.start(curves.get(0)), Curves.end(curves.get(curves.size() - 1)));
    }

    Stroke reversed() {
        List<NurbsCurve> back = new ArrayList<>(curves.size());
        for (int i = curves.size() - 1; i >= 0; i--) {
            back.add(Reshaping.reversed(curves.get(i)));
        }
        return new Stroke(back, line, end, start);
    }

    /** Whether it comes back to its start. A stroke that never leaves the gap's reach is short, not closed. */
    boolean isClosed(double maxGapMm) {
        return start.distanceTo(end) <= maxGapMm
                && curves.stream().mapToDouble(Curves::reach).sum() > maxGapMm;
    }
}
