package dev.evenfeed.formats.ncout;

import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Note;
import dev.evenfeed.core.events.NoteMark;
import dev.evenfeed.formats.FormatException;
import dev.evenfeed.formats.ReadOptions;
import dev.evenfeed.formats.Reading;
import dev.evenfeed.formats.nc.NcReader;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Decides which notes may run. A note can come from JSON or a request, so its text could be anything. */
final class NoteWords {
    private static final Pattern WORD = Pattern.compile("[A-Z$][-+]?(?:\\d++\\.?\\d*+|\\.\\d++)");
    private static final Pattern WORDS = Pattern.compile("(?: *+" + WORD + ")++ *+");
    private static final Pattern END = Pattern.compile("M0*(?:2|30)(?![\\d.])");

    /** The writer places contour mode and the program's end itself. */
    private static final Pattern PLACED_BY_WRITER = Pattern.compile("G0*5 *P[\\d.]++(?: *R[\\d.]++)?|" + END);

    private static final Pattern AXIS = Pattern.compile("[XYZABC]");

    /** On some machines T alone changes the tool. M60 changes the pallet. */
    private static final Pattern TOOL_CHANGE = Pattern.compile("T|M\\+?0*6[01]?(?!\\d)");

    private static final Pattern LENGTH_CHANGE = Pattern.compile("H|G\\+?0*4[349](?!\\d)");
    private static final Pattern ORIGIN_CHANGE = Pattern.compile("G\\+?0*(?:10|5[4-9]|154)(?!\\d)");
    private static final Pattern STOP = Pattern.compile("M\\+?0*(?:[016]|60)(?!\\d)");
    private static final int LONGEST_COMMENT = 60;

    /** What a move line leaves of its width, at least with three axes. */
    private static final int ROOM_BESIDE_MOVE = 24;

    private final Map<String, Optional<String>> known = new HashMap<>();

    /** The words to write, which may be none; empty if the note must not run. */
    Optional<String> runnable(String note) {
        return known.computeIfAbsent(note, NoteWords::check);
    }

    /** Whether the machine's axes may be elsewhere after the note, in the program's coordinates. */
    boolean changesToolOrOffset(Note note) {
        return runs(note, TOOL_CHANGE) || runs(note, LENGTH_CHANGE) || runs(note, ORIGIN_CHANGE);
    }

    /** Whether the note brings the tool to rest by itself. */
    boolean stops(Note note) {
        return runs(note, STOP);
    }

    /** The notes that shared the move's source line, if they all can again. */
    List<Note> besideOwnMove(Move move, int sourceLine) {
        List<Note> shared = Stream.concat(move.before().notes().stream(), move.after().notes().stream())
                .filter(note -> note.sourceLine() == sourceLine)
                .toList();
        boolean beyondDwell = move.before().notes().stream()
                        .anyMatch(note -> note.sourceLine() == sourceLine
                                && note.afterDwellS() < move.before().pauseS().orElse(0))
                || move.after().notes().stream()
                        .anyMatch(note -> note.sourceLine() == sourceLine && note.afterDwellS() > 0);
        return !beyondDwell && fitBesideMove(shared) && shared.stream().noneMatch(this::changesToolOrOffset)
                ? shared
                : List.of();
    }

    /**
     * The last of the notes, if it sets the tool's length: on a line of its own that makes some controls move. A tool
     * change keeps its own line, since some controls would move first.
     */
    List<Note> besideReturn(List<Note> notes) {
        Note last = notes.get(notes.size() - 1);
        return runs(last, LENGTH_CHANGE) && !runs(last, TOOL_CHANGE) && fitBesideMove(List.of(last))
                ? List.of(last)
                : List.of();
    }

    /** What to append to the move's line. */
    String besideMove(List<Note> notes) {
        return notes.stream()
                .flatMap(note -> runnable(note.words()).stream())
                .filter(words -> !words.isEmpty())
                .map(words -> " " + words)
                .collect(Collectors.joining());
    }

    /** The M2 or M30 with which the source ended. */
    Optional<String> programEnd(Block last) {
        return last.notes().stream()
                .filter(note -> note.afterMove() && runnable(note.words()).isPresent())
                .flatMap(note -> END.matcher(note.words()).results())
                .map(MatchResult::group)
                .findFirst();
    }

    /** For a note that must not run. */
    static String whyComment(Note note) {
        String subject = "the note " + FormatException.quote(note.words());
        return subject
                + NoteMark.of(note)
                        .map(mark -> switch (mark) {
                            case HANDOVER ->
                                " is a motion that the toolpath lacks, and is written as a comment, so the program"
                                        + " neither taps nor goes home there; add it, or write from the NC source";
                            case APPLIED ->
                                " is contained in the toolpath's coordinates, so it is written as a comment; a toolpath"
                                        + " that was read with a setup must run with all offsets at zero";
                            case NOT_APPLIED ->
                                " sets the control's tables in the unit and place of its source, so it is written as"
                                        + " a comment; set them on the control, or write from the NC source";
                        })
                        .orElse(" is not made of words that leave the path alone, so it is written as a comment");
    }

    /** With no character that could end the comment, the block or the tape. */
    static String asComment(String note) {
        String shown = note.substring(0, Math.min(note.length(), LONGEST_COMMENT));
        String plain = shown.replaceAll("[^A-Za-z0-9 .+-]", " ").toUpperCase(Locale.ROOT);
        return "(NOTE " + plain + ")";
    }

    private boolean fitBesideMove(List<Note> notes) {
        return notes.stream().allMatch(note -> runnable(note.words()).isPresent() && !runs(note, AXIS))
                && besideMove(notes).length() <= ROOM_BESIDE_MOVE;
    }

    private boolean runs(Note note, Pattern word) {
        return runnable(note.words())
                .filter(words -> word.matcher(words).find())
                .isPresent();
    }

    private static Optional<String> check(String note) {
        String upper = note.toUpperCase(Locale.ROOT);
        if (upper.length() > Tape.WIDTH || !WORDS.matcher(upper).matches()) {
            return Optional.empty();
        }
        List<String> words = WORD.matcher(PLACED_BY_WRITER.matcher(upper).replaceAll(""))
                .results()
                .map(MatchResult::group)
                .toList();
        String line = String.join(" ", words);
        return readsAsNotes(line) ? Optional.of(line) : Optional.empty();
    }

    /** The reader is the one judge of which words leave the path alone. */
    private static boolean readsAsNotes(String line) {
        Reading reading = new Reading(ReadOptions.defaults());
        try {
            NcReader.read("G21 G0 X1.\n" + line + "\n", ReadOptions.defaults(), reading);
        } catch (FormatException refused) {
            return false;
        }
        List<Note> notes = reading.blocks().get(0).notes();
        return reading.blocks().size() == 1
                && notes.stream().allMatch(note -> NoteMark.of(note).isEmpty())
                && values(notes.stream().map(Note::words).collect(Collectors.joining(" ")))
                        .equals(values(line));
    }

    private static List<String> values(String line) {
        return WORD.matcher(line)
                .results()
                .map(word -> word.group().substring(0, 1)
                        + Double.parseDouble(word.group().substring(1)))
                .sorted()
                .toList();
    }
}
