package dev.evenfeed.formats.json;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Note;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.formats.FormatException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Collects the keys of one JSON block, which may come in any order. */
final class JsonBlock {
    private final JsonCursor json;
    private final Supplier<NurbsCurve> curveReader;
    private final List<Note> notes = new ArrayList<>();
    private @Nullable NurbsCurve curve;
    private @Nullable Double feedMmPerS;
    private @Nullable Double pauseBeforeS;
    private @Nullable Double pauseAfterS;
    private @Nullable Integer sourceLine;
    private boolean rapid;

    JsonBlock(JsonCursor json, Supplier<NurbsCurve> curveReader) {
        this.json = json;
        this.curveReader = curveReader;
    }

    void read(String key) {
        switch (key) {
            case "curve" -> curve = curveReader.get();
            case "feed_mm_per_s" -> feedMmPerS = numberOrNull();
            case "rapid" -> rapid = json.bool();
            case "pause_before_s" -> pauseBeforeS = numberOrNull();
            case "pause_after_s" -> pauseAfterS = numberOrNull();
            case "source_line" -> sourceLine = json.isNull() ? null : json.wholeNumber();
            case "notes" -> json.forEachElement(() -> notes.add(new NoteKeys().readNote()));
            case "name",
                    "length_mm",
                    "map",
                    "fluctuation_bound",
                    "stalls",
                    "deviation_bound_mm",
                    "rotary_deviation_bound_deg",
                    "replaces" -> json.skip();
            default ->
                throw json.error("unknown key; a block has curve, feed_mm_per_s, rapid, pause_before_s, "
                        + "pause_after_s, source_line, notes and name");
        }
    }

    /** Validates the block. The cursor is at the end of its object. */
    Block build() {
        if (curve == null) {
            throw json.error("the block has no \"curve\"");
        }
        try {
            Block block = Block.of(curve).withNotes(notes);
            block = rapid ? block.asRapid() : block;
            block = feedMmPerS == null ? block : block.withFeedMmPerS(feedMmPerS);
            block = pauseBeforeS == null ? block : block.withPauseBeforeS(pauseBeforeS);
            block = pauseAfterS == null ? block : block.withPauseAfterS(pauseAfterS);
            return sourceLine == null ? block : block.withSourceLine(sourceLine);
        } catch (InvalidInputException invalid) {
            throw new FormatException(json.line(), json.path() + "." + invalid.field() + ": " + invalid.reason());
        }
    }

    private @Nullable Double numberOrNull() {
        return json.isNull() ? null : json.number();
    }

    private final class NoteKeys {
        private @Nullable String words;
        private int line;
        private boolean afterMove;
        private double afterDwellS;

        Note readNote() {
            json.forEachKey(key -> {
                switch (key) {
                    case "words" -> words = json.string();
                    case "source_line" -> line = json.wholeNumber();
                    case "after_move" -> afterMove = json.bool();
                    case "after_dwell_s" -> afterDwellS = json.number();
                    default ->
                        throw json.error("unknown key; a note has words, source_line, after_move and after_dwell_s");
                }
            });
            if (words == null) {
                throw json.error("the note has no \"words\"");
            }
            return new Note(line, words, afterMove, afterDwellS);
        }
    }
}
