package dev.evenfeed.core.playback;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.feed.Period;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;

/**
 * A self-contained run of a plan's ticks, as the polynomials that give them. Its points have the same bits as a
 * {@link Player}'s. The format is in docs/segments.md. Immutable.
 */
public final class Segment {
    /** No segment that {@link SegmentPacker} makes is larger. */
    @Internal
    public static final int SMALLEST_LIMIT_BYTES = 1024;

    /** The header and the checksum. */
    static final int FRAME_BYTES = 44;

    /** "EVSG". */
    private static final int MAGIC = 0x47535645;

    private static final int VERSION = 1;
    private static final int LAST = 1;
    private static final int HAS_ROTARY_AXES = 2;

    /** Tick numbers must be exact in a double. */
    private static final long MAX_TICK = 1L << 52;

    private final Header header;
    private final List<Polynomial> records;

    record Header(long planTag, long firstTick, int tickCount, double periodS, boolean last, boolean hasRotaryAxes) {}

    Segment(Header header, List<Polynomial> records) {
        this.header = header;
        this.records = List.copyOf(records);
    }

    /**
     * Checks the checksum and the structure of a segment's bytes.
     *
     * @throws CorruptSegmentException if either is wrong
     */
    public static Segment parse(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        if (bytes.length < FRAME_BYTES || in.getInt() != MAGIC) {
            throw new CorruptSegmentException("it does not start as a segment");
        }
        if (in.getInt(bytes.length - Integer.BYTES) != checksum(bytes)) {
            throw new CorruptSegmentException("its checksum does not match");
        }
        int version = Short.toUnsignedInt(in.getShort());
        if (version != VERSION) {
            throw new CorruptSegmentException("it has version " + version + ", and this release reads " + VERSION);
        }
        int flags = in.getShort();
        int size = in.getInt();
        int tickCount = in.getInt();
        long firstTick = in.getLong();
        double periodS = in.getDouble();
        if (size != bytes.length
                || (flags & ~(LAST | HAS_ROTARY_AXES)) != 0
                || tickCount < 1
                || firstTick < 0
                || firstTick > MAX_TICK - tickCount
                || !(periodS > 0 && Double.isFinite(periodS))) {
            throw new CorruptSegmentException("its header is not valid");
        }
        Header header = new Header(
                in.getLong(), firstTick, tickCount, periodS, (flags & LAST) != 0, (flags & HAS_ROTARY_AXES) != 0);
        return new Segment(header, records(in.limit(bytes.length - Integer.BYTES), header));
    }

    /** Joins consecutive segments of one plan into one, which is smaller than they are together. */
    @Internal
    public static Segment join(List<Segment> parts) {
        Header first = parts.get(0).header;
        List<Polynomial> records = new ArrayList<>();
        Polynomial[] current = new Polynomial[Polynomial.KINDS];
        int tickCount = 0;
        boolean last = false;
        for (Segment part : parts) {
            if (last || part.planTag() != first.planTag() || part.firstTick() != first.firstTick() + tickCount) {
                throw new CorruptSegmentException("its parts do not follow one another");
            }
            for (Polynomial record : part.records) {
                if (current[record.kind] == null || !record.sameAs(current[record.kind])) {
                    records.add(record);
                    current[record.kind] = record;
                }
            }
            tickCount = Math.addExact(tickCount, part.tickCount());
            last = part.isLast();
        }
        return new Segment(
                new Header(first.planTag(), first.firstTick(), tickCount, first.periodS(), last, first.hasRotaryAxes()),
                records);
    }

    public byte[] toBytes() {
        int size =
                FRAME_BYTES + records.stream().mapToInt(Polynomial::sizeBytes).sum();
        ByteBuffer out = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
        out.putInt(MAGIC).putShort((short) VERSION);
        out.putShort((short) ((isLast() ? LAST : 0) | (hasRotaryAxes() ? HAS_ROTARY_AXES : 0)));
        out.putInt(size)
                .putInt(tickCount())
                .putLong(firstTick())
                .putDouble(periodS())
                .putLong(planTag());
        records.forEach(record -> record.write(out, firstTick()));
        return out.putInt(checksum(out.array())).array();
    }

