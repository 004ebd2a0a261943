package dev.evenfeed.formats.dxf;

import static dev.evenfeed.formats.FormatException.quote;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.formats.FormatException;
import dev.evenfeed.formats.ReadOptions;
import dev.evenfeed.formats.Reading;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Walks model space and the blocks inserted in it, gathers the strokes, and accounts for everything else. */
final class ModelSpace {
    private static final int MAX_DEPTH = 32;

    /** Bounds the work of blocks that multiply but cut nothing, which the limit on blocks would never stop. */
    private static final long MAX_VISITS = 5_000_000;

    private final Drawing drawing;
    private final Reading reading;
    private final Layers layers;
    private final double innerGapMm;
    private final Map<String, List<Item>> itemsOfBlock = new HashMap<>();
    private final Set<String> openBlocks = new HashSet<>();
    private final Set<Item> faultyInserts = new HashSet<>();
    private final List<Stroke> strokes = new ArrayList<>();
    private final Tally annotations = new Tally();
    private final Tally unread = new Tally();
    private final Tally passedOver = new Tally();
    private final Tally hidden = new Tally();
    private long visits;
    private long curves;
    private long controlPoints;

    private ModelSpace(Drawing drawing, ReadOptions options, Reading reading) {
        this.drawing = drawing;
        this.reading = reading;
        layers = new Layers(drawing, options.layers());
        innerGapMm = Math.min(options.maxGapMm() + Curves.ROUNDING_MM, Curves.MAX_NUDGE_MM);
    }

    /** At least one stroke, in the order of the file. */
    static List<Stroke> strokes(Drawing drawing, double unitMm, ReadOptions options, Reading reading) {
        return new ModelSpace(drawing, options, reading).gather(Placement.scaling(unitMm, unitMm, unitMm));
    }

    private List<Stroke> gather(Placement toMm) {
        for (Item item : Item.of(drawing.entities(), layers)) {
            if (!item.inPaperSpace) {
                visit(item, item.layer, toMm);
            } else if (!item.type.equals("VIEWPORT")) {
                passedOver.add("in paper space", item.entity.line());
            }
        }
        layers.requireAllWantedInUse();
        List<String> notCut = new ArrayList<>();
        describe(notCut, "text, dimensions, hatches and other marks are not cut: ", annotations);
        describe(notCut, "entities that may hold an outline are NOT cut; explode them into curves: ", unread);
        describe(notCut, "some entities are left out: ", passedOver);
        if (strokes.isEmpty()) {
            notCut.add(0, "the drawing has no curve to cut");
            throw new FormatException(String.join("; ", notCut));
        }
        notCut.forEach(reading::warn);
        if (!hidden.isEmpty()) {
            reading.warn("curves on layers that are off or frozen are cut too, unless you name the layers to cut: "
                    + hidden.summary());
        }
        return strokes;
    }

    private static void describe(List<String> lines, String heading, Tally tally) {
        if (!tally.isEmpty()) {
            lines.add(heading + tally.summary());
        }
    }

    private void visit(Item item, Layer layer, Placement placement) {
        count(item, 1);
        if (!layer.selected() && item.kind != Item.Kind.INSERT) {
            return;
        }
        int line = item.entity.line();
        switch (item.kind) {
            case CURVE -> addStroke(item, layer, placement);
            case INSERT -> expand(item, layer, placement);
            case ANNOTATION -> annotations.add(item.type, line);
            case UNREAD -> unread.add(item.type, line);
            case INVISIBLE -> passedOver.add("marked invisible", line);
            case REFUSED ->
                throw item.entity.error(
                        item.type.equals("VERTEX")
                                ? "it belongs to no POLYLINE"
                                : "this curve is not supported; explode it, or leave out its layer "
                                        + quote(layer.name()));
        }
    }

    private void expand(Item item, Layer layer, Placement placement) {
        Insert insert = insertOf(item, layer);
        if (insert == null) {
            passedOver.add("INSERT on another layer that cannot be read", item.entity.line());
            return;
        }
        String key = insert.block().key();
        if (!openBlocks.add(key)) {
            throw item.entity.error("the block " + quote(item.entity.name(2)) + " contains itself");
        }
        if (openBlocks.size() > MAX_DEPTH) {
            throw item.entity.error("blocks are nested deeper than the limit of " + MAX_DEPTH);
        }
        count(item, (long) insert.columns() * insert.rows());
        List<Item> members = itemsOfBlock.computeIfAbsent(
                key, unused -> Item.of(insert.block().entities(), layers));
        for (int row = 0; row < insert.rows(); row++) {
            for (int column = 0; column < insert.columns(); column++) {
                Placement cell = placement.after(insert.placement(column, row));
                for (Item member : members) {
                    visit(member, member.layer.within(layer), cell);
                }
            }
        }
        openBlocks.remove(key);
    }

    /** The filter is the way past a faulty INSERT, such as a title block that lies in another file. */
    private @Nullable Insert insertOf(Item item, Layer layer) {
        if (layer.selected()) {
            return item.insert(drawing);
        }
        try {
            return faultyInserts.contains(item) ? null : item.insert(drawing);
        } catch (FormatException fault) {
            faultyInserts.add(item);
            return null;
        }
    }

    private void addStroke(Item item, Layer layer, Placement placement) {
        List<NurbsCurve> placed = new ArrayList<>(1);
        for (NurbsCurve curve : item.curves(reading)) {
            curves++;
            controlPoints += curve.controlPointCount();
            reading.requireRoom(curves, controlPoints);
            NurbsCurve inMm = place(item, curve, placement);
            if (Curves.reach(inMm) > Curves.ROUNDING_MM) {
                placed.add(Curves.withInnerGapsClosed(inMm, innerGapMm));
            }
        }
        if (placed.isEmpty()) {
            passedOver.add("of zero length", item.entity.line());
            return;
        }
        if (layer.hidden() && layers.selectsAll()) {
            hidden.add("on " + quote(layer.name()), item.entity.line());
        }
        strokes.add(Stroke.of(placed, item.entity.line()));
    }

    private static NurbsCurve place(Item item, NurbsCurve curve, Placement placement) {
        try {
            return placement.curve(curve);
        } catch (InvalidInputException invalid) {
            throw item.entity.error("once placed and converted to mm, " + invalid.reason());
        }
    }

    private void count(Item item, long more) {
        reading.checkCancelled();
        visits += more;
        if (visits > MAX_VISITS) {
            throw new LimitExceededException("line " + item.entity.line()
                    + ": with its blocks inserted, the drawing has more than the limit of " + MAX_VISITS + " entities");
        }
    }
}
