package dev.evenfeed.formats.ncout;

import static dev.evenfeed.formats.ncout.Points.Z;

import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Interlude;
import dev.evenfeed.core.curve.Note;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.curve.Reshaping;
import dev.evenfeed.formats.ncout.Move.Between;
import java.util.ArrayList;
import java.util.List;

/**
 * Takes the tool to the safe height for each change of tool or offset and, if a clearance height is given, for each
 * travel between cuts. A lifted tool follows the rapids from above, and comes down only for the next cut.
 */
final class Lifts {
    private final List<Block> blocks;
    private final Heights heights;
    private final NoteWords noteWords;
    private final List<Move> moves = new ArrayList<>();

    /** What has been passed, and waits for the next move. */
    private final Interlude passed = new Interlude();

    private boolean changeWaits;
    private boolean lifted;

    private Lifts(List<Block> blocks, Heights heights, NoteWords noteWords) {
        this.blocks = blocks;
        this.heights = heights;
        this.noteWords = noteWords;
    }

    static List<Move> of(List<Block> blocks, Heights heights, NoteWords noteWords) {
        Lifts lifts = new Lifts(blocks, heights, noteWords);
        for (int index = 0; index < blocks.size(); index++) {
            lifts.follow(index);
        }
        lifts.finish();
        return lifts.moves;
    }

    private void follow(int index) {
        Block block = blocks.get(index);
        pass(block, false);
        NurbsCurve curve = block.curve();
        if (!lifted && needsLift(index)) {
            lifted = true;
            if (index > 0) {
                rise(index, curve.start());
            }
        }
        if (lifted) {
            curve = fromAbove(index);
        }
        boolean added = add(index, curve, block.rapid());
        pass(block, true);
        if (added) {
            endLastMoveWith(takeUpToChange());
        }
    }

    private boolean needsLift(int index) {
        Block block = blocks.get(index);
        boolean travels = index == 0 || (block.rapid() && Points.travels(block.curve()));
        return (changeWaits || (heights.clearanceIsGiven() && travels))
                && Points.along(block.curve(), Z).getMin() < safeZ();
    }

    /** The block's curve for a lifted tool, after any plunge that it needs. */
    private NurbsCurve fromAbove(int index) {
        Block block = blocks.get(index);
        double[] start = block.curve().start();
        double[] end = block.curve().end();
        lifted = false;
        if (!block.rapid()) {
            add(index, Points.line(above(start), start), false);
            return block.curve();
        }
        if (index + 1 < blocks.size() && !blocks.get(index + 1).rapid() && !Points.travels(block.curve())) {
            return Points.line(above(start), end);
        }
        lifted = end[Z] < safeZ();
        NurbsCurve curve = Reshaping.clamped(block.curve());
        double[] points = curve.coordinates();
        for (int z = Z; z < points.length; z += curve.dimension()) {
            points[z] = Math.max(points[z], safeZ());
        }
        return NurbsCurve.of(curve.degree(), curve.knots(), curve.dimension(), points, curve.weights());
    }

    private void finish() {
        int last = blocks.size() - 1;
        if (!lifted && (changeWaits || heights.clearanceIsGiven())) {
            rise(last, blocks.get(last).curve().end());
        }
        Between ending = moves.get(moves.size() - 1).after();
        Interlude all = new Interlude();
        ending.notes().forEach(all::add);
        ending.pauseS().ifPresent(all::pause);
        endLastMoveWith(Between.of(all.drain(passed)));
    }

    private void rise(int index, double[] from) {
        if (from[Z] < safeZ()) {
            moves.add(new Move(index, Points.line(from, above(from)), true, takeUpToChange(), Between.NONE));
        }
    }

    /** Returns false, and adds nothing, if lifting has left the curve no length. */
    private boolean add(int index, NurbsCurve curve, boolean rapid) {
        return Points.hasLength(curve) && moves.add(new Move(index, curve, rapid, takeAll(), Between.NONE));
    }

    private void endLastMoveWith(Between after) {
        Move move = moves.remove(moves.size() - 1);
        moves.add(new Move(move.block(), move.curve(), move.rapid(), move.before(), after));
    }

    private void pass(Block block, boolean afterMove) {
        passed.add(block, afterMove);
        changeWaits |= block.notes().stream().anyMatch(note -> note.afterMove() == afterMove && isChange(note));
    }

    /** A change, and what follows it, waits until the tool is up. */
    private Between takeUpToChange() {
        if (!changeWaits) {
            return takeAll();
        }
        List<Note> notes = passed.notes();
        int change = (int) notes.stream().takeWhile(note -> !isChange(note)).count();
        return Between.of(passed.takeFirst(change, notes.get(change).afterDwellS()));
    }

    private Between takeAll() {
        Between all = Between.of(passed);
        passed.clear();
        changeWaits = false;
        return all;
    }

    private boolean isChange(Note note) {
        return heights.safeZMm().isPresent() && noteWords.changesToolOrOffset(note);
    }

    private double[] above(double[] point) {
        double[] above = point.clone();
        above[Z] = Math.max(point[Z], safeZ());
        return above;
    }

    private double safeZ() {
        return heights.safeZMm().orElseThrow();
    }
}
