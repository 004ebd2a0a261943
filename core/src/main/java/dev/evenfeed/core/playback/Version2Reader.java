package dev.evenfeed.core.playback;

import static dev.evenfeed.core.playback.Version2.HALF_BITS;
import static dev.evenfeed.core.playback.Version2.LOW_HALF;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.evenfeed.core.events.Event;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads and checks what follows the common header in a segment of version 2. */
final class Version2Reader {
    /** The code of an infinite float. Those above it are not numbers, or negative. */
    private static final int FIRST_BAD_BOUND = 0x7F80;

    private final ByteBuffer in;
    private final Segment.Header header;
    private final List<Polynomial> records = new ArrayList<>();
    private final List<Cue> cues = new ArrayList<>();
    private final WindowCoder[] windows = new WindowCoder[Polynomial.KINDS];
    private final int[] bounds = new int[RateBounds.COUNT];
    private int block;
    private double blockStartMm;
    private int line;

    private Version2Reader(ByteBuffer in, Segment.Header header) {
        this.in = in;
        this.header = header;
        Arrays.setAll(windows, WindowCoder::new);
    }

    static Segment read(ByteBuffer in, Segment.Header header) {
        try {
            return new Version2Reader(in, header).segment();
        } catch (BufferUnderflowException e) {
            throw new CorruptSegmentException("it ends inside a record");
        }
    }

    private Segment segment() {
        long firstEvent = in.getLong();
        int eventCount = in.getInt();
        int eventBytes = in.getInt();
        ClockLimits clock = new ClockLimits(in.getInt(), in.getInt(), in.getDouble());
        boolean empty = header.tickCount() == 0;
        require(
                firstEvent >= 0
                        && firstEvent < Segment.MAX_TICK
                        && eventCount >= (empty ? 1 : 0)
                        && clock.isValid()
                        && !(empty && header.last()),
                "its header is not valid");
        int eventsFrom = in.position();
        List<Event> events = events(firstEvent, eventCount);
        require(in.position() - eventsFrom == eventBytes, "its events do not have their stated size");
        readRecords(clock);
        Set<Cue> rests = cues.stream().filter(Cue.Rest.class::isInstance).collect(Collectors.toSet());
        require(
                empty
                        || events.stream()
                                .filter(Event::waits)
                                .allMatch(event -> rests.contains(new Cue.Rest(event.tick()))),
                "an event waits where the tool does not rest");
        return new Segment(header, records, new Segment.Cues(firstEvent, events, cues, clock));
    }

    private List<Event> events(long firstEvent, int count) {
        List<Event> events = new ArrayList<>();
        int earliest = 0;
        while (events.size() < count) {
            int offset = Varints.readInt(in);
            int sourceLine = Varints.readInt(in);
            int kind = in.get();
            int length = Varints.readInt(in);
            require(offset >= earliest && offset < Math.max(1, header.tickCount()), "its events are out of order");
            require(
                    (kind == 0 || kind == Version2.WAITS || kind == Version2.HANDOVER)
                            && length <= Event.MAX_WORDS_BYTES,
                    "it has an event of an unknown form");
            byte[] words = new byte[length];
            in.get(words);
            events.add(new Event(
                    firstEvent + events.size(),
                    header.firstTick() + offset,
                    sourceLine,
                    new String(words, UTF_8),
                    kind != 0,
                    kind == Version2.HANDOVER));
            earliest = offset;
        }
        return events;
    }

    private void readRecords(ClockLimits clock) {
        int needed = (2 << header.kindCount()) - 1 | 1 << place(Version2.LINE);
        needed |= clock.allowsOverride() ? 1 << place(Version2.BOUNDS) : 0;
        int allowed = needed | 1 << place(Version2.REST);
        int atStart = 0;
        int lastPlace = -1;
        long tick = header.firstTick();
        while (in.hasRemaining()) {
            int head = Byte.toUnsignedInt(in.get());
            long passed = (head & LOW_HALF) + ((head & LOW_HALF) == LOW_HALF ? (long) Varints.readInt(in) : 0);
            int type = head >> HALF_BITS;
            tick += passed;
            require(tick < header.endTick() && (passed > 0 || place(type) > lastPlace), "its records are out of order");
            lastPlace = place(type);
            require((allowed & 1 << lastPlace) != 0, "it has a record that its header rules out");
            atStart |= tick == header.firstTick() ? 1 << lastPlace : 0;
            readRecord(tick, type);
        }
        require(header.tickCount() == 0 || (atStart & needed) == needed, "its first tick lacks a record");
    }

    /** A type's place in the order of one tick's records. */
    private static int place(int type) {
        return type == Version2.BLOCK
                ? 0
                : type < Version2.BLOCK ? 1 + type % Polynomial.KINDS : Polynomial.KINDS + type - Version2.BLOCK;
    }

    private void readRecord(long tick, int type) {
        switch (type) {
            case Version2.BLOCK -> {
                block = Varints.readInt(in);
                blockStartMm = in.getDouble();
                require(Double.isFinite(blockStartMm), "it has a number that is not finite");
            }
            case Version2.LINE -> {
                line = Varints.requireInt(line + Varints.unfold(Varints.read(in)));
                cues.add(new Cue.Line(tick, line));
            }
            case Version2.BOUNDS -> cues.add(new Cue.Bounds(tick, readBounds(tick == header.firstTick())));
            case Version2.REST -> cues.add(new Cue.Rest(tick));
            default -> records.add(polynomial(tick, type));
        }
    }

    private Polynomial polynomial(long tick, int type) {
        int kind = type % Polynomial.KINDS;
        int form = type - kind;
        int head = form == Version2.NEXT_SPAN ? 1 : Byte.toUnsignedInt(in.get());
        int flags = head >> HALF_BITS;
        int owner = kind == Polynomial.MAP ? block : 0;
        if (form == Version2.PLAIN) {
            return Polynomial.read(in, tick, kind, head & LOW_HALF, flags, owner);
        }
        require(flags <= (kind == Polynomial.MAP ? Polynomial.MAP_FLAGS : 0), "it has a record of an unknown form");
        SplineWindow window = windows[kind].read(in, head & LOW_HALF, blockStartMm);
        return new Polynomial(tick, kind, flags, owner, window).requireFinite();
    }

    private RateBounds readBounds(boolean first) {
        int all = (1 << RateBounds.COUNT) - 1;
        int mask = Byte.toUnsignedInt(in.get());
        require(first ? mask == all : mask <= all, "it has bounds of an unknown form");
        for (int i = 0; i < bounds.length; i++) {
            bounds[i] = (mask & 1 << i) == 0 ? bounds[i] : Short.toUnsignedInt(in.getShort());
            require(bounds[i] < FIRST_BAD_BOUND, "it has a bound that is negative or not finite");
        }
        return RateBounds.ofCodes(bounds);
    }

    private static void require(boolean holds, String fault) {
        if (!holds) {
            throw new CorruptSegmentException(fault);
        }
    }
}
