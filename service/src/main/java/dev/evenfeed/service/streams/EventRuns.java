package dev.evenfeed.service.streams;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.events.Event;
import java.util.List;

/** Finds events by their ticks, in a list whose ticks do not fall. */
@Internal
public final class EventRuns {
    private EventRuns() {}

    /** A view of those with a tick in [fromTick, endTick). */
    public static List<Event> between(List<Event> events, long fromTick, long endTick) {
        return events.subList(countBefore(events, fromTick), countBefore(events, endTick));
    }

    public static int countBefore(List<Event> events, long tick) {
        int low = 0;
        int high = events.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (events.get(middle).tick() < tick) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
