package dev.evenfeed.core.events;

import dev.evenfeed.core.curve.Note;
import java.util.HashMap;
import java.util.Map;

/**
 * Says of each note of a toolpath, in order, whether the motion waits for it. A needless wait costs a stop, and a missing
 * one a tool, so a spindle counts as stopped after whatever stops it on some control.
 */
final class WaitRule {
    /** By spindle, the M code under which it is certain to be turning. */
    private final Map<Integer, Integer> turning = new HashMap<>();

    boolean waits(Note note) {
        if (NoteMark.HANDOVER.isOn(note)) {
            turning.clear();
            return true;
        }
        Words words = Words.of(note.words());
        int spindle = words.spindle();
        boolean waits = false;
        boolean stopsSpindles = false;
        for (Words.Word word : words.all()) {
            int code = word.miscellaneous();
            switch (code) {
                case 3, 4 -> waits |= start(spindle, code);
                // Controls change the tool before they start the spindle of the same line, which then waits anyway.
                case 6 -> {
                    turning.clear();
                    waits = true;
                }
                // Stops, a spindle start with coolant, orienting, and a pallet change.
                case 0, 1, 13, 14, 19, 60 -> {
                    stopsSpindles = true;
                    waits = true;
                }
                // Waiting for an input.
                case 66 -> waits = true;
                case 2, 29, 30 -> stopsSpindles = true;
                case 5 -> {
                    turning.remove(spindle);
                    stopsSpindles |= spindle <= 0;
                }
                default -> {}
            }
        }
        if (stopsSpindles) {
            turning.clear();
        }
        return waits;
    }

    /** Returns whether the spindle may not have been turning that way. */
    private boolean start(int spindle, int direction) {
        if (spindle < 0) {
            turning.clear();
            return true;
        }
        Integer before = turning.put(spindle, direction);
        return before == null || before != direction;
    }
}
