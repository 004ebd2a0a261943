package dev.evenfeed.core.playback;

import dev.evenfeed.core.Internal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Version 1 of segments. A plan is divided into <i>units</i> of at most 1 KiB, and larger segments are joined from them. */
@Internal
public final class Version1 {
    /** So that a thousand units joined still count their ticks in an int. */
    static final int MAX_UNIT_TICKS = 1 << 20;

    private final Polynomial[] current = new Polynomial[Polynomial.KINDS];
    private long unitTick = -1;
    private int unitBytes;

    /** A follower of one run of ticks, which finds where its units start. */
    Version1() {}

    /** The units of a segment of either version that starts where a unit does, and has ticks. */
    public static List<Segment> units(Segment segment) {
        SegmentReader reader = new SegmentReader();
        reader.enter(segment);
        Version1 follower = new Version1();
        List<Segment> units = new ArrayList<>();
        List<Polynomial> records = new ArrayList<>();
        long first = segment.firstTick();
        for (long tick = first; tick < segment.endTick(); tick = Math.min(reader.nextChange(), follower.latestEnd())) {
            reader.skipTo(tick);
            boolean starts = follower.startsUnit(tick, reader.current);
            if (starts && tick > first) {
                units.add(new Segment(segment.header.over(first, tick, false), records));
                records.clear();
                first = tick;
            }
            for (int kind = 0; kind < segment.header.kindCount(); kind++) {
                if (starts || reader.current[kind].firstTick == tick) {
                    records.add(reader.current[kind]);
                }
            }
        }
        units.add(new Segment(segment.header.over(first, segment.endTick(), segment.isLast()), records));
        return units;
    }

    /** Joins consecutive segments of one plan into one, which is smaller than they are together. */
    public static Segment join(List<Segment> parts) {
        Segment.Header first = parts.get(0).header;
        List<Polynomial> records = new ArrayList<>();
        Polynomial[] current = new Polynomial[Polynomial.KINDS];
        long endTick = first.firstTick();
        boolean last = false;
        for (Segment part : parts) {
            if (last || part.planTag() != first.planTag() || part.firstTick() != endTick) {
                throw new CorruptSegmentException("its parts do not follow one another");
            }
            for (Polynomial record : part.records) {
                if (current[record.kind] == null || !record.sameAs(current[record.kind])) {
                    records.add(record);
                    current[record.kind] = record;
                }
            }
            endTick = part.endTick();
            last = part.isLast();
        }
        return new Segment(first.over(first.firstTick(), endTick, last), records);
    }

    /** Takes in the next tick at which a polynomial changes, or else {@link #latestEnd}. */
    boolean startsUnit(long tick, Polynomial[] polynomials) {
        int all = Segment.FRAME_BYTES;
        for (int kind = 0; kind < current.length && polynomials[kind] != null; kind++) {
            boolean changed = current[kind] == null || !polynomials[kind].sameAs(current[kind]);
            unitBytes += changed ? polynomials[kind].sizeBytes() : 0;
            all += polynomials[kind].sizeBytes();
            current[kind] = polynomials[kind];
        }
        boolean starts = unitTick < 0 || unitBytes > Segment.SMALLEST_LIMIT_BYTES || tick == latestEnd();
        if (starts) {
            unitTick = tick;
            unitBytes = all;
        }
        return starts;
    }

    long latestEnd() {
        return unitTick + MAX_UNIT_TICKS;
    }

    static byte[] write(Segment segment) {
        int size = Segment.FRAME_BYTES
                + segment.records.stream().mapToInt(Polynomial::sizeBytes).sum();
        ByteBuffer out = segment.header.begin(1, size);
        segment.records.forEach(record -> record.write(out, segment.firstTick()));
        return Segment.seal(out);
    }

    static Segment read(ByteBuffer in, Segment.Header header) {
        List<Polynomial> records = new ArrayList<>();
        long tick = header.firstTick();
        int kindsAtStart = 0;
        while (in.hasRemaining()) {
            Polynomial record = Polynomial.read(in, header.firstTick());
            if (record.firstTick < tick || record.firstTick >= header.endTick()) {
                throw new CorruptSegmentException("its records are out of order");
            }
            tick = record.firstTick;
            kindsAtStart |= tick == header.firstTick() ? 1 << record.kind : 0;
            records.add(record);
        }
        if (kindsAtStart != (1 << header.kindCount()) - 1) {
            throw new CorruptSegmentException("its first tick lacks a record");
        }
        return new Segment(header, records);
    }
}
