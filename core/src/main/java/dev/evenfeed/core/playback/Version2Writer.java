package dev.evenfeed.core.playback;

import static dev.evenfeed.core.playback.Version2.HALF_BITS;
import static dev.evenfeed.core.playback.Version2.LOW_HALF;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.evenfeed.core.events.Event;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Writes one segment of version 2. What was added since the last {@link #keep} is left out of it. */
final class Version2Writer {
    /** More than one event, or the records of one tick, can take. */
    private static final int SPARE_BYTES = 2048;

    private final long firstTick;
    private final Polynomial[] written = new Polynomial[Polynomial.KINDS];
    private final WindowCoder[] windows = new WindowCoder[Polynomial.KINDS];
    private ByteBuffer events = ByteBuffer.allocate(0);
    private ByteBuffer records = ByteBuffer.allocate(0);
    private int eventCount;
    private long lastTick;
    private int block = -1;
    private double blockStartMm;
    private int line = -1;
    private @Nullable RateBounds bounds;
    private int keptEventCount;
    private int keptEventBytes;
    private int keptRecordBytes;

    Version2Writer(long firstTick) {
        this.firstTick = firstTick;
        lastTick = firstTick;
        Arrays.setAll(windows, WindowCoder::new);
    }

    static byte[] write(Segment segment, Segment.Cues cues) {
        Version2Writer writer = new Version2Writer(segment.firstTick());
        cues.events().forEach(writer::add);
        SegmentReader reader = new SegmentReader();
        reader.enter(segment);
        for (long tick = segment.firstTick(); tick < segment.endTick(); tick = reader.nextChange()) {
            reader.skipTo(tick);
            writer.add(tick, reader);
        }
        writer.keep();
        return writer.finish(segment.header, cues.firstEvent(), cues.clock());
    }

    int sizeBytes() {
        return Segment.FRAME_BYTES + Version2.HEADER_BYTES + events.position() + records.position();
    }

    void add(Event event) {
        events = withRoom(events);
        byte[] words = event.words().getBytes(UTF_8);
        Varints.write(events, event.tick() - firstTick);
        Varints.write(events, event.sourceLine());
        events.put((byte) (event.handover() ? Version2.HANDOVER : event.waits() ? Version2.WAITS : 0));
        Varints.write(events, words.length);
        events.put(words);
        eventCount++;
    }

    /** Adds the records in which the reader's tick differs from those before. */
    void add(long tick, SegmentReader reader) {
        records = withRoom(records);
        addBlock(tick, reader.current[Polynomial.MAP]);
        for (Polynomial polynomial : reader.current) {
            if (polynomial != null
                    && (written[polynomial.kind] == null || !polynomial.sameAs(written[polynomial.kind]))) {
                addPolynomial(tick, polynomial);
            }
        }
        if (reader.sourceLine() != line) {
            begin(tick, Version2.LINE);
            Varints.write(records, Varints.fold((long) reader.sourceLine() - Math.max(0, line)));
            line = reader.sourceLine();
        }
        RateBounds next = reader.bounds();
        if (next != null && !next.equals(bounds)) {
            addBounds(tick, next);
        }
        if (reader.rests()) {
            begin(tick, Version2.REST);
        }
    }

    void keep() {
        keptEventCount = eventCount;
        keptEventBytes = events.position();
        keptRecordBytes = records.position();
    }

    byte[] finish(Segment.Header header, long firstEvent, ClockLimits clock) {
        return Segment.seal(
                header.begin(2, Segment.FRAME_BYTES + Version2.HEADER_BYTES + keptEventBytes + keptRecordBytes)
                        .putLong(firstEvent)
                        .putInt(keptEventCount)
                        .putInt(keptEventBytes)
                        .putInt(clock.brakingTicks())
                        .putInt(clock.settlingTicks())
                        .putDouble(clock.maxOverride())
                        .put(events.array(), 0, keptEventBytes)
                        .put(records.array(), 0, keptRecordBytes));
    }

    /** A map without a window does not need its block's start, and leaves it as it is. */
    private void addBlock(long tick, Polynomial map) {
        double startMm = map.window == null ? blockStartMm : map.window.blockStartMm;
        if (map.block != block || startMm != blockStartMm) {
            block = map.block;
            blockStartMm = startMm;
            begin(tick, Version2.BLOCK);
            Varints.write(records, block);
            records.putDouble(startMm);
        }
    }

    private void addPolynomial(long tick, Polynomial polynomial) {
        int kind = polynomial.kind;
        written[kind] = polynomial;
        if (polynomial.window == null) {
            begin(tick, Version2.PLAIN + kind);
            records.put((byte) (polynomial.degree() | polynomial.flags << HALF_BITS));
            polynomial.writeValues(records);
            return;
        }
        int move = windows[kind].moveTo(polynomial.window);
        if (move == 1 && polynomial.flags == 0) {
            begin(tick, Version2.NEXT_SPAN + kind);
        } else {
            begin(tick, Version2.ANY_SPAN + kind);
            records.put((byte) (move | polynomial.flags << HALF_BITS));
        }
        windows[kind].write(records, polynomial.window, move);
    }

    private void addBounds(long tick, RateBounds next) {
        int[] before = bounds == null ? null : bounds.codes();
        int[] codes = next.codes();
        begin(tick, Version2.BOUNDS);
        int maskAt = records.position();
        records.put((byte) 0);
        for (int i = 0; i < codes.length; i++) {
            if (before == null || before[i] != codes[i]) {
                records.put(maskAt, (byte) (records.get(maskAt) | 1 << i)).putShort((short) codes[i]);
            }
        }
        bounds = next;
    }

    private void begin(long tick, int type) {
        long passed = tick - lastTick;
        lastTick = tick;
        records.put((byte) (type << HALF_BITS | (int) Math.min(passed, LOW_HALF)));
        if (passed >= LOW_HALF) {
            Varints.write(records, passed - LOW_HALF);
        }
    }

    private static ByteBuffer withRoom(ByteBuffer buffer) {
        return buffer.remaining() >= SPARE_BYTES
                ? buffer
                : ByteBuffer.allocate(2 * (buffer.position() + SPARE_BYTES))
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .put(buffer.flip());
    }
}
