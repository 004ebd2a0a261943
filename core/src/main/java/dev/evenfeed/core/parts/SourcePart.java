package dev.evenfeed.core.parts;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Toolpath;
import java.util.List;

/**
 * All that one part needs of a toolpath. Between the bodies of two parts lies a bridge, which both have whole, with the same
 * margins of blocks around it. Whatever they compute from those alone, they agree on.
 *
 * <pre>
 * | margin | bridge before | body                         | bridge after | margin |
 *                          | margin |            | margin |
 * </pre>
 *
 * @param before of no blocks in the first part
 * @param after of no blocks in the last
 */
@Internal
public record SourcePart(List<Entry> entries, Bridge before, Bridge after) {
    /** A block with its place in the source, and how far smoothing may move it. */
    public record Entry(Block block, int sourceIndex, double toleranceMm) {}

    /** The entries {@code [from, to)}, and with their margins {@code [viewFrom, viewTo)}. */
    public record Bridge(int viewFrom, int from, int to, int viewTo) {
        static Bridge none(int at) {
            return new Bridge(at, at, at, at);
        }

        boolean isEmpty() {
            return from == to;
        }
    }

    /** Reads what {@link #toBytes} of this release has written. */
    public static SourcePart parse(byte[] bytes) {
        return SourcePartBytes.read(bytes);
    }

    public byte[] toBytes() {
        return SourcePartBytes.write(this);
    }

    /** The blocks that count as this part's in totals: its body and the bridge after it. */
    public List<Block> own() {
        return entries.subList(before.to, after.to).stream().map(Entry::block).toList();
    }

    /** The line of one of its blocks; 0 if that is not known. */
    public int lineOf(int sourceIndex) {
        return entries.stream()
                .filter(entry -> entry.sourceIndex == sourceIndex)
                .mapToInt(entry -> entry.block.sourceLine().orElse(0))
                .sum();
    }

    /** All its blocks, with the margins. */
    public Toolpath toolpath(boolean hasRotaryAxes) {
        return toolpath(0, entries.size(), hasRotaryAxes);
    }

    Toolpath toolpath(int from, int to, boolean hasRotaryAxes) {
        Toolpath.Builder toolpath = new Toolpath.Builder(hasRotaryAxes);
        entries.subList(from, to).forEach(entry -> toolpath.add(entry.block, entry.sourceIndex));
        return toolpath.build(List.of());
    }
}
