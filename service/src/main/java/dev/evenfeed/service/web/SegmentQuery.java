package dev.evenfeed.service.web;

import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.v1.ListSegmentsRequest;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the query of the segments' route. It is strict, since a parameter that was ignored would move a machine wrongly. */
final class SegmentQuery {
    private static final Pattern NUMBER = Pattern.compile("[0-9]{1,18}");
    private static final Pattern QUOTABLE = Pattern.compile("[\\w.%-]{1,40}");

    private SegmentQuery() {}

    /** @param query as it was sent, or null if there was none */
    static ListSegmentsRequest parse(String planId, @Nullable String query) {
        var request = ListSegmentsRequest.newBuilder()
                .setPlanId(planId)
                .setSegmentVersion(2)
                .setFromTick(0)
                .setPageSize(1);
        if (query == null || query.isEmpty()) {
            return request.build();
        }
        Set<String> seen = new HashSet<>();
        for (String parameter : query.split("&", -1)) {
            String[] sides = parameter.split("=", 2);
            String name = sides[0];
            String value = sides.length == 2 ? sides[1] : "";
            switch (name) {
                case "from_tick" -> request.setFromTick(number(name, value));
                case "from_event" -> request.setFromEvent(number(name, value));
                case "max_segment_bytes" -> request.setMaxSegmentBytes(size(name, value));
                case "count" -> request.setPageSize(size(name, value));
                default ->
                    throw new InvalidInputException(
                            "query",
                            "has an unknown parameter" + (QUOTABLE.matcher(name).matches() ? ", " + name : "")
                                    + "; there are from_tick, from_event, max_segment_bytes and count");
            }
            if (!seen.add(name)) {
                throw new InvalidInputException(name, "is given twice");
            }
        }
        if (request.getPageSize() == 0) {
            throw new InvalidInputException("count", "0 is too small; the least is 1");
        }
        return request.build();
    }

    /** What is too large is taken as the most, further on. */
    private static int size(String name, String value) {
        return (int) Math.min(Integer.MAX_VALUE, number(name, value));
    }

    private static long number(String name, String value) {
        if (!NUMBER.matcher(value).matches()) {
            throw new InvalidInputException(name, "must be a whole number from 0, in at most 18 decimal digits");
        }
        return Long.parseLong(value);
    }
}
