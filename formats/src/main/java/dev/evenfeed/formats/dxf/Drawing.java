package dev.evenfeed.formats.dxf;

import dev.evenfeed.formats.FormatException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A drawing's entities, sorted into its sections and blocks. Their geometry is not looked at here. */
final class Drawing {
    private static final Set<String> MODEL_SPACE = Set.of("*MODEL_SPACE", "$MODEL_SPACE");
    private static final Set<String> SECTIONS_WITHOUT_CURVES =
            Set.of("HEADER", "CLASSES", "TABLES", "OBJECTS", "THUMBNAILIMAGE", "ACDSDATA");
    private static final int FROZEN = 1;
    private static final int EXTERNAL = 4 | 8;

    /** A block's definition. An external one has its entities in another file. */
    record Definition(String key, Vector base, boolean external, List<Entity> entities) {}

    private final List<Entity> entities = new ArrayList<>();
    private final Map<String, Definition> blocks = new HashMap<>();
    private final Set<String> blocksDefinedTwice = new HashSet<>();
    private final Set<String> hiddenLayers = new HashSet<>();
    private final Map<String, String> ownerOfDictionary = new HashMap<>();
    private final List<String> dictionariesOfClips = new ArrayList<>();
    private final Set<String> clippedHandles = new HashSet<>();
    private int unitsTag = -1;

    private @Nullable String section;
    private @Nullable Definition openBlock;

    Drawing(Tags tags) {
        for (int tag = 0; tag < tags.size(); tag++) {
            if (tags.code(tag) == 0) {
                sort(Entity.at(tags, tag));
            } else if (tags.code(tag) == 9
                    && tag + 1 < tags.size()
                    && tags.word(tag).equals("$INSUNITS")) {
                unitsTag = tag + 1;
            }
        }
        if (section != null) {
            throw new FormatException(
                    tags.line(tags.size() - 1),
                    "the drawing ends inside the section " + FormatException.quote(section) + "; it is cut off");
        }
        // A clip hangs on its INSERT through two dictionaries.
        for (String dictionary : dictionariesOfClips) {
            clippedHandles.add(ownerOfDictionary.getOrDefault(ownerOfDictionary.getOrDefault(dictionary, ""), ""));
        }
        clippedHandles.remove("");
    }

    /** The entities outside blocks, those of paper space included. */
    List<Entity> entities() {
        return entities;
    }

    /** The block that an INSERT names. */
    Definition blockOf(Entity insert) {
        String key = CodePages.key(insert.name(2));
        Definition block = blocks.get(key);
        if (block == null || blocksDefinedTwice.contains(key)) {
            throw insert.error("the block " + FormatException.quote(insert.name(2))
                    + (block == null ? " is not defined" : " is defined twice"));
        }
        return block;
    }

    boolean isHidden(String layerKey) {
        return hiddenLayers.contains(layerKey);
    }

    boolean isClipped(Entity insert) {
        return clippedHandles.contains(insert.name(5));
    }

    /** The tag that holds the value of $INSUNITS, or -1. */
    int unitsTag() {
        return unitsTag;
    }

    private void sort(Entity entity) {
        switch (entity.type()) {
            case "SECTION" -> section = CodePages.key(entity.name(2));
            case "ENDSEC" -> {
                section = null;
                openBlock = null;
            }
            case "EOF" -> section = null;
            case "BLOCK" -> openBlock(entity);
            case "ENDBLK" -> openBlock = null;
            case "LAYER" -> {
                if (entity.number(62, 0) < 0 || (entity.wholeNumber(70, 0) & FROZEN) != 0) {
                    hiddenLayers.add(CodePages.key(entity.name(2)));
                }
            }
            case "DICTIONARY" -> ownerOfDictionary.put(entity.name(5), entity.name(330));
            case "SPATIAL_FILTER" -> dictionariesOfClips.add(entity.name(330));
            default -> {
                // Hand-made files often leave out or misplace the start of ENTITIES.
                if (section == null || !SECTIONS_WITHOUT_CURVES.contains(section) || Shapes.isCurve(entity.type())) {
                    (openBlock == null ? entities : openBlock.entities()).add(entity);
                }
            }
        }
    }

    private void openBlock(Entity header) {
        String key = CodePages.key(header.name(2));
        openBlock = new Definition(
                key,
                header.point(10, Vector.ZERO),
                (header.wholeNumber(70, 0) & EXTERNAL) != 0,
                MODEL_SPACE.contains(key) ? entities : new ArrayList<>());
        if (blocks.put(key, openBlock) != null) {
            blocksDefinedTwice.add(key);
        }
    }
}
