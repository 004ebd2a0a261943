package dev.evenfeed.formats.nc;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.smoothing.SmoothingOptions;
import dev.evenfeed.formats.FormatException;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** How far a program lets the control leave its path: LinuxCNC's G64 P and Haas's G187 E. Each is modal by itself. */
@Internal
public final class PathTolerances {
    /** By the line from which they hold. */
    private final NavigableMap<Integer, Setting> blending = new TreeMap<>();

    private final NavigableMap<Integer, Setting> cornerRounding = new TreeMap<>();

    private record Setting(int line, String words, double mm) {
        static final Setting NONE = new Setting(0, "", 0);
    }

    PathTolerances() {}

    /**
     * The tolerance of each block in mm: 0 for a rapid and where none is in force, and the smaller where both are.
     *
     * @throws FormatException if no cut has one, or that of some cut is out of range
     */
    public double[] ofBlocks(List<Block> blocks) {
        double[] tolerances = new double[blocks.size()];
        boolean found = false;
        for (int index = 0; index < tolerances.length; index++) {
            tolerances[index] = of(blocks.get(index));
            found |= tolerances[index] > 0;
        }
        if (!found) {
            throw noneGiven();
        }
        return tolerances;
    }

    /** That of one block, which must have been read. */
    public double of(Block block) {
        return block.rapid() ? 0 : at(block.sourceLine().orElse(0));
    }

    public static FormatException noneGiven() {
        return new FormatException(
                "no cut of the program is under a G64 P or a G187 E; give a tolerance, such as 0.01mm");
    }

    /** Looks at a code whose arguments are still on its line. Nothing is refused until a tolerance is asked for. */
    void follow(GCode code, Line line, Units units) {
        if (code.group == GCode.Group.PATH_MODE) {
            set(blending, code, line, code == GCode.G64 ? line.word('P') : null, units);
        } else if (code == GCode.G187) {
            set(cornerRounding, code, line, line.word('E'), units);
        }
    }

    private static void set(
            NavigableMap<Integer, Setting> settings, GCode code, Line line, Line.@Nullable Word word, Units units) {
        if (word != null && units.mm(word) != inForce(settings, line.number).mm) {
            settings.put(line.number, new Setting(line.number, code + " " + word.text(), units.mm(word)));
        } else if (word == null && inForce(settings, line.number).mm != 0) {
            settings.put(line.number, Setting.NONE);
        }
    }

    private double at(int line) {
        Setting first = inForce(blending, line);
        Setting second = inForce(cornerRounding, line);
        Setting setting = first.mm == 0 || (second.mm != 0 && second.mm < first.mm) ? second : first;
        if (setting.mm < 0 || setting.mm > SmoothingOptions.MAX_TOLERANCE) {
            throw new FormatException(
                    setting.line,
                    setting.words + " is a tolerance of " + Numbers.rounded(setting.mm)
                            + " mm; it must be above 0 and at most 1 mm, so correct it or give a tolerance of your own");
        }
        return setting.mm;
    }

    private static Setting inForce(NavigableMap<Integer, Setting> settings, int line) {
        Map.Entry<Integer, Setting> entry = settings.floorEntry(line);
        return entry == null ? Setting.NONE : entry.getValue();
    }
}
