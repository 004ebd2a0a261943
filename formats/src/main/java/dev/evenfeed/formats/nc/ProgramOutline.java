package dev.evenfeed.formats.nc;

import dev.evenfeed.core.Internal;
import dev.evenfeed.formats.LengthUnit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Supplier;

/** What editing a program needs to know of its lines, and its blocks do not tell. */
@Internal
public final class ProgramOutline {
    private final BitSet splineLines = new BitSet();
    private final BitSet continuingLines = new BitSet();
    private final List<CutWithoutFeed> cutsWithoutFeed = new ArrayList<>();
    private final PathTolerances tolerances = new PathTolerances();
    private Supplier<LengthUnit> unit = () -> LengthUnit.MM;

    /**
     * A cut before the program's first F.
     *
     * @param unit the unit of lengths on its line
     * @param selectsUnit whether its own line has the G20 or G21
     * @param rotaryOnly whether its F would be in degrees
     */
    public record CutWithoutFeed(int line, LengthUnit unit, boolean selectsUnit, boolean rotaryOnly) {}

    ProgramOutline() {}

    /** Whether a G5, G5.1, G5.2 or G06.2 curve starts on this line. */
    public boolean opensSpline(int line) {
        return splineLines.get(line);
    }

    /** The line on which a curve starts, if it goes on at the given later line. */
    public OptionalInt splineAround(int line) {
        int opening = splineLines.previousSetBit(line - 1);
        int continuing = continuingLines.nextSetBit(line);
        return continuing >= 0 && splineLines.previousSetBit(continuing) == opening
                ? OptionalInt.of(opening)
                : OptionalInt.empty();
    }

    /** The first such cut, and each that would read F otherwise than the one before it. */
    public List<CutWithoutFeed> cutsWithoutFeed() {
        return List.copyOf(cutsWithoutFeed);
    }

    public PathTolerances tolerances() {
        return tolerances;
    }

    /** That of the program's first G20 or G21, or else the one that it is read in. */
    public LengthUnit unit() {
        return unit.get();
    }

    void follow(Units units) {
        unit = units::firstUnit;
    }

    void addSpline(int line) {
        splineLines.set(line);
    }

    void continueSpline(int line) {
        continuingLines.set(line);
    }

    void add(CutWithoutFeed cut) {
        CutWithoutFeed last = cutsWithoutFeed.isEmpty() ? null : cutsWithoutFeed.get(cutsWithoutFeed.size() - 1);
        if (last == null || last.unit() != cut.unit() || last.rotaryOnly() != cut.rotaryOnly()) {
            cutsWithoutFeed.add(cut);
        }
    }
}
