package dev.evenfeed.formats.ncout;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.fit.FittedToolpath;
import java.util.List;
import java.util.OptionalDouble;

/** A fit as a G06.2 program for an ordinary control, with the maps and the exact curves in its comments. */
public final class NcProgram {
    private final String text;
    private final List<String> warnings;

    NcProgram(String text, List<String> warnings) {
        this.text = text;
        this.warnings = List.copyOf(warnings);
    }

    /**
     * Writes the program.
     *
     * @param defaultFeedMmPerS for the blocks that have no feed
     * @throws InvalidInputException if a coordinate, feed or dwell has more digits than a control takes
     */
    public static NcProgram of(FittedToolpath fitted, OptionalDouble defaultFeedMmPerS, Work work) {
        return new NcWriter(fitted, defaultFeedMmPerS).write(work);
    }

    /** ASCII, with a line feed after each line. */
    public String text() {
        return text;
    }

    /** Where a control may refuse the program, or move otherwise than the toolpath. */
    public List<String> warnings() {
        return warnings;
    }
}
