package dev.evenfeed.formats.dxf;

import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Conics;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.curve.Reshaping;
import dev.evenfeed.formats.Reading;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns contours into blocks that meet exactly, with a straight rapid from each contour to the next. */
final class Joiner {
    /** Ends this near were probably meant to meet. */
    private static final double NEAR_MISS_MM = 0.05;

    private final Reading reading;
    private final double reachMm;
    private final double nudgeMm;
    private @Nullable Vector position;

    Joiner(double reachMm, Reading reading) {
        this.reading = reading;
        this.reachMm = reachMm;
        nudgeMm = Math.min(reachMm, Curves.MAX_NUDGE_MM);
    }

    /** Starts from a position of six axes. A drawing has no rotary axes, so the first rapid takes them to zero. */
    void startAt(double[] start, Stroke first) {
        position = Vector.at(start, 0);
        if (Vector.at(start, 1).length() > 0) {
            position = first.start();
            NurbsCurve move = Conics.line(start, Arrays.copyOf(position.toArray(), start.length));
            reading.add(Block.of(move).asRapid().withSourceLine(first.line()));
        }
    }

    void add(List<Stroke> contour) {
        Stroke first = contour.get(0);
        Stroke last = contour.get(contour.size() - 1);
        Vector start = approach(first);
        List<Block> blocks = new ArrayList<>();
        Vector reached = start;
        for (Stroke stroke : contour) {
            for (NurbsCurve curve : stroke.curves()) {
                append(blocks, reached, curve, stroke.line());
                reached = Curves.end(curve);
            }
        }
        double opening = first.start().distanceTo(last.end());
        boolean loops = blocks.size() > 1 || first.isClosed(Math.max(opening, Curves.ROUNDING_MM) * 2);
        if (loops && opening <= reachMm) {
            extend(blocks, reached, start, last.line());
            reached = start;
        } else if (loops) {
            warnOfNearMiss(opening, last.line());
        }
        blocks.stream().filter(block -> Curves.reach(block.curve()) > 0).forEach(reading::add);
        position = reached;
    }

    /** Returns where the contour starts. */
    private Vector approach(Stroke first) {
        if (position == null) {
            return first.start();
        }
        double gap = position.distanceTo(first.start());
        if (gap <= nudgeMm) {
            return position;
        }
        if (gap > reachMm && !reading.blocks().isEmpty()) {
            warnOfNearMiss(gap, first.line());
        }
        reading.add(line(position, first.start(), first.line()).asRapid());
        return first.start();
    }

    /** A line gives way to an arc or a spline, since it is still a line afterwards. */
    private void append(List<Block> blocks, Vector reached, NurbsCurve curve, int line) {
        Vector start = Curves.start(curve);
        double gap = reached.distanceTo(start);
        boolean afterLine =
                !blocks.isEmpty() && blocks.get(blocks.size() - 1).curve().degree() == 1;
        boolean keepsStart = gap == 0 || gap > nudgeMm || (afterLine && curve.degree() > 1);
        if (keepsStart) {
            extend(blocks, reached, start, line);
        }
        blocks.add(Block.of(keepsStart ? curve : Reshaping.withStart(curve, reached.toArray()))
                .withSourceLine(line));
    }

    private void extend(List<Block> blocks, Vector reached, Vector to, int line) {
        double gap = reached.distanceTo(to);
        if (gap > nudgeMm) {
            reading.warn(line, "a gap of " + Numbers.rounded(gap) + " mm is bridged by a straight cut");
            blocks.add(line(reached, to, line));
        } else if (gap > 0) {
            Block last = blocks.get(blocks.size() - 1);
            blocks.set(blocks.size() - 1, last.withCurve(Reshaping.withEnd(last.curve(), to.toArray())));
        }
    }

    private void warnOfNearMiss(double gap, int line) {
        if (gap <= NEAR_MISS_MM) {
            reading.warn(
                    line,
                    "this curve misses another end by " + Numbers.rounded(gap)
                            + " mm and is not joined to it; allow a wider gap if it should be");
        }
    }

    private static Block line(Vector from, Vector to, int line) {
        return Block.of(Conics.line(from.toArray(), to.toArray())).withSourceLine(line);
    }
}
