package dev.evenfeed.formats;

import dev.evenfeed.core.curve.Block;
import java.util.List;

/** The blocks of a file, as written: each is valid, but whether they meet is for {@code Toolpath} to check. */
public final class ToolpathFile {
    private final List<Block> blocks;
    private final List<Integer> lines;
    private final List<String> warnings;

    ToolpathFile(List<Block> blocks, List<Integer> lines, List<String> warnings) {
        this.blocks = List.copyOf(blocks);
        this.lines = List.copyOf(lines);
        this.warnings = List.copyOf(warnings);
    }

    /**
     * Reads a file whose format is recognised from its content, in time linear in its size.
     *
     * @throws FormatException if the format is unknown or the content breaks its rules
     */
    public static ToolpathFile read(byte[] content) {
        String text = Text.decode(content);
        if (JsonToolpathReader.recognises(text)) {
            return JsonToolpathReader.read(text);
        }
        throw new FormatException("the format is not recognised: a JSON curve or toolpath starts with {, not with "
                + FormatException.quote(text.strip().lines().findFirst().orElse("")));
    }

    public List<Block> blocks() {
        return blocks;
    }

    /** The line, counted from 1, on which a block starts. */
    public int line(int block) {
        return lines.get(block);
    }

    /** What was read in a way that the author may not have meant. */
    public List<String> warnings() {
        return warnings;
    }
}
