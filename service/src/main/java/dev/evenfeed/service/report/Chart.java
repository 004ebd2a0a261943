package dev.evenfeed.service.report;

import java.util.List;
import java.util.OptionalDouble;

/** One chart. Its x is the time or the distance, and {@code id} names its element on the page. */
record Chart(String id, String title, String caption, Over over, String quantity, String unit, List<Series> series) {
    enum Over {
        TIME,
        DISTANCE
    }

    enum Style {
        LINE,
        /** Dashed. */
        LIMIT,
        /** A line that breaks between blocks. */
        PIECES,
        DOTS
    }

    /** {@code limit} holds for both signs. */
    record Series(String name, Style style, Trace trace, OptionalDouble limit) {
        Series(String name, Style style, Trace trace) {
            this(name, style, trace, OptionalDouble.empty());
        }
    }
}
