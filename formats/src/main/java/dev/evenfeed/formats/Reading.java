package dev.evenfeed.formats;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.fit.StoredMap;
import dev.evenfeed.formats.ncout.NcSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Collects what a reader finds, within the limits of the options. */
@Internal
public final class Reading {
    private static final int MAX_WARNINGS_OF_A_KIND = 3;
    private static final int MAX_KINDS = 50;
    private static final Pattern PARTICULARS = Pattern.compile("\"[^\"]*+\"|-?\\d[\\d.]*+(?:E-?\\d++)?");

    /** Estimates of the heap that a reader takes at its peak. */
    private static final int BYTES_PER_BLOCK = 400;

    private static final int BYTES_PER_CONTROL_POINT = 100;

    private final ReadOptions options;
    private final Work work;
    private final List<Block> blocks = new ArrayList<>();
    private final List<Integer> lines = new ArrayList<>();
    private final Map<Integer, StoredMap> storedMaps = new HashMap<>();
    private final Map<String, Kind> kinds = new LinkedHashMap<>();
    private final @Nullable Consumer<Block> earlier;
    private boolean rehearsing;
    private long controlPoints;
    private long reservedBytes;
    private int warningsOfOtherKinds;

    public Reading(ReadOptions options) {
        this(options, Work.serial());
    }

    public Reading(ReadOptions options, Work work) {
        this(options, work, null);
    }

    /** With {@code earlier}, only the last block is held, and the limits are on that alone. */
    Reading(ReadOptions options, Work work, @Nullable Consumer<Block> earlier) {
        this.earlier = earlier;
        this.options = options;
        this.work = work;
    }

    /** Appends a block, which should carry its source line. */
    public void add(Block block) {
        add(block, block.sourceLine().orElse(1));
    }

    /** Appends a block whose source line, if it has one, is of another file. */
    public void add(Block block, int line) {
        if (earlier != null && !blocks.isEmpty()) {
            Block before = blocks.get(0);
            clear();
            if (!rehearsing) {
                earlier.accept(before);
            }
        }
        int points = block.curve().controlPointCount();
        requireRoom(1, points);
        controlPoints += points;
        blocks.add(block);
        lines.add(line);
    }

    /** Removes the blocks so far and returns them, for a second pass that adds them again. */
    public List<Block> takeBlocks() {
        List<Block> taken = List.copyOf(blocks);
        clear();
        rehearsing = false;
        return taken;
    }

    /** Says that a second pass will follow, so that the blocks until {@link #takeBlocks} need not be passed on. */
    public void rehearse() {
        rehearsing = true;
    }

    /** Whether blocks are passed on as they come, and not held. */
    public boolean streams() {
        return earlier != null;
    }

    private void clear() {
        blocks.clear();
        lines.clear();
        controlPoints = 0;
    }

    public void storedMap(int blockIndex, StoredMap map) {
        storedMaps.put(blockIndex, map);
    }

    /** Puts a block in the place of one already added. */
    public void replace(int index, Block block) {
        int more = block.curve().controlPointCount() - blocks.get(index).curve().controlPointCount();
        requireRoom(0, more);
        controlPoints += more;
        blocks.set(index, block);
    }

    /** For a reader that gathers before it adds: ends the reading if so much more would pass a limit. */
    public void requireRoom(long moreBlocks, long moreControlPoints) {
        checkCancelled();
        if (blocks.size() + moreBlocks > options.maxBlocks()) {
            throw new LimitExceededException("the file has more than the limit of " + options.maxBlocks() + " blocks");
        }
        if (controlPoints + moreControlPoints > options.maxControlPoints()) {
            throw new LimitExceededException(
                    "the file has more than the limit of " + options.maxControlPoints() + " control points");
        }
        long bytes = BYTES_PER_BLOCK * (blocks.size() + moreBlocks)
                + BYTES_PER_CONTROL_POINT * (controlPoints + moreControlPoints);
        if (bytes > reservedBytes) {
            work.reserve(bytes - reservedBytes);
            reservedBytes = bytes;
        }
    }

    /** Ends the reading if nobody waits for it any more. */
    public void checkCancelled() {
        work.checkCancelled();
    }

    /** Warnings that differ only in numbers and quoted text are of one kind; past the first few they are counted. */
    public void warn(String warning) {
        String key = PARTICULARS.matcher(warning).replaceAll("");
        if (kinds.size() == MAX_KINDS && !kinds.containsKey(key)) {
            warningsOfOtherKinds++;
            return;
        }
        Kind kind = kinds.computeIfAbsent(key, unused -> new Kind());
        if (kind.shown.size() < MAX_WARNINGS_OF_A_KIND) {
            kind.shown.add(warning);
        } else {
            kind.more++;
        }
    }

    public void warn(long line, String warning) {
        warn("line " + line + ": " + warning);
    }

    public ReadOptions options() {
        return options;
    }

    /** A view of the blocks so far. */
    public List<Block> blocks() {
        return Collections.unmodifiableList(blocks);
    }

    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        for (Kind kind : kinds.values()) {
            warnings.addAll(kind.shown);
            if (kind.more > 0) {
                int last = warnings.size() - 1;
                warnings.set(last, warnings.get(last) + " (and " + kind.more + " more like this)");
            }
        }
        if (warningsOfOtherKinds > 0) {
            warnings.add(warningsOfOtherKinds + " more warnings are not shown");
        }
        return warnings;
    }

    ToolpathFile finish(Format format, @Nullable NcSource ncSource) {
        return new ToolpathFile(format, blocks, lines, warnings(), storedMaps, ncSource);
    }

    private static final class Kind {
        final List<String> shown = new ArrayList<>();
        int more;
    }
}
