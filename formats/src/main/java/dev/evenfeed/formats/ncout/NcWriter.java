package dev.evenfeed.formats.ncout;

import static dev.evenfeed.formats.ncout.Points.Z;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Note;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.curve.Replacement;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.formats.ReadOptions;
import dev.evenfeed.formats.Reading;
import dev.evenfeed.formats.ncout.Move.Between;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Lays out a new program: for each move its notes and dwell, its approach, its comments and words, and what follows. */
final class NcWriter {
    private static final int HIGHEST_FANUC_ORDER = 4;

    private final FittedToolpath fitted;
    private final List<Block> blocks;
    private final NcOptions options;
    private final @Nullable RoundingBudget budget;
    private final Tape tape = new Tape();
    private final NoteWords notes = new NoteWords();
    private final Reading warnings = new Reading(ReadOptions.defaults());
    private final Heights heights;
    private final List<Move> moves;
    private final MoveWords words;
    private int index;
    private int movesWithoutFeed;

    /** The exact end of the curve written last. */
    private double[] reached;

    /** With a budget, the words of each smoothed block are proven to keep it. */
    NcWriter(FittedToolpath fitted, NcOptions options, @Nullable RoundingBudget budget) {
        this.budget = budget;
        this.fitted = fitted;
        this.options = options;
        blocks = fitted.toolpath().blocks();
        heights = Heights.of(blocks, options.clearanceZMm());
        moves = Lifts.of(blocks, heights, notes);
        words = new MoveWords(moves, heights);
        reached = moves.get(0).curve().start();
    }

    NcProgram write(Work work) {
        tape.line("%");
        tape.line(Frame.NUMBER.line());
        tape.comment(Key.FORMAT, Key.VERSION);
        tape.comment(Key.START, words.position());
        tape.line(Frame.MILLIMETRES.line());
        tape.line(Frame.MODES.line());
        for (index = 0; index < moves.size(); index++) {
            work.checkCancelled();
            try {
                writeMove(moves.get(index));
            } catch (InvalidInputException e) {
                throw new InvalidInputException("", blockName() + ": " + e.reason());
            }
        }
        tape.line(notes.programEnd(blocks.get(blocks.size() - 1)).orElse(Frame.END.line()));
        tape.line("%");
        if (movesWithoutFeed > 0) {
            warnings.warn("the NC output has no F word for " + movesWithoutFeed + " of its blocks, so a control uses "
                    + "its last feed or raises an alarm; give a feed for the blocks that have none");
        }
        return new NcProgram(tape.text().getBytes(US_ASCII), warnings.warnings());
    }

    private void writeMove(Move move) {
        if (crossesAtCuttingHeight()) {
            warn("this rapid goes from one cut to the next without clearing them; a milling cutter needs a "
                    + "clearance height");
        }
        List<NurbsCurve> pieces = PlainMoves.of(move.curve(), reached, words.position());
        Optional<NurbsCurve> firstWords = pieces.stream()
                .map(piece -> new ControlCurve(piece, words.position()))
                .filter(ControlCurve::moves)
                .map(ControlCurve::words)
                .findFirst();
        boolean oneLine = pieces.size() == 1
                && firstWords.filter(ControlCurve::isStraight).isPresent();

        boolean changes = takeChange(move.before());
        List<String> approach = new ArrayList<>();
        firstWords.ifPresent(first -> approach.addAll(approach(first, move)));
        boolean besideApproach = changes && !approach.isEmpty();
        List<Note> shared = List.of();
        if (changes && heights.safeZMm().isPresent() && (besideApproach || oneLine)) {
            shared = notes.besideReturn(move.before().notes());
        } else if (!changes && oneLine) {
            shared = notes.besideOwnMove(
                    move, blocks.get(move.block()).sourceLine().orElse(-1));
        }
        String beside = notes.besideMove(shared);

        writeInterlude(move.before(), shared);
        approach.forEach(text -> tape.line(text + (besideApproach ? beside : "")));
        for (int piece = 0; piece < pieces.size(); piece++) {
            writePiece(move, pieces, piece, besideApproach ? "" : beside);
        }
        writeInterlude(move.after(), changes ? List.of() : shared);
        if (index + 1 < moves.size()) {
            takeChange(move.after());
        }
    }

    private boolean crossesAtCuttingHeight() {
        Move move = moves.get(index);
        return move.rapid()
                && index > 0
                && index < moves.size() - 1
                && !moves.get(index - 1).rapid()
                && !moves.get(index + 1).rapid()
                && Points.travels(move.curve())
                && Digits.round(Points.along(move.curve(), Z).getMin()) <= heights.topOfCutsMm();
    }

    private boolean takeChange(Between interlude) {
        if (interlude.notes().stream().noneMatch(notes::changesToolOrOffset)) {
            return false;
        }
        words.displace();
        if (heights.safeZMm().isEmpty()) {
            warn("a note changes the tool or an offset, and the toolpath has no height above its cuts to return at; "
                    + "check that the way back is clear of the work, or give a clearance height");
        } else if (!heights.clearanceIsGiven()) {
            warn("a note changes the tool or an offset, so the tool returns at the toolpath's greatest height, "
                    + Digits.word('Z', heights.safeZMm().getAsDouble())
                    + "; check that this is clear of the work, or give a clearance height");
        }
        return true;
    }

    private List<String> approach(NurbsCurve first, Move move) {
        boolean explained = words.isDisplaced() || heights.clearanceIsGiven();
        List<String> approach = words.approach(first, move.rapid(), feedOf(move));
        if (!approach.isEmpty() && !explained) {
            warn("the toolpath does not say how the tool gets to its first cut, so it is brought there by "
                    + String.join(", then ", approach) + "; check that this is clear of the work");
        }
        return approach;
    }

