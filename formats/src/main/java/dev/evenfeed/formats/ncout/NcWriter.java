package dev.evenfeed.formats.ncout;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Note;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.fit.FittedBlock;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.formats.FormatException;
import dev.evenfeed.formats.ReadOptions;
import dev.evenfeed.formats.Reading;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/** Lays out one program: for each block its notes and dwell, its comments, its move, and what follows the move. */
final class NcWriter {
    private static final int HIGHEST_FANUC_ORDER = 4;
    private static final int MAP_DEGREE = 3;

    /** What a move line leaves of its width, at least with three axes. */
    private static final int ROOM_BESIDE_MOVE = 24;

    private final FittedToolpath fitted;
    private final List<Block> blocks;
    private final OptionalDouble defaultFeedMmPerS;
    private final Tape tape = new Tape();
    private final MoveWords moves;
    private final NoteWords notes = new NoteWords();
    private final Reading warnings = new Reading(ReadOptions.defaults());
    private int index;
    private int blocksWithoutFeed;

    NcWriter(FittedToolpath fitted, OptionalDouble defaultFeedMmPerS) {
        this.fitted = fitted;
        this.blocks = fitted.toolpath().blocks();
        this.defaultFeedMmPerS = defaultFeedMmPerS;
        this.moves = new MoveWords(blocks);
    }

    NcProgram write(Work work) {
        tape.line("%");
        tape.line(Frame.NUMBER.line());
        tape.comment(Key.FORMAT, Key.VERSION);
        tape.comment(Key.START, moves.position());
        tape.line(Frame.MILLIMETRES.line());
        tape.line(Frame.MODES.line());
        for (index = 0; index < blocks.size(); index++) {
            work.checkCancelled();
            try {
                writeBlock(blocks.get(index));
            } catch (InvalidInputException e) {
                throw new InvalidInputException("", fitted.toolpath().name(index) + ": " + e.reason());
            }
        }
        tape.line(notes.programEnd(blocks.get(blocks.size() - 1)).orElse(Frame.END.line()));
        tape.line("%");
        if (blocksWithoutFeed > 0) {
            warnings.warn("the NC output has no F word for " + blocksWithoutFeed + " of its blocks, so a control uses "
                    + "its last feed or raises an alarm; give a feed for the blocks that have none");
        }
        return new NcProgram(tape.text(), warnings.warnings());
    }

    private void writeBlock(Block block) {
        ControlCurve control = new ControlCurve(block.curve(), moves.position());
        NurbsCurve words = control.words();
        boolean moving = control.moves();
        boolean straight = moving && ControlCurve.isStraight(words);
        boolean spline = moving && !straight;
        OptionalDouble feed = block.feedMmPerS().isPresent() ? block.feedMmPerS() : defaultFeedMmPerS;
        boolean usesFeed = spline || (straight && !block.rapid());
        blocksWithoutFeed += usesFeed && feed.isEmpty() ? 1 : 0;
        control.shift().ifPresent(this::warn);
        if (crossesAtCuttingHeight()) {
            warn("this rapid goes from one cut to the next at their height; a milling cutter needs a retract");
        }

        String beside = straight ? besideMove(block) : "";
        writeNotes(block, false, !beside.isEmpty());
        writeDwell(block.pauseBeforeS());
        if (usesFeed) {
            writeApproach(feed);
        }
        if (moving) {
            tape.contourMode(spline);
        }
        tape.comment(Key.BLOCK, index);
        writeExactCurve(block.curve(), words, moving);
        writeExactMotion(block, block.rapid() ? block.feedMmPerS() : feed, moving, straight);
        writeMap(fitted.blocks().get(index));
        if (straight) {
            tape.line(moves.straight(words, block.rapid(), feed) + beside);
        } else if (spline) {
            warnOfSpline(block);
            moves.spline(words, feed, tape);
        }
        writeNotes(block, true, !beside.isEmpty());
        writeDwell(block.pauseAfterS());
    }

    private boolean crossesAtCuttingHeight() {
        if (index == 0 || index == blocks.size() - 1 || !blocks.get(index).rapid()) {
            return false;
        }
        NurbsCurve curve = blocks.get(index).curve();
        return !blocks.get(index - 1).rapid()
                && !blocks.get(index + 1).rapid()
                && Points.start(curve)[Points.Z] == Points.end(curve)[Points.Z];
    }

    private void writeApproach(OptionalDouble feed) {
        List<String> approach = moves.approach(feed);
        approach.forEach(tape::line);
        if (!approach.isEmpty()) {
            warn("the toolpath does not say how the tool gets to its first cut, so it is brought there by "
                    + String.join(", then ", approach) + "; check that this is clear of the work");
        }
    }

