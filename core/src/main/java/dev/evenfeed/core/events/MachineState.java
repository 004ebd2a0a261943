package dev.evenfeed.core.events;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.curve.Note;
import dev.evenfeed.core.events.Words.Word;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Follows notes, and keeps those of their words that still hold, so that a restart can give them again. */
final class MachineState {
    private static final Set<Double> WORK_OFFSETS =
            Set.of(54.0, 54.1, 55.0, 56.0, 57.0, 58.0, 59.0, 59.1, 59.2, 59.3, 154.0);
    private static final Set<Double> COMPENSATIONS = Set.of(41.0, 41.1, 42.0, 42.1);
    private static final Set<Double> TABLE_SETTINGS = Set.of(10.0, 28.1, 30.1);

    /** More than a control takes on a line. Each code may search its note for its arguments. */
    private static final int MAX_WORDS = 100;

    /** What holds once for the machine, in the order in which it is restored. The spindles come before the coolant. */
    private enum Setting {
        LOADED_TOOL,
        NEXT_TOOL,
        WORK_OFFSET,
        TOOL_LENGTH,
        COMPENSATION,
        SPEED_MODE,
        MIST,
        FLOOD,
        OVERRIDES
    }

    private final Map<Setting, Note> settings = new EnumMap<>(Setting.class);
    private final Map<Integer, Note> speeds = new TreeMap<>();
    private final Map<Integer, Note> directions = new TreeMap<>();

    /** By spindle, the line of an M5 that may or may not have stopped it. */
    private final Map<Integer, Integer> perhapsStopped = new TreeMap<>();

    private final Map<String, Note> outputs = new LinkedHashMap<>();
    private final Map<String, Note> unknown = new LinkedHashMap<>();
    private @Nullable Word selectedTool;
    private String lengthCode = "";
    private String lengthNumber = "";

    void follow(Note note) {
        if (NoteMark.HANDOVER.isOn(note)) {
            return;
        }
        Words words = Words.of(note.words());
        if (words.all().size() > MAX_WORDS) {
            throw new InvalidInputException(
                    Restart.FIELD,
                    "a note of line " + note.sourceLine() + " has more than " + MAX_WORDS + " words; split it");
        }
        followTool(note, words);
        words.first('S').ifPresent(speed -> set(speeds, words.spindle(), said(note, speed.text())));
        for (int index = 0; index < words.all().size(); index++) {
            switch (words.all().get(index).letter()) {
                case 'G' -> followPreparatory(note, words, index);
                case 'M' -> followMiscellaneous(note, words, index);
                default -> {}
            }
        }
        followToolLength(note, words);
    }

    /** Each has the line that last set it. */
    List<Note> restoring() {
        perhapsStopped.forEach((spindle, line) -> {
            throw new InvalidInputException(
                    Restart.FIELD,
                    "controls differ in whether the M5 on line " + line + " stops spindle $" + spindle
                            + ", so its state is not known; give it an M3, M4 or M5 of its own there");
        });
        List<Note> notes = new ArrayList<>();
        for (Setting setting : Setting.values()) {
            if (setting == Setting.MIST) {
                addSpindles(notes);
            }
            Optional.ofNullable(settings.get(setting)).ifPresent(notes::add);
        }
        notes.addAll(outputs.values());
        return notes;
    }

    /** The last use of each code that may have a lasting effect, and cannot simply be given again. */
    List<Note> notRestored() {
        return List.copyOf(unknown.values());
    }

    /** The tool is changed before the rest of its line, and that stops the spindle. */
    private void followTool(Note note, Words words) {
        words.first('T').ifPresent(tool -> {
            selectedTool = tool;
            settings.put(Setting.NEXT_TOOL, said(note, tool.text()));
        });
        if (words.has('M', 6)) {
            settings.put(Setting.LOADED_TOOL, said(note, selectedTool == null ? "M6" : selectedTool.text() + " M6"));
            settings.remove(Setting.NEXT_TOOL);
            directions.clear();
            perhapsStopped.clear();
            lengthNumber = "";
        }
    }

    /** On a Fanuc, G43 and H each hold without the other. */
    private void followToolLength(Note note, Words words) {
        Optional<Word> number = words.has('G', 15) ? Optional.empty() : words.first('H');
        boolean switchesOn = words.has('G', 43) || words.has('G', 44);
        if (switchesOn || words.has('G', 49)) {
            lengthCode = !switchesOn ? "" : words.has('G', 43) ? "G43" : "G44";
            settings.put(Setting.TOOL_LENGTH, said(note, "G49"));
        }
        number.ifPresent(word -> lengthNumber = " " + word.text());
        if (switchesOn || (number.isPresent() && !lengthCode.isEmpty())) {
            settings.put(Setting.TOOL_LENGTH, said(note, lengthCode + lengthNumber));
        }
    }