    /** The same in all segments of a plan, and different between plans. */
    public long planTag() {
        return header.planTag();
    }

    public long firstTick() {
        return header.firstTick();
    }

    public int tickCount() {
        return header.tickCount();
    }

    public double periodS() {
        return header.periodS();
    }

    /** Whether its last tick is the plan's. */
    public boolean isLast() {
        return header.last();
    }

    public boolean hasRotaryAxes() {
        return header.hasRotaryAxes();
    }

    /**
     * Overwrites {@code out} with this segment's ticks from {@code fromTick} on, as many as it holds, and returns how
     * many: 0 from the tick after its last. It allocates nothing.
     */
    public int fill(long fromTick, TickBatch out) {
        long endTick = firstTick() + tickCount();
        if (fromTick < firstTick() || fromTick > endTick) {
            throw new InvalidInputException(
                    "from_tick",
                    fromTick + " is not in the segment, which has the ticks " + firstTick() + " to " + (endTick - 1));
        }
        int size = (int) Math.min(out.x.length, endTick - fromTick);
        out.firstTick = fromTick;
        out.periodS = periodS();
        out.hasRotaryAxes = hasRotaryAxes();
        out.size = size;
        Polynomial[] current = out.polynomials;
        int next = 0;
        for (int row = 0; row < size; row++) {
            next = advance(current, next, fromTick + row);
            Polynomial feed = current[Polynomial.FEED];
            Polynomial map = current[Polynomial.MAP];
            double t = feed.local(Period.timeOf(fromTick + row, periodS()));
            double s = feed.value(0, t);
            double u = map.value(0, map.local(s));
            out.blocks[row] = map.block;
            out.distances[row] = s;
            out.feeds[row] = feed.slope(0, t);
            out.parameters[row] = u;
            current[Polynomial.LINEAR].place(u, row, out.x, out.y, out.z);
            if (hasRotaryAxes()) {
                current[Polynomial.ROTARY].place(u, row, out.a, out.b, out.c);
            }
        }
        return size;
    }

    /** Moves {@code out} to a tick; returns false, leaving it alone, if that is not in this segment. No allocation. */
    public boolean read(long tick, Tick out) {
        if (tick < firstTick() || tick >= firstTick() + tickCount()) {
            return false;
        }
        if (out.source != this || tick < out.rows.firstTick || tick >= out.rows.firstTick + out.rows.size) {
            fill(tick, out.rows);
            out.source = this;
        }
        out.row = (int) (tick - out.rows.firstTick);
        return true;
    }

    /** Takes in the records from {@code next} on that have started by a tick, and returns the first that has not. */
    int advance(Polynomial[] current, int next, long tick) {
        int index = next;
        for (; index < records.size() && records.get(index).firstTick <= tick; index++) {
            current[records.get(index).kind] = records.get(index);
        }
        return index;
    }

    private static List<Polynomial> records(ByteBuffer in, Header header) {
        List<Polynomial> records = new ArrayList<>();
        long tick = header.firstTick();
        int kindsAtStart = 0;
        while (in.hasRemaining()) {
            Polynomial record = Polynomial.read(in, header.firstTick());
            if (record.firstTick < tick || record.firstTick >= header.firstTick() + header.tickCount()) {
                throw new CorruptSegmentException("its records are out of order");
            }
            tick = record.firstTick;
            kindsAtStart |= tick == header.firstTick() ? 1 << record.kind : 0;
            records.add(record);
        }
        if (kindsAtStart != (1 << (header.hasRotaryAxes() ? Polynomial.KINDS : Polynomial.ROTARY)) - 1) {
            throw new CorruptSegmentException("its first tick lacks a record");
        }
        return records;
    }

    private static int checksum(byte[] bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes, 0, bytes.length - Integer.BYTES);
        return (int) crc.getValue();
    }
}
