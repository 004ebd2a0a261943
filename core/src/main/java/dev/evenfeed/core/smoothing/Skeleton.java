package dev.evenfeed.core.smoothing;

import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Note;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The knots that a run's spline has whatever its shape, and what must stay exact between them.
 *
 * <p>Every rule looks only at the path nearby, and at both sides alike. So a pass and its reversed neighbour get the same
 * knots, and from them the same shape.
 */
final class Skeleton {
    /** Lines and levels of 10 mm stay exact. Chords make a run a little shorter than it is. */
    private static final double LONG_MM = 9.99;

    /** Their last 3 mm may blend. A knot that is already near there serves. */
    private static final double BLEND_MM = 2.9;

    private static final double BLEND_PLAY_MM = 0.09;
    private static final double LONGEST_SPAN_MM = 6;

    /** A vertex is a knot if it stands out from the line between its neighbours by about half this many tolerances. */
    private static final double CORNER_TOLERANCES = 4;

    /** The change in the unit tangent at a turn of 165 degrees. A blend there is nearly a cusp, and hardly quicker than a stop. */
    private static final double REVERSAL = 2 * StrictMath.sin(Math.toRadians(165) / 2);

    /** The same at 60 degrees. To pass through the very tip of a sharper corner the path would swing wide, and gain little. */
    private static final double SHARP_PIN = 1;

    /** Where x, y and z do less of a move than this, a blend would send them back and forth, with a stop at each turn. */
    private static final double NEARLY_ROTARY = 0.02;

    /** Lines that turn less than this are one line. */
    private static final double STRAIGHT = 1e-9;

    /** Two cuts nearer than this share of the tolerance leave no room for a blend. */
    private static final double NEAREST_CUTS = 1.0 / 16;

    /** A stretch is one task, and its slowest corner sets the pace of its solver. */
    private static final int STRETCH_SPANS = 192;

    /** So that a product of rounding cannot decide between two counts of spans. */
    private static final double COUNT_ROUNDING = 1e-6;

    /** What a knot is, each kind with the meaning of those before it. */
    enum Kind {
        PLAIN,
        /** A block ends here, since the feed changes. */
        CUT,
        /** The path goes through the programmed point, since something happens there. */
        PIN,
        /** The path keeps its corner. */
        CORNER
    }

    final Polyline line;
    final double[] knots;
    final List<Stretch> stretches = new ArrayList<>();

    /** The places between which the run is to be smoothed. The stretches cover no more. */
    final double rangeFrom;

    final double rangeTo;
    final BlockRange range;
    private final Kind[] kinds;
    private final TreeMap<Double, Kind> found = new TreeMap<>();

    /** The spans that lie in an exact line, and for each channel those in which it keeps its value. */
    private final BitSet exact = new BitSet();

    private final BitSet[] level;

    private record Core(int channel, double from, double to) {}

    /** A stretch ends where the range does. */
    Skeleton(Polyline line, List<Block> blocks, double toleranceMm, BlockRange range) {
        this.line = line;
        this.range = range;
        rangeFrom = line.places[line.firstPieceOf(range.from())];
        rangeTo = line.places[line.firstPieceOf(range.to())];
        markVertices(blocks, toleranceMm);
        List<Core> cores = new ArrayList<>();
        findCores(-1, cores);
        TreeMap<Double, Double> lines = new TreeMap<>();
        cores.forEach(core -> lines.put(core.from, core.to));
        for (int channel = 0; channel < line.channels; channel++) {
            findCores(channel, cores);
        }
        fillGaps(lines);
        knots = found.keySet().stream().mapToDouble(Double::doubleValue).toArray();
        kinds = found.values().toArray(Kind[]::new);
        found.clear();
        level = new BitSet[line.channels];
        Arrays.setAll(level, channel -> new BitSet());
        for (Core core : cores) {
            (core.channel < 0 ? exact : level[core.channel])
                    .set(Arrays.binarySearch(knots, core.from), Arrays.binarySearch(knots, core.to));
        }
        divide();
    }

    Kind kind(int knot) {
        return kinds[knot];
    }

    boolean isExact(int span) {
        return exact.get(span);
    }

    boolean isLevel(int span, int channel) {
        return level[channel].get(span);
    }

    /** Whether a corner or an exact line at a knot leaves the path on its two sides nothing to agree on. */
    boolean separates(int knot) {
        return kinds[knot] == Kind.CORNER || exact.get(knot - 1) || exact.get(knot);
    }