    private void warnOfSpline(Block block) {
        int order = block.curve().degree() + 1;
        if (order > HIGHEST_FANUC_ORDER) {
            warn("the curve's order is " + order + ", and a Fanuc takes at most " + HIGHEST_FANUC_ORDER);
        }
        if (block.rapid()) {
            warn("G0 cannot follow a curve, so a control runs this rapid move at the feed");
        }
    }

    private void writeExactCurve(NurbsCurve curve, NurbsCurve words, boolean moving) {
        double[] start = Points.start(curve);
        if (!moving) {
            tape.comment(Key.TINY, curve.degree());
        }
        if (!Arrays.equals(Points.rounded(start), moves.position())) {
            tape.comment(Key.FROM, moves.position());
        }
        if (!moving || !Arrays.equals(curve.knots(), words.knots())) {
            tape.comment(Key.KNOTS, curve.knots());
        }
        // A block without exact points is moved to meet its neighbours on reading, which must then change nothing.
        boolean meetsNeighbours = (index == 0
                        || Arrays.equals(start, Points.end(blocks.get(index - 1).curve())))
                && (index == blocks.size() - 1
                        || Arrays.equals(
                                Points.end(curve),
                                Points.start(blocks.get(index + 1).curve())));
        if (!moving || !meetsNeighbours || !Arrays.equals(curve.coordinates(), words.coordinates())) {
            tape.comment(Key.POINTS, curve.coordinates());
        }
        if (!moving || !Arrays.equals(curve.weights(), words.weights())) {
            tape.comment(Key.WEIGHTS, curve.weights());
        }
    }

    private void writeExactMotion(Block block, OptionalDouble feed, boolean moving, boolean straight) {
        if (block.rapid() && !straight) {
            tape.comment(Key.RAPID);
        }
        feed.ifPresent(exact -> {
            if (block.rapid() || !moving || Digits.roundFeed(exact) != exact) {
                tape.comment(Key.FEED, exact);
            }
        });
        block.pauseBeforeS().ifPresent(seconds -> tape.comment(Key.BEFORE, seconds));
        block.pauseAfterS().ifPresent(seconds -> tape.comment(Key.AFTER, seconds));
    }

    private void writeMap(FittedBlock block) {
        double[] knots = block.map().knots();
        tape.comment(Key.S, Arrays.copyOfRange(knots, MAP_DEGREE, knots.length - MAP_DEGREE));
        tape.comment(Key.U, block.map().coefficients());
        if (!block.stalls().isEmpty()) {
            tape.comment(
                    Key.STALLS,
                    block.stalls().stream()
                            .flatMapToDouble(zone -> DoubleStream.of(zone.fromMm(), zone.toMm()))
                            .toArray());
        }
    }

    /** The words that shared the move's line, if they fit: G43 on a line of its own makes some controls move. */
    private String besideMove(Block block) {
        StringBuilder beside = new StringBuilder();
        for (Note note : block.notes()) {
            if (sharesLine(note, block)) {
                Optional<String> words = notes.runnableBesideMove(note.words());
                if (words.isEmpty()) {
                    return "";
                }
                beside.append(words.get().isEmpty() ? "" : " " + words.get());
            }
        }
        return beside.length() <= ROOM_BESIDE_MOVE ? beside.toString() : "";
    }

    private void writeNotes(Block block, boolean afterMove, boolean sharedAreWritten) {
        for (Note note : block.notes()) {
            if (note.afterMove() != afterMove || (sharedAreWritten && sharesLine(note, block))) {
                continue;
            }
            Optional<String> words = notes.runnable(note.words());
            if (words.isEmpty()) {
                warn("the note " + FormatException.quote(note.words()) + " is not made of words that leave the path "
                        + "alone, so it is written as a comment");
                tape.line(NoteWords.asComment(note.words()));
            } else if (!words.get().isEmpty()) {
                tape.line(words.get());
            }
        }
    }

    private static boolean sharesLine(Note note, Block block) {
        return note.sourceLine() == block.sourceLine().orElse(-1);
    }

    /** X is seconds on every control that takes G06.2; P is milliseconds on some. */
    private void writeDwell(OptionalDouble seconds) {
        seconds.ifPresent(value -> tape.line("G04 " + Digits.word('X', value)));
    }

    private void warn(String warning) {
        warnings.warn("NC output, " + fitted.toolpath().name(index) + ": " + warning);
    }
}
