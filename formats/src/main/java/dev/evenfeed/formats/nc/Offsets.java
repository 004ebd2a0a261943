package dev.evenfeed.formats.nc;

import dev.evenfeed.core.events.NoteMark;
import dev.evenfeed.formats.FormatException;
import dev.evenfeed.formats.Setup;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The work offset and the tool length in force. Without a setup they count as zero, and their words stay as notes. */
final class Offsets {
    static final String COUNT_AS_ZERO = "work and tool-length offsets count as zero";
    static final String FIXTURES_OVERLAP = "G10 and a second work offset count as zero, so the cuts of different"
            + " fixtures now overlap; --setup gives the offsets";

    private static final String EXTENDED = "G54.1 P";
    private static final int LAST_EXTENDED = 999;
    private static final int PLAIN_OFFSETS = 6;

    private final @Nullable Setup setup;
    private final Warnings warnings;
    private final Output output;
    private final Tools tools;

    /** By name. NaN is an axis that neither the setup nor a G10 has given. */
    private final Map<String, double[]> table = new HashMap<>();

    private final Set<String> perhapsSetByL20 = new HashSet<>();
    private String selected = "G54";
    private int selectedOnLine;
    private boolean used;
    private int lengthSign;
    private double lengthMm;

    Offsets(@Nullable Setup setup, Warnings warnings, Output output, Tools tools) {
        this.setup = setup;
        this.warnings = warnings;
        this.output = output;
        this.tools = tools;
    }

    /** The name of the offset that G10's P gives, from 1 to 9. */
    static String numbered(int number) {
        return number <= PLAIN_OFFSETS ? "G" + (53 + number) : "G59." + (number - PLAIN_OFFSETS);
    }

    String selected() {
        return selected;
    }

    /** What the work offset and the tool add to an absolute word; NaN if that is not known. */
    double total(int axis) {
        return setup == null ? 0 : place(selected)[axis] + toolLength(axis);
    }

    /** As {@link #total}, for a word that needs it. */
    double require(int line, int axis) {
        double total = total(axis);
        if (Double.isNaN(total)) {
            throw new FormatException(
                    selectedOnLine > 0 ? selectedOnLine : line,
                    "the work offset " + selected + " is used and is not in the setup; add it to work_offsets");
        }
        if (!used && setup != null && selectedOnLine == 0) {
            output.note(line, selected, NoteMark.APPLIED);
        }
        used = true;
        return total;
    }

    double toolLength(int axis) {
        return axis == Position.Z ? lengthMm : 0;
    }

    void set(String name, int axis, double value) {
        place(name)[axis] = value;
    }

    /** On a Fanuc, G10 L20 sets the extended offset of this number. */
    void doubtExtended(int number) {
        perhapsSetByL20.add(EXTENDED + number);
    }

    /** {@code spareP} tells whether a P on the line is free to number an offset. */
    void take(Line line, boolean spareP) {
        GCode work = null;
        for (GCode code : line.codes()) {
            if (code.group == GCode.Group.WORK_OFFSET) {
                if (work != null && setup != null) {
                    throw line.fault(work + " and " + code + " cannot stand on one line; remove one");
                }
                work = code;
                select(line, code, spareP || !code.arguments.isEmpty());
            }
        }
        if (setup != null) {
            takeLength(line, work != null || line.has(GCode.G15));
        }
    }

    private void select(Line line, GCode code, boolean spareP) {
        boolean numbered = spareP && (code == GCode.G54 || code == GCode.G59 || !code.arguments.isEmpty());
        Line.Word number = numbered ? line.word('P') : null;
        String words = number == null ? code.toString() : code + " " + number.text();
        String name = setup == null ? words : name(line, code, number);
        if (setup != null) {
            line.take(code);
            if (number != null) {
                line.take('P');
            }
            output.note(line.number, words, NoteMark.APPLIED);
        } else if (used && !name.equals(selected)) {
            warnings.once(line.number, FIXTURES_OVERLAP);
        }
        selected = name;
        selectedOnLine = line.number;
    }

    private String name(Line line, GCode code, Line.@Nullable Word number) {
        if (number == null && code.arguments.isEmpty()) {
            return code.toString();
        }
        // Mach3 numbers all of its offsets by G59 P.
        int last = code == GCode.G59 ? PLAIN_OFFSETS : LAST_EXTENDED;
        if (number == null || !number.isWhole(1, last)) {
            throw line.fault(code + " needs a P from 1 to " + last + " here; write a further offset as in G54.1 P7");
        }
        String name = code == GCode.G59 ? numbered((int) number.value()) : EXTENDED + (int) number.value();
        if (perhapsSetByL20.contains(name)) {
            throw line.fault("an earlier G10 L20 sets " + name + " on a Fanuc, and another offset in LinuxCNC;"
                    + " remove it, and give the offset in the setup");
        }
        return name;
    }

    private void takeLength(Line line, boolean besideWorkOffset) {
        boolean plus = line.take(GCode.G43);
        boolean minus = line.take(GCode.G44);
        if ((plus && minus) || ((plus || minus) && line.has(GCode.G49))) {
            throw line.fault("only one of G43, G44 and G49 can stand on a line; remove the others");
        }
        if (line.has(GCode.G49)) {
            lengthSign = 0;
            lengthMm = 0;
        }
        Line.Word number = line.word('H');
        if (plus || minus) {
            lengthSign = plus ? 1 : -1;
        } else if (number == null) {
            return;
        } else if (besideWorkOffset || line.has(GCode.G41) || line.has(GCode.G42)) {
            throw line.fault(number.text() + " has no G43, and controls differ in what it numbers on such a line;"
                    + " write G43 for a tool's length, or D for its radius");
        } else if (lengthSign == 0) {
            if (number.value() != 0 && !line.hasMiscellaneous(6)) {
                warnings.once(line.number, "an H with no G43 in force does not apply the tool's length");
            }
            return;
        }
        // Only Fanuc and its like take an H alone, and there 0 is no length.
        lengthMm = !plus && !minus && line.peek('H') == 0 ? 0 : lengthSign * tools.lengthMm(line);
        line.take('H');
        String words = (lengthSign > 0 ? "G43" : "G44") + (number == null ? "" : " " + number.text());
        output.note(line.number, words, NoteMark.APPLIED);
    }

    private double[] place(String name) {
        return table.computeIfAbsent(
                name,
                unused -> Optional.ofNullable(setup)
                        .flatMap(given -> given.workOffset(name))
                        .orElseGet(() -> {
                            double[] unknown = new double[Position.AXES];
                            Arrays.fill(unknown, Double.NaN);
                            return unknown;
                        }));
    }
}
