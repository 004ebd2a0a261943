package dev.evenfeed.service.streams;

import dev.evenfeed.core.Internal;
import dev.evenfeed.service.refusals.Refusal;
import dev.evenfeed.service.refusals.RefusedException;
import dev.evenfeed.v1.StreamHeader;

/** What a client is told that may not know of events, and so would play through them. */
@Internal
public final class UnseenEvents {
    /** Stored headers have it, and it is found in them by its text. */
    private static final String WARNING =
            "the program has events that the motion must wait for, such as a tool change or a "
                    + "spindle start; a client that reads only points or segments of version 1 does not get them, and moves on";

    private UnseenEvents() {}

    public static StreamHeader withWarning(StreamHeader header) {
        return header.getEventTotals().getWaitingCount() == 0
                ? header
                : header.toBuilder().addWarnings(WARNING).build();
    }

    public static StreamHeader withoutWarning(StreamHeader header) {
        return header.toBuilder()
                .clearWarnings()
                .addAllWarnings(header.getWarningsList().stream()
                        .filter(warning -> !warning.equals(WARNING))
                        .toList())
                .build();
    }

    /** {@code remedy} is what the request must ask for instead. */
    public static void requireNoHandover(StreamHeader header, String remedy) {
        long count = header.getEventTotals().getHandoverCount();
        if (count > 0) {
            throw new RefusedException(
                    Refusal.EVENTS_REQUIRED,
                    "the program hands " + count + (count == 1 ? " motion" : " motions")
                            + " over to the control, such as tapping or a move home, which this client would leave out; "
                            + "upgrade the client, or ask for " + remedy);
        }
    }
}
