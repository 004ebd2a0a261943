package dev.evenfeed.core.playback;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.feed.Period;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * A self-contained run of a plan's ticks, as the polynomials that give them. Its points have the same bits as a
 * {@link Player}'s. The format is in docs/segments.md. Immutable.
 */
public final class Segment {
    /** The size of {@link Version1}'s units. */
    @Internal
    public static final int SMALLEST_LIMIT_BYTES = 1024;

    /** The header and the checksum. */
    static final int FRAME_BYTES = 44;

    /** "EVSG". */
    private static final int MAGIC = 0x47535645;

    private static final int LAST = 1;
    private static final int HAS_ROTARY_AXES = 2;

    /** Tick numbers must be exact in a double. */
    static final long MAX_TICK = 1L << 52;

    final Header header;
    final List<Polynomial> records;
    private final @Nullable Cues cues;

    record Header(long planTag, long firstTick, int tickCount, double periodS, boolean last, boolean hasRotaryAxes) {
        long endTick() {
            return firstTick + tickCount;
        }

        int kindCount() {
            return hasRotaryAxes ? Polynomial.KINDS : Polynomial.ROTARY;
        }

        /** The header of other ticks of the same plan. */
        Header over(long first, long end, boolean isLast) {
            return new Header(planTag, first, Math.toIntExact(end - first), periodS, isLast, hasRotaryAxes);
        }

        /** Room for a whole segment, with this header in it. */
        ByteBuffer begin(int version, int size) {
            return ByteBuffer.allocate(size)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putInt(MAGIC)
                    .putShort((short) version)
                    .putShort((short) ((last ? LAST : 0) | (hasRotaryAxes ? HAS_ROTARY_AXES : 0)))
                    .putInt(size)
                    .putInt(tickCount)
                    .putLong(firstTick)
                    .putDouble(periodS)
                    .putLong(planTag);
        }
    }

    /** What version 2 has beside the polynomials. */
    record Cues(long firstEvent, List<Event> events, List<Cue> inOrder, ClockLimits clock) {
        Cues {
            events = List.copyOf(events);
            inOrder = List.copyOf(inOrder);
        }
    }

    Segment(Header header, List<Polynomial> records) {
        this(header, records, null);
    }

    Segment(Header header, List<Polynomial> records, @Nullable Cues cues) {
        this.header = header;
        this.records = List.copyOf(records);
        this.cues = cues;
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
        if (version != 1 && version != 2) {
            throw new CorruptSegmentException("it has version " + version + ", and this release reads 1 and 2");
        }
        int flags = in.getShort();
        int size = in.getInt();
        int tickCount = in.getInt();
        long firstTick = in.getLong();
        double periodS = in.getDouble();
        if (size != bytes.length
                || (flags & ~(LAST | HAS_ROTARY_AXES)) != 0
                || tickCount < (version == 1 ? 1 : 0)
                || firstTick < 0
                || firstTick > MAX_TICK - tickCount
                || !(periodS > 0 && Double.isFinite(periodS))) {
            throw new CorruptSegmentException("its header is not valid");
        }
        Header header = new Header(
                in.getLong(), firstTick, tickCount, periodS, (flags & LAST) != 0, (flags & HAS_ROTARY_AXES) != 0);
        in.limit(bytes.length - Integer.BYTES);
        return version == 1 ? Version1.read(in, header) : Version2Reader.read(in, header);
    }

    /** In this segment's own version. */
    public byte[] toBytes() {
        return cues == null ? Version1.write(this) : Version2Writer.write(this, cues);
    }

    /** 1 or 2. */
    public int version() {
        return cues == null ? 1 : 2;
    }

    /** In order. Version 1 has none, whatever the program has. */
    public List<Event> events() {
        return cues == null ? List.of() : cues.events();
    }

    /** Whether this is the segment that comes next in the plan of {@code before}, in ticks and in events. */
    public boolean follows(Segment before) {
        return !before.isLast()
                && planTag() == before.planTag()
                && version() == before.version()
                && firstTick() == before.endTick()
                && endEvent() - events().size() == before.endEvent()
                && periodS() == before.periodS()
                && hasRotaryAxes() == before.hasRotaryAxes()
                && clockLimits().equals(before.clockLimits());
    }

    /** The first tick after this segment. */
    @Internal
    public long endTick() {
        return header.endTick();
    }

    /** The index of the first event after this segment. */
    @Internal
    public long endEvent() {
        return cues == null ? 0 : cues.firstEvent() + cues.events().size();
    }

    @Internal
    public ClockLimits clockLimits() {
        return cues == null ? ClockLimits.FIXED : cues.clock();
    }

    /** This segment of version 2, which has no bounds yet, with these. The first is at its first tick. */
    @Internal
    public Segment withBounds(ClockLimits clock, List<Cue.Bounds> bounds) {
        List<Cue> all = new ArrayList<>(cues());
        all.addAll(bounds);
        all.sort(Comparator.comparingLong(Cue::tick));
        return new Segment(header, records, new Cues(endEvent() - events().size(), events(), all, clock));
    }

    /**
     * This segment of a part, in its place in a plan.
     *
     * @param events those of its ticks there
     */
    @Internal
    public Segment placed(Offset offset, long planTag, long firstEvent, List<Event> events) {
        List<Cue> moved = new ArrayList<>();
        for (Cue cue : cues()) {
            moved.add(new Cue.Line(cue.tick() + offset.ticks(), ((Cue.Line) cue).sourceLine()));
        }
        events.stream()
                .filter(Event::waits)
                .map(event -> new Cue.Rest(event.tick()))
                .distinct()
                .forEach(moved::add);
        moved.sort(Comparator.comparingLong(Cue::tick));
        return new Segment(
                new Header(planTag, firstTick() + offset.ticks(), tickCount(), periodS(), isLast(), hasRotaryAxes()),
                records.stream().map(record -> record.moved(offset, periodS())).toList(),
                new Cues(firstEvent, events, moved, ClockLimits.FIXED));
    }

    List<Cue> cues() {
        return cues == null ? List.of() : cues.inOrder();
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
        long endTick = endTick();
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
        if (tick < firstTick() || tick >= endTick()) {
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

    /** Adds the checksum. */
    @SuppressWarnings("ByteBufferBackingArray") // Header.begin has allocated it.
    static byte[] seal(ByteBuffer allButChecksum) {
        return allButChecksum.putInt(checksum(allButChecksum.array())).array();
    }

    private static int checksum(byte[] bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes, 0, bytes.length - Integer.BYTES);
        return (int) crc.getValue();
    }
}
