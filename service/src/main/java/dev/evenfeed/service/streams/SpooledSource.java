package dev.evenfeed.service.streams;

import com.google.protobuf.UnsafeByteOperations;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.SegmentCutter;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.admission.SpoolFile;
import dev.evenfeed.service.jobs.PartAssembly;
import dev.evenfeed.v1.StreamHeader;
import java.util.Collections;
import java.util.Iterator;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The motion of an inline job in parts, as the pages that its plan would have, in a temporary file. */
@Internal
public final class SpooledSource implements PagedSource {
    private final SpoolFile file;
    private final Limits limits;
    private final StreamHeader header;

    /** By their first ticks. */
    private final NavigableMap<Long, SpoolFile.Place> pages = new TreeMap<>();

    /** Takes the whole assembly. */
    public SpooledSource(PartAssembly assembly, SpoolFile file, Limits limits) {
        this.file = file;
        this.limits = limits;
        for (SegmentCutter cutter = SegmentCutter.intoPages(assembly); cutter.hasNext(); ) {
            SegmentCutter.Cut page = cutter.next();
            pages.put(page.firstTick(), file.append(UnsafeByteOperations.unsafeWrap(page.bytes())));
        }
        header = assembly.header();
    }

    @Override
    public StreamHeader header() {
        return header;
    }

    @Override
    public Iterator<Segment> pagesFrom(long tick) {
        if (tick == header.getTickCount()) {
            return Collections.emptyIterator();
        }
        Iterator<SpoolFile.Place> places =
                pages.tailMap(pages.floorKey(tick)).values().iterator();
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return places.hasNext();
            }

            @Override
            public Segment next() {
                return Segment.parse(file.read(places.next()).toByteArray());
            }
        };
    }

    @Override
    public Playback playback(long fromTick, int batchSize) {
        limits.checkStreamedTicks(header.getTickCount() - fromTick);
        return PagedSource.super.playback(fromTick, batchSize);
    }

    @Override
    public Iterator<dev.evenfeed.v1.Segment> segments(long fromTick) {
        Iterator<Segment> rest = pagesFrom(fromTick);
        if (!rest.hasNext()) {
            return Collections.emptyIterator();
        }
        limits.checkStreamedTicks(header.getTickCount());
        return new SizedSegments(rest.next(), rest, fromTick, 0, SizedSegments.USUAL_BYTES);
    }
}
