package dev.evenfeed.core.parts;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.events.Events;
import dev.evenfeed.core.playback.Offset;
import dev.evenfeed.core.playback.Segment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;

/** The segments of a whole plan, from the motions of its parts in order. It holds one part at a time. */
@Internal
public final class PartChain implements Iterator<Segment> {
    private final Iterator<PartMotion> parts;
    private final long planTag;
    private final Consumer<Offset> placed;
    private final Events maker = new Events();

    /** A note beside a seam may be due on a tick of the next part. */
    private final Queue<Event> events = new ArrayDeque<>();

    private Iterator<byte[]> segments = Collections.emptyIterator();
    private Offset offset = new Offset(0, 0, 0);

    /** The next part's offset, but with its first tick in place of what is added to its ticks. */
    private Offset next = offset;

    private long eventCount;

    /** {@code placed} hears of each part's offset as the part is taken. */
    public PartChain(Iterator<PartMotion> parts, long planTag, Consumer<Offset> placed) {
        this.parts = parts;
        this.planTag = planTag;
        this.placed = placed;
    }

    @Override
    public boolean hasNext() {
        return segments.hasNext() || parts.hasNext();
    }

    @Override
    public Segment next() {
        while (!segments.hasNext()) {
            take(parts.next());
        }
        Segment segment = Segment.parse(segments.next());
        List<Event> own = new ArrayList<>();
        while (!events.isEmpty() && events.element().tick() < segment.endTick() + offset.ticks()) {
            own.add(events.remove());
        }
        if (segment.isLast() && !events.isEmpty()) {
            throw new IllegalStateException("an event is due after the plan's end: " + events.element());
        }
        eventCount += own.size();
        return segment.placed(offset, planTag, eventCount - own.size(), own);
    }

    private void take(PartMotion part) {
        offset = new Offset(next.ticks() - part.fromTick(), next.distanceMm(), next.blocks());
        next = new Offset(
                offset.ticks() + part.toTick(),
                offset.distanceMm() + part.nextMm(),
                Math.addExact(offset.blocks(), part.nextBlock()));
        placed.accept(offset);
        for (Events.Due due : part.notes()) {
            maker.add(new Events.Due(Math.max(due.tick(), part.fromTick()) + offset.ticks(), due.note()), events::add);
        }
        segments = part.segments().iterator();
    }
}