    private void writePiece(Move move, List<NurbsCurve> pieces, int piece, String beside) {
        NurbsCurve curve = pieces.get(piece);
        ControlCurve control = new ControlCurve(curve, words.position());
        Optional<ArcWords> arc = ArcWords.of(curve, words.position());
        boolean moving = control.moves();
        boolean straight = moving && ControlCurve.isStraight(control.words());
        boolean spline = moving && !straight && arc.isEmpty();
        OptionalDouble feed = feedOf(move);
        movesWithoutFeed += piece == 0 && moving && !(straight && move.rapid()) && feed.isEmpty() ? 1 : 0;
        Optional<Replacement> replacement = blocks.get(move.block()).replacement();
        if (budget != null
                && replacement.isPresent()
                && !move.rapid()
                && !budget.holds(replacement.get(), curve, control.words())) {
            throw new InvalidInputException(
                    "",
                    "in the control's digits the smoothed curve cannot be proven to be within the tolerance; give a larger one");
        }
        if (arc.isEmpty()) {
            control.shift().ifPresent(this::warn);
        }
        if (move.rapid() && moving && !straight) {
            warn("G0 cannot follow a curve, so a control runs this rapid move at the feed");
        }

        String comments = moving
                ? ExactComments.ofCurve(curve, arc.map(ArcWords::curve).orElse(control.words()), meets(pieces, piece))
                : ExactComments.ofTiny(curve, words.position());
        comments += exactFeed(move, moving, straight);
        comments += piece == 0 ? exactPause(Key.BEFORE, move.before()) : "";
        comments += piece == pieces.size() - 1 ? exactPause(Key.AFTER, move.after()) : "";
        if (spline && curve.equals(blocks.get(move.block()).curve())) {
            comments += CommentText.ofMap(fitted.blocks().get(move.block()));
        }
        if (moving) {
            tape.contourMode(spline);
        }
        if (options.withMaps() && !comments.isEmpty()) {
            tape.comments(CommentText.of(Key.BLOCK, move.block()) + comments);
        }

        if (straight) {
            tape.line(words.straight(control.words(), move.rapid(), feed) + beside);
        } else if (spline) {
            warnOfOrder(curve.degree() + 1);
            words.spline(control.words(), feed, tape);
        } else {
            arc.ifPresent(present -> words.arc(present, feed, tape));
        }
        reached = curve.end();
    }

    private boolean meets(List<NurbsCurve> pieces, int piece) {
        double[] end = pieces.get(piece).end();
        double[] next = piece + 1 < pieces.size()
                ? pieces.get(piece + 1).start()
                : index + 1 < moves.size() ? moves.get(index + 1).curve().start() : end;
        return Arrays.equals(reached, pieces.get(piece).start()) && Arrays.equals(end, next);
    }

    private String exactFeed(Move move, boolean moving, boolean straight) {
        OptionalDouble feed = move.rapid() ? blocks.get(move.block()).feedMmPerS() : feedOf(move);
        boolean inWords = feed.isEmpty()
                || (moving && !move.rapid() && Digits.roundFeed(feed.getAsDouble()) == feed.getAsDouble());
        return (move.rapid() && !straight ? CommentText.of(Key.RAPID) : "")
                + (inWords ? "" : CommentText.of(Key.FEED, feed.getAsDouble()));
    }

    private static String exactPause(Key key, Between interlude) {
        return interlude.pauseS().isEmpty()
                ? ""
                : CommentText.of(key, interlude.pauseS().getAsDouble());
    }

    private OptionalDouble feedOf(Move move) {
        OptionalDouble own = blocks.get(move.block()).feedMmPerS();
        return own.isPresent() ? own : options.defaultFeedMmPerS();
    }

    private void warnOfOrder(int order) {
        if (order > HIGHEST_FANUC_ORDER) {
            warn("the curve's order is " + order + ", and a Fanuc takes at most " + HIGHEST_FANUC_ORDER);
        }
    }

    private void writeInterlude(Between interlude, List<Note> besideMove) {
        double writtenS = 0;
        for (Note note : interlude.notes()) {
            writtenS = dwellUpTo(note.afterDwellS(), writtenS);
            Optional<String> runnable = notes.runnable(note.words());
            if (runnable.isEmpty()) {
                warn(NoteWords.whyComment(note));
                tape.line(NoteWords.asComment(note.words()));
            } else if (!runnable.get().isEmpty() && !besideMove.contains(note)) {
                tape.line(runnable.get());
            }
        }
        double seconds = interlude.pauseS().orElse(0);
        if (dwellUpTo(seconds, writtenS) == 0
                && interlude.pauseS().isPresent()
                && (seconds > 0 || interlude.notes().stream().noneMatch(notes::stops))) {
            dwell(0);
        }
    }

    /** Returns the dwell written so far. Its parts are differences of rounded times, so they add up to the rounded whole. */
    private double dwellUpTo(double seconds, double writtenS) {
        double rounded = Digits.round(seconds);
        if (rounded > writtenS) {
            dwell(rounded - writtenS);
        }
        return Math.max(rounded, writtenS);
    }

    /** X is seconds on every control that takes G06.2; P is milliseconds on some. */
    private void dwell(double seconds) {
        tape.line("G04 " + Digits.word('X', seconds));
    }

    private String blockName() {
        return fitted.toolpath().name(moves.get(index).block());
    }

    private void warn(String warning) {
        warnings.warn("NC output, " + blockName() + ": " + warning);
    }
}
