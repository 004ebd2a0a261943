package dev.evenfeed.formats;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.NurbsCurve;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a JSON curve, a toolpath, or a line of {@link FitJsonWriter}. An unknown key is refused, because a misspelt
 * "weights" or "rapid" would otherwise change the motion silently.
 */
final class JsonToolpathReader {
    private static final Pattern START = Pattern.compile("\\s*+(?:[{\\[]|//|/\\*)");

    private final JsonCursor json;
    private final List<Block> blocks = new ArrayList<>();
    private final List<Integer> lines = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private boolean hasBlocksKey;

    private JsonToolpathReader(JsonCursor json) {
        this.json = json;
    }

    static boolean recognises(String text) {
        return START.matcher(text).lookingAt();
    }

    static ToolpathFile read(String text) {
        return JsonCursor.read(text, json -> new JsonToolpathReader(json).readFile());
    }

    private ToolpathFile readFile() {
        int line = json.line();
        JsonCurve curve = new JsonCurve(json);
        json.forEachKey(key -> {
            switch (key) {
                case "blocks" -> readBlocks();
                case "source", "length_mm", "fit_seconds", "warnings" -> json.skip();
                case "error" -> throw json.error("this is the record of a failed fit, and holds no toolpath");
                default -> {
                    if (!curve.read(key)) {
                        throw json.error("unknown key; a toolpath has blocks, and a curve has " + JsonCurve.KEYS);
                    }
                }
            }
        });
        if (hasBlocksKey && !curve.isEmpty()) {
            throw new FormatException(line, "the file has both \"blocks\" and a curve's keys; give one or the other");
        }
        if (!hasBlocksKey) {
            blocks.add(Block.of(build(curve)));
            lines.add(line);
        }
        return new ToolpathFile(blocks, lines, warnings);
    }

    private void readBlocks() {
        hasBlocksKey = true;
        json.forEachElement(() -> {
            lines.add(json.line());
            BlockKeys block = new BlockKeys();
            json.forEachKey(block::read);
            blocks.add(block.toBlock());
        });
        if (blocks.isEmpty()) {
            throw json.error("the list is empty");
        }
    }

    private NurbsCurve readCurve() {
        JsonCurve curve = new JsonCurve(json);
        json.forEachKey(key -> {
            if (!curve.read(key)) {
                throw json.error("unknown key; a curve has " + JsonCurve.KEYS);
            }
        });
        return build(curve);
    }

    private NurbsCurve build(JsonCurve curve) {
        if (curve.mayHoldWeightsInPoints() && warnings.isEmpty()) {
            warnings.add("the fourth coordinate of each point is read as the A axis; weights go in \"weights\"");
        }
        return curve.build();
    }

    private final class BlockKeys {
        private @Nullable NurbsCurve curve;
        private @Nullable Double feedMmPerS;
        private boolean rapid;

        void read(String key) {
            switch (key) {
                case "curve" -> curve = readCurve();
                case "feed_mm_per_s" -> feedMmPerS = json.isNull() ? null : json.number();
                case "rapid" -> rapid = json.bool();
                case "name", "length_mm", "map", "fluctuation_bound", "stalls" -> json.skip();
                default -> throw json.error("unknown key; a block has curve, feed_mm_per_s, rapid and name");
            }
        }

        Block toBlock() {
            if (curve == null) {
                throw json.error("the block has no \"curve\"");
            }
            Block block = rapid ? Block.of(curve).asRapid() : Block.of(curve);
            if (feedMmPerS == null) {
                return block;
            }
            try {
                return block.withFeedMmPerS(feedMmPerS);
            } catch (InvalidInputException invalid) {
                throw new FormatException(json.line(), json.path() + "." + invalid.field() + ": " + invalid.reason());
            }
        }
    }
}