    private void markVertices(List<Block> blocks, double toleranceMm) {
        double lastCut = 0;
        found.put(lastCut, Kind.CORNER);
        for (int vertex = 1; vertex <= line.pieceCount(); vertex++) {
            double place = line.places[vertex];
            Kind kind = vertex == line.pieceCount() ? Kind.CORNER : jointKind(blocks, vertex);
            kind = kind == Kind.PLAIN && (place == rangeFrom || place == rangeTo) ? Kind.CUT : kind;
            boolean standsOut = vertex < line.pieceCount()
                    && line.turn(vertex) * Math.min(line.length(vertex - 1), line.length(vertex))
                            >= CORNER_TOLERANCES * toleranceMm;
            kind = standsOut && staysCorner(vertex, kind) ? Kind.CORNER : kind;
            if (kind != Kind.PLAIN) {
                if (place - lastCut < NEAREST_CUTS * toleranceMm) {
                    kind = Kind.CORNER;
                    found.put(lastCut, kind);
                }
                lastCut = place;
            }
            if (standsOut || kind != Kind.PLAIN) {
                found.put(place, kind);
            }
        }
    }

    private boolean staysCorner(int vertex, Kind kind) {
        double before = line.linearShare(vertex - 1);
        double after = line.linearShare(vertex);
        return line.turn(vertex) > (kind == Kind.PIN ? SHARP_PIN : REVERSAL)
                || (Math.min(before, after) < NEARLY_ROTARY && Math.max(before, after) > 0);
    }

    /** Looks at every joint that the vertex stands for, since a tiny block may have no piece of its own. */
    private Kind jointKind(List<Block> blocks, int vertex) {
        Kind kind = Kind.PLAIN;
        for (int next = line.block(vertex - 1) + 1; next <= line.block(vertex); next++) {
            Block before = blocks.get(next - 1);
            Block after = blocks.get(next);
            if (before.notes().stream().anyMatch(Note::afterMove)
                    || !after.notes().stream().allMatch(Note::afterMove)) {
                return Kind.PIN;
            }
            kind = before.feedMmPerS().equals(after.feedMmPerS()) ? kind : Kind.CUT;
        }
        return kind;
    }

    /** Finds where a channel keeps its value for long, or with a channel of -1 where the path is straight. */
    private void findCores(int channel, List<Core> cores) {
        for (int first = 0, end; first < line.pieceCount(); first = end) {
            end = first + 1;
            if (channel >= 0 && line.slope(first, channel) != 0) {
                continue;
            }
            while (end < line.pieceCount()
                    && (channel < 0 ? continuesLine(first, end) : line.slope(end, channel) == 0)) {
                end++;
            }
            double from = line.places[first];
            double to = line.places[end];
            boolean keptStart = found.get(from) == Kind.CORNER;
            boolean keptEnd = found.get(to) == Kind.CORNER;
            if (channel >= 0 && to - from >= LONG_MM) {
                // Needed or not, so that the first pass over a surface has the knots of the next.
                knotNear(from + BLEND_MM);
                knotNear(to - BLEND_MM);
            }
            if (to - from >= LONG_MM || (keptStart && keptEnd)) {
                cores.add(new Core(
                        channel, keptStart ? from : knotNear(from + BLEND_MM), keptEnd ? to : knotNear(to - BLEND_MM)));
            }
        }
    }

    private boolean continuesLine(int first, int piece) {
        for (int channel = 0; channel < line.channels; channel++) {
            if (Math.abs(line.slope(piece, channel) - line.slope(first, channel)) > STRAIGHT) {
                return false;
            }
        }
        return true;
    }

    private double knotNear(double place) {
        double nearest = found.subMap(place - BLEND_PLAY_MM, place + BLEND_PLAY_MM).keySet().stream()
                .reduce((one, other) -> Math.abs(one - place) <= Math.abs(other - place) ? one : other)
                .orElse(place);
        found.putIfAbsent(nearest, Kind.PLAIN);
        return nearest;
    }

    private void fillGaps(NavigableMap<Double, Double> lines) {
        double from = 0;
        for (double to : List.copyOf(found.keySet())) {
            Map.Entry<Double, Double> straight = lines.floorEntry(from);
            boolean inLine = straight != null && to <= straight.getValue();
            double count = inLine ? 1 : Math.ceil((to - from) / LONGEST_SPAN_MM - COUNT_ROUNDING);
            for (int i = 1; i < count; i++) {
                found.put(from + (to - from) * i / count, Kind.PLAIN);
            }
            from = to;
        }
    }

    private void divide() {
        int first = Arrays.binarySearch(knots, rangeFrom);
        for (int knot = first + 1; knot < knots.length && knots[knot] <= rangeTo; knot++) {
            if (knots[knot] == rangeTo || kinds[knot] == Kind.CORNER || exact.get(knot - 1) != exact.get(knot)) {
                int spans = knot - first;
                // With an odd count no seam lies midway between two knots, so a reversed path has the same seams.
                int count = exact.get(first) ? 1 : ((spans + STRETCH_SPANS - 1) / STRETCH_SPANS) | 1;
                for (int part = 0; part < count; part++) {
                    stretches.add(new Stretch(
                            first + (int) Math.round((double) spans * part / count),
                            first + (int) Math.round((double) spans * (part + 1) / count),
                            exact.get(first)));
                }
                first = knot;
            }
        }
    }
}
