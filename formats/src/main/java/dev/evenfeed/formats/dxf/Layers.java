package dev.evenfeed.formats.dxf;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.evenfeed.formats.FormatException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The layers that entities lie on, and the filter. */
final class Layers {
    private static final int MAX_NAMED = 20;

    private final Drawing drawing;
    private final List<String> wanted;
    private final Set<String> wantedKeys;
    private final Map<String, Layer> inUse = new LinkedHashMap<>();

    Layers(Drawing drawing, List<String> wanted) {
        this.drawing = drawing;
        this.wanted = wanted;
        wantedKeys = wanted.stream().map(CodePages::key).collect(toSet());
    }

    Layer named(String given) {
        String name = given.isEmpty() ? Layer.DEFAULT_NAME : given;
        return inUse.computeIfAbsent(
                CodePages.key(name),
                key -> new Layer(name, wanted.isEmpty() || wantedKeys.contains(key), drawing.isHidden(key)));
    }

    boolean selectsAll() {
        return wanted.isEmpty();
    }

    /** A misspelt layer would otherwise leave part of the job uncut. */
    void requireAllWantedInUse() {
        for (String name : wanted) {
            if (!inUse.containsKey(CodePages.key(name))) {
                String known = inUse.values().stream()
                        .limit(MAX_NAMED)
                        .map(layer -> FormatException.quote(layer.name()))
                        .collect(joining(", ", "; the drawing uses ", inUse.size() > MAX_NAMED ? " and more" : ""));
                throw new FormatException(
                        "nothing is on the layer " + FormatException.quote(name) + (inUse.isEmpty() ? "" : known));
            }
        }
    }
}
