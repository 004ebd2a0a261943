package dev.evenfeed.formats.dxf;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** Counts entities by a label, for one warning. */
final class Tally {
    private static final int MAX_LABELS = 20;

    private final Map<String, Count> counts = new LinkedHashMap<>();

    private static final class Count {
        final int firstLine;
        int entities;

        Count(int firstLine) {
            this.firstLine = firstLine;
        }
    }

    void add(String label, int line) {
        String kept = counts.size() < MAX_LABELS || counts.containsKey(label) ? label : "others";
        counts.computeIfAbsent(kept, unused -> new Count(line)).entities++;
    }

    boolean isEmpty() {
        return counts.isEmpty();
    }

    /** Such as {@code 1 HATCH (line 40), 3 TEXT (from line 88)}. */
    String summary() {
        return counts.entrySet().stream()
                .map(entry -> entry.getValue().entities + " " + entry.getKey()
                        + (entry.getValue().entities == 1 ? " (line " : " (from line ")
                        + entry.getValue().firstLine + ")")
                .collect(Collectors.joining(", "));
    }
}
