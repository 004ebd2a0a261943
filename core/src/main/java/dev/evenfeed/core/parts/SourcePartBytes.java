package dev.evenfeed.core.parts;

import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Note;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.parts.SourcePart.Bridge;
import dev.evenfeed.core.parts.SourcePart.Entry;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A part as bytes, for the time that it waits for a worker. A line that goes on as the one before takes 25 of them. */
final class SourcePartBytes {
    // What a block has that does not follow from the one before it.
    private static final int FORM = 1;
    private static final int START = 2;
    private static final int PLACE = 4;
    private static final int SETTINGS = 8;
    private static final int EXTRAS = 16;

    /** Stands for a feed or a pause that is not there. */
    private static final double ABSENT = -1;

    private SourcePartBytes() {}

    static byte[] write(SourcePart part) {
        ByteSink out = new ByteSink();
        for (Bridge bridge : List.of(part.before(), part.after())) {
            out.room(4 * Integer.BYTES)
                    .putInt(bridge.viewFrom())
                    .putInt(bridge.from())
                    .putInt(bridge.to())
                    .putInt(bridge.viewTo());
        }
        Entry before = null;
        for (Entry entry : part.entries()) {
            write(out, entry, before);
            before = entry;
        }
        return out.toBytes();
    }

    private static void write(ByteSink sink, Entry entry, @Nullable Entry before) {
        Block block = entry.block();
        NurbsCurve curve = block.curve();
        int news = before == null ? FORM | START | PLACE | SETTINGS : news(entry, before);
        news |= block.notes().isEmpty()
                        && block.pauseBeforeS().isEmpty()
                        && block.pauseAfterS().isEmpty()
                ? 0
                : EXTRAS;
        int count = curve.controlPointCount();
        ByteBuffer out = sink.room(Double.BYTES * ((curve.dimension() + 2) * count + curve.degree() + 10));
        out.put((byte) news);
        if ((news & FORM) != 0) {
            out.put((byte) curve.degree()).put((byte) curve.dimension()).putInt(count);
            Arrays.stream(curve.knots()).forEach(out::putDouble);
            Arrays.stream(curve.weights()).forEach(out::putDouble);
        }
        for (int point = (news & START) != 0 ? 0 : 1; point < count; point++) {
            for (int axis = 0; axis < curve.dimension(); axis++) {
                out.putDouble(curve.coordinate(point, axis));
            }
        }
        if ((news & PLACE) != 0) {
            out.putInt(entry.sourceIndex()).putInt(line(entry));
        }
        if ((news & SETTINGS) != 0) {
            out.put((byte) (block.rapid() ? 1 : 0))
                    .putDouble(block.feedMmPerS().orElse(ABSENT))
                    .putDouble(entry.toleranceMm());
        }
        if ((news & EXTRAS) != 0) {
            out.putDouble(block.pauseBeforeS().orElse(ABSENT))
                    .putDouble(block.pauseAfterS().orElse(ABSENT));
            out.putInt(block.notes().size());
            block.notes().forEach(sink::add);
        }
    }

    private static int news(Entry entry, Entry before) {
        NurbsCurve curve = entry.block().curve();
        NurbsCurve last = before.block().curve();
        boolean continues = curve.dimension() == last.dimension();
        for (int axis = 0; continues && axis < curve.dimension(); axis++) {
            continues =
                    Double.compare(curve.coordinate(0, axis), last.coordinate(last.controlPointCount() - 1, axis)) == 0;
        }
        boolean sameSettings = entry.block().rapid() == before.block().rapid()
                && entry.block().feedMmPerS().equals(before.block().feedMmPerS())
                && entry.toleranceMm() == before.toleranceMm();
        return (curve.hasFormOf(last) ? 0 : FORM)
                | (continues ? 0 : START)
                | (entry.sourceIndex() == before.sourceIndex() + 1 && line(entry) == line(before) + 1 ? 0 : PLACE)
                | (sameSettings ? 0 : SETTINGS);
    }

    private static int line(Entry entry) {
        return entry.block().sourceLine().orElse(0);
    }

    static SourcePart read(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        Bridge before = new Bridge(in.getInt(), in.getInt(), in.getInt(), in.getInt());
        Bridge after = new Bridge(in.getInt(), in.getInt(), in.getInt(), in.getInt());
        Reader reader = new Reader(in);
        List<Entry> entries = new ArrayList<>();
        while (in.hasRemaining()) {
            entries.add(reader.next());
        }
        return new SourcePart(entries, before, after);
    }

    private static final class Reader {
        private final ByteBuffer in;
        private int degree;
        private int dimension;
        private double[] knots = {};
        private double[] weights = {};
        private double[] coordinates = {};
        private int sourceIndex;
        private int line;
        private boolean rapid;
        private double feed;
        private double toleranceMm;

        Reader(ByteBuffer in) {
            this.in = in;
        }

        Entry next() {
            int news = in.get();
            Block block = Block.of(curve(news));
            sourceIndex = (news & PLACE) != 0 ? in.getInt() : sourceIndex + 1;
            line = (news & PLACE) != 0 ? in.getInt() : line + 1;
            if ((news & SETTINGS) != 0) {
                rapid = in.get() != 0;
                feed = in.getDouble();
                toleranceMm = in.getDouble();
            }
            block = line > 0 ? block.withSourceLine(line) : block;
            block = rapid ? block.asRapid() : block;
            block = feed == ABSENT ? block : block.withFeedMmPerS(feed);
            return new Entry((news & EXTRAS) != 0 ? withExtras(block) : block, sourceIndex, toleranceMm);
        }

        private NurbsCurve curve(int news) {
            if ((news & FORM) != 0) {
                degree = in.get();
                dimension = in.get();
                int count = in.getInt();
                knots = doubles(new double[count + degree + 1], 0);
                weights = doubles(new double[count], 0);
            }
            double[] next = new double[dimension * weights.length];
            int known = (news & START) != 0 ? 0 : dimension;
            System.arraycopy(coordinates, coordinates.length - known, next, 0, known);
            coordinates = doubles(next, known);
            return NurbsCurve.of(degree, knots, dimension, coordinates, weights);
        }

        private Block withExtras(Block plain) {
            double beforeS = in.getDouble();
            double afterS = in.getDouble();
            Note[] notes = new Note[in.getInt()];
            Arrays.setAll(notes, i -> ByteSink.note(in));
            Block block = plain.withNotes(List.of(notes));
            block = beforeS == ABSENT ? block : block.withPauseBeforeS(beforeS);
            return afterS == ABSENT ? block : block.withPauseAfterS(afterS);
        }

        private double[] doubles(double[] values, int from) {
            for (int i = from; i < values.length; i++) {
                values[i] = in.getDouble();
            }
            return values;
        }
    }
}
