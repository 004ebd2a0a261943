package dev.evenfeed.service.streams;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.v1.Segment;
import dev.evenfeed.v1.StreamHeader;
import java.util.Iterator;
import java.util.List;

/** A job's motion or a stored plan, in each form that can be streamed. Ticks run from 0 to the tick count. */
@Internal
public interface StreamSource {
    StreamHeader header();

    Playback playback(long fromTick, int batchSize);

    /** In runs that each take little time to find, and may be empty. */
    Iterator<List<Event>> events(long fromTick);

    /** Of the usual size, in the highest version that there is. */
    Iterator<Segment> segments(long fromTick);
}
