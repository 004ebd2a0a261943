package dev.evenfeed.formats.ncout;

import dev.evenfeed.core.Internal;
import dev.evenfeed.formats.LengthUnit;
import dev.evenfeed.formats.ReadOptions;
import dev.evenfeed.formats.nc.PathTolerances;
import dev.evenfeed.formats.nc.ProgramOutline;
import dev.evenfeed.formats.ncout.Comments.Group;
import java.util.Map;
import java.util.OptionalInt;

/** What reading an NC program found out about its text, kept so that the text can be edited. */
@Internal
public final class NcSource {
    /** With the start that the program's own comments gave. */
    final ReadOptions options;

    final ProgramOutline outline;
    final Comments comments;

    /** By block, the comments that still describe it. */
    final Map<Integer, Group> validGroups;

    NcSource(ReadOptions options, ProgramOutline outline, Comments comments, Map<Integer, Group> validGroups) {
        this.options = options;
        this.outline = outline;
        this.comments = comments;
        this.validGroups = validGroups;
    }

    public PathTolerances tolerances() {
        return outline.tolerances();
    }

    public LengthUnit unit() {
        return outline.unit();
    }

    /** The line on which a curve starts, if it goes on at the given later line. */
    public OptionalInt splineAround(int line) {
        return outline.splineAround(line);
    }
}