    private void followPreparatory(Note note, Words words, int index) {
        Word code = words.all().get(index);
        double number = code.value();
        if (WORK_OFFSETS.contains(number)) {
            boolean numbersOutput = words.all().stream().anyMatch(word -> isDigitalOutput(word.miscellaneous()));
            String letters = number == 54.1 || number == 154 || !numbersOutput ? "P" : "";
            settings.put(Setting.WORK_OFFSET, said(note, words.withOwn(index, letters)));
        } else if (number == 15 && words.first('H').isPresent()) {
            // Okuma's work offset.
            settings.put(Setting.WORK_OFFSET, said(note, words.with(index, "H")));
        } else if (COMPENSATIONS.contains(number)) {
            settings.put(Setting.COMPENSATION, said(note, words.with(index, "D")));
        } else if (number == 40) {
            settings.remove(Setting.COMPENSATION);
        } else if (number == 96 || number == 97) {
            settings.put(Setting.SPEED_MODE, said(note, words.with(index, number == 96 ? "DS$" : "$")));
        } else if (TABLE_SETTINGS.contains(number)) {
            keepUnknown(note, code);
        }
    }

    private void followMiscellaneous(Note note, Words words, int index) {
        Word code = words.all().get(index);
        switch (code.miscellaneous()) {
            case 3, 4, 5, 19 -> followSpindle(note, words, index);
            case 7, 8 -> {
                settings.values().removeIf(other -> other.words().equals("M9"));
                settings.put(code.value() == 7 ? Setting.MIST : Setting.FLOOD, said(note, code.text()));
            }
            case 9 -> {
                settings.remove(Setting.MIST);
                settings.put(Setting.FLOOD, new Note(note.sourceLine(), "M9", false));
            }
            case 48, 49 -> settings.put(Setting.OVERRIDES, said(note, code.text()));
            case 61 -> settings.put(Setting.LOADED_TOOL, said(note, words.with(index, "Q")));
            case 62, 63, 64, 65 -> followOutput(note, words, index, "P");
            case 67, 68 -> followOutput(note, words, index, "EQ");
            case 0, 1, 2, 6, 29, 30, 66 -> {}
            default -> keepUnknown(note, code);
        }
    }

    private void followSpindle(Note note, Words words, int index) {
        int code = words.all().get(index).miscellaneous();
        int spindle = words.spindle();
        perhapsStopped.keySet().removeIf(other -> spindle < 0 || other == spindle);
        if (code == 5 && spindle == 0) {
            directions.forEach((other, direction) -> {
                if (other != 0 && !Words.of(direction.words()).has('M', 5)) {
                    perhapsStopped.put(other, note.sourceLine());
                }
            });
        }
        set(directions, spindle, said(note, words.with(index, code == 19 ? "RQP" : "")));
    }

    /** The first of the letters numbers the output. */
    private void followOutput(Note note, Words words, int index, String letters) {
        Optional<Word> number = words.argument(index, letters.charAt(0));
        if (number.isEmpty()) {
            keepUnknown(note, words.all().get(index));
        } else {
            outputs.put(letters + number.get().value(), said(note, words.with(index, letters)));
        }
    }

    private void addSpindles(List<Note> notes) {
        Map<Integer, Note> spindles = new TreeMap<>(speeds);
        directions.forEach((spindle, direction) -> spindles.merge(
                spindle,
                direction,
                (speed, unused) -> new Note(direction.sourceLine(), speed.words() + " " + direction.words(), false)));
        spindles.forEach((spindle, note) -> notes.add(spindle == 0 ? note : said(note, note.words() + " $" + spindle)));
    }

    private void keepUnknown(Note note, Word code) {
        unknown.put(code.letter() + Numbers.exact(code.value()), new Note(note.sourceLine(), code.text(), false));
    }

    private static boolean isDigitalOutput(int code) {
        return code >= 62 && code <= 65;
    }

    private static void set(Map<Integer, Note> bySpindle, int spindle, Note note) {
        if (spindle < 0) {
            bySpindle.clear();
        }
        bySpindle.put(spindle, note);
    }

    /** Some words of a note, with its line and its mark. */
    private static Note said(Note note, String words) {
        return new Note(
                note.sourceLine(), NoteMark.of(note).map(mark -> mark.on(words)).orElse(words), false);
    }
}
