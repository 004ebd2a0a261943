package dev.evenfeed.formats.dxf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.evenfeed.core.Internal;
import dev.evenfeed.formats.FormatException;
import dev.evenfeed.formats.ReadOptions;
import dev.evenfeed.formats.Reading;
import java.util.List;
import java.util.regex.Pattern;

/** Reads the curves of a DXF drawing's model space as contours, with rapids between. */
@Internal
public final class DxfReader {
    private static final int BYTES_LOOKED_AT = 4096;

    /** A group code that may open a drawing, alone on its line, then a word or a comment. */
    private static final Pattern START =
            Pattern.compile("\\s*+(?:0*+999\\h*+\\R|(?:0++|2|9)\\h*+\\R\\s*+\\$?[A-Za-z]{3})");

    private static final Pattern DWG = Pattern.compile("AC10\\d\\d\\x00");

    private DxfReader() {}

    /** Whether the content is a drawing in any encoding. DWG counts, so that it is refused by name. */
    public static boolean recognises(byte[] content) {
        // Without zeros, byte-order marks and no-break spaces, the start of a drawing is ASCII in every encoding.
        String start = head(content).replaceAll("[\\x00\\x80-\\xFF]", "");
        return BinaryDxf.recognises(content)
                || DWG.matcher(head(content)).lookingAt()
                || START.matcher(start).lookingAt();
    }

    /**
     * Adds the drawing's blocks and warnings to {@code reading}, in time linear in its size with blocks inserted.
     *
     * @throws FormatException if the content breaks the format's rules or holds no curve
     */
    public static void read(byte[] content, ReadOptions options, Reading reading) {
        if (DWG.matcher(head(content)).lookingAt()) {
            throw new FormatException("this is a DWG drawing; save it as DXF");
        }
        List<Stroke> strokes = strokes(content, options, reading);
        Duplicates.warnOf(strokes, reading);
        double reachMm = options.maxGapMm() + Curves.ROUNDING_MM;
        List<List<Stroke>> contours = Chaining.contours(strokes, reachMm);
        Joiner joiner = new Joiner(reachMm, reading);
        options.start().ifPresent(start -> joiner.startAt(start, contours.get(0).get(0)));
        contours.forEach(joiner::add);
    }

    private static List<Stroke> strokes(byte[] content, ReadOptions options, Reading reading) {
        Tags tags = new Tags(CodePages.decode(BinaryDxf.recognises(content) ? BinaryDxf.toText(content) : content));
        Drawing drawing = new Drawing(tags);
        double unitMm = DrawingUnits.mm(tags, drawing.unitsTag(), options.units(), reading);
        List<Stroke> strokes = ModelSpace.strokes(drawing, unitMm, options, reading);
        if (tags.firstDecimalCommaLine() > 0) {
            reading.warn(tags.firstDecimalCommaLine(), "commas in numbers are read as decimal marks");
        }
        return strokes;
    }

    private static String head(byte[] content) {
        return new String(content, 0, Math.min(content.length, BYTES_LOOKED_AT), ISO_8859_1);
    }
}
