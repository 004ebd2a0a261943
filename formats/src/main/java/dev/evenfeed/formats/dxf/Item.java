package dev.evenfeed.formats.dxf;

import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.formats.Reading;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An entity of model space or of a block, with its vertices. Its geometry is read when first needed and only once, so
 * a fault on a layer left out does no harm, and a block costs little to insert again.
 */
final class Item {
    private static final Set<String> ANNOTATIONS = Set.of(
            "TEXT",
            "MTEXT",
            "RTEXT",
            "ARCALIGNEDTEXT",
            "ATTRIB",
            "ATTDEF",
            "DIMENSION",
            "ARC_DIMENSION",
            "LARGE_RADIAL_DIMENSION",
            "LEADER",
            "MLEADER",
            "MULTILEADER",
            "TOLERANCE",
            "ACAD_TABLE",
            "HATCH",
            "POINT",
            "XLINE",
            "RAY",
            "IMAGE",
            "WIPEOUT",
            "VIEWPORT",
            "LIGHT",
            "OLEFRAME",
            "OLE2FRAME",
            "PDFUNDERLAY",
            "DWFUNDERLAY",
            "DGNUNDERLAY");

    enum Kind {
        CURVE,
        INSERT,
        /** Never a cut. */
        ANNOTATION,
        /** A fill, surface, solid or unknown type, whose outline may have been meant as a cut. */
        UNREAD,
        /** A curve that is not supported. */
        REFUSED,
        INVISIBLE
    }

    final Entity entity;
    final String type;
    final Kind kind;
    final Layer layer;
    final boolean inPaperSpace;

    private final List<Entity> vertices;
    private @Nullable List<NurbsCurve> curves;
    private @Nullable Insert insert;

    private Item(Entity entity, List<Entity> vertices, Layers layers) {
        this.entity = entity;
        this.vertices = vertices;
        boolean mesh = entity.type().equals("POLYLINE") && Polylines.isMesh(entity);
        type = mesh ? "POLYLINE mesh" : entity.shownType();
        kind = entity.number(60, 0) == 1 ? Kind.INVISIBLE : kindOf(type);
        layer = layers.named(entity.name(8));
        String layout = entity.name(410);
        inPaperSpace = entity.number(67, 0) == 1 || !(layout.isEmpty() || layout.equalsIgnoreCase("Model"));
    }

    static List<Item> of(List<Entity> entities, Layers layers) {
        List<Item> items = new ArrayList<>();
        int next = 0;
        while (next < entities.size()) {
            Entity entity = entities.get(next++);
            String type = entity.type();
            int firstVertex = next;
            while (type.equals("POLYLINE")
                    && next < entities.size()
                    && entities.get(next).type().equals("VERTEX")) {
                next++;
            }
            if (!type.equals("SEQEND")) {
                items.add(new Item(entity, entities.subList(firstVertex, next), layers));
            }
        }
        return items;
    }

    List<NurbsCurve> curves(Reading reading) {
        if (curves == null) {
            curves = Shapes.of(entity, vertices, reading);
        }
        return curves;
    }

    Insert insert(Drawing drawing) {
        if (insert == null) {
            insert = Insert.read(entity, drawing);
        }
        return insert;
    }

    private static Kind kindOf(String type) {
        return switch (type) {
            case "INSERT" -> Kind.INSERT;
            case "MLINE", "3DLINE", "VERTEX" -> Kind.REFUSED;
            default -> Shapes.isCurve(type) ? Kind.CURVE : ANNOTATIONS.contains(type) ? Kind.ANNOTATION : Kind.UNREAD;
        };
    }
}
