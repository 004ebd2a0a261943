package dev.evenfeed.formats.ncout;

import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Note;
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

/** Decides which notes may run. A note can come from JSON or a request, so its text could be anything. */
final class NoteWords {
    private static final Pattern WORD = Pattern.compile("[A-Z][-+]?(?:\\d++\\.?\\d*+|\\.\\d++)");
    private static final Pattern WORDS = Pattern.compile("(?: *+" + WORD + ")++ *+");
    private static final Pattern END = Pattern.compile("M0*(?:2|30)(?![\\d.])");

    /** The writer places contour mode and the program's end itself. */
    private static final Pattern PLACED_BY_WRITER = Pattern.compile("G0*5 *P[\\d.]++(?: *R[\\d.]++)?|" + END);

    private static final Pattern AXIS = Pattern.compile("[XYZABC]");
    private static final int LONGEST_COMMENT = 60;

    private final Map<String, Optional<String>> known = new HashMap<>();

    /** The words to write, which may be none; empty if the note must not run. */
    Optional<String> runnable(String note) {
        return known.computeIfAbsent(note, NoteWords::check);
    }

    /** As {@link #runnable}, for a move's own line. */
    Optional<String> runnableBesideMove(String note) {
        return runnable(note).filter(words -> !AXIS.matcher(words).find());
    }

    /** The M2 or M30 with which the source ended. */
    Optional<String> programEnd(Block last) {
        return last.notes().stream()
                .filter(note -> note.afterMove() && runnable(note.words()).isPresent())
                .flatMap(note -> END.matcher(note.words()).results())
                .map(MatchResult::group)
                .findFirst();
    }

    /** With no character that could end the comment, the block or the tape. */
    static String asComment(String note) {
        String shown = note.substring(0, Math.min(note.length(), LONGEST_COMMENT));
        String plain = shown.replaceAll("[^A-Za-z0-9 .+-]", " ").toUpperCase(Locale.ROOT);
        return "(NOTE " + plain + ")";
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
        String notes = reading.blocks().get(0).notes().stream().map(Note::words).collect(Collectors.joining(" "));
        return values(notes).equals(values(line));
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
