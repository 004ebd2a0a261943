package dev.evenfeed.service.streams;

import com.google.protobuf.UnsafeByteOperations;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.SegmentCutter;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** A motion's segments of version 2 as messages, cut to a size from a tick and an event on. */
@Internal
public final class SizedSegments implements Iterator<dev.evenfeed.v1.Segment> {
    public static final int USUAL_BYTES = 4096;

    private final SegmentCutter cutter;
    private long nextEvent;

    /** {@code first} holds {@code fromTick}, and {@code rest} follows it. */
    public SizedSegments(Segment first, Iterator<Segment> rest, long fromTick, long fromEvent, int maxBytes) {
        this.cutter = SegmentCutter.bySize(new Rejoined(first, rest), fromTick, fromEvent, maxBytes);
        this.nextEvent = fromEvent;
    }

    @Override
    public boolean hasNext() {
        return cutter.hasNext();
    }

    @Override
    public dev.evenfeed.v1.Segment next() {
        SegmentCutter.Cut cut = cutter.next();
        nextEvent = cut.endEvent();
        return dev.evenfeed.v1.Segment.newBuilder()
                .setFirstTick(cut.firstTick())
                .setTickCount(cut.tickCount())
                .setData(UnsafeByteOperations.unsafeWrap(cut.bytes()))
                .setLast(cut.last())
                .build();
    }

    /** The {@code from_event} that goes on after the segments so far. */
    public long nextEvent() {
        return nextEvent;
    }

    /** It lets go of the first segment once that is taken. */
    private static final class Rejoined implements Iterator<Segment> {
        private final Iterator<Segment> rest;
        private @Nullable Segment first;

        Rejoined(Segment first, Iterator<Segment> rest) {
            this.first = first;
            this.rest = rest;
        }

        @Override
        public boolean hasNext() {
            return first != null || rest.hasNext();
        }

        @Override
        public Segment next() {
            Segment next = first == null ? rest.next() : first;
            first = null;
            return next;
        }
    }
}
