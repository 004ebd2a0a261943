package dev.evenfeed.core.playback;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One record of a segment: a polynomial that holds from some tick until the next record of its kind. The layout is in
 * docs/segments.md. Immutable.
 */
final class Polynomial {
    static final int FEED = 0;
    static final int MAP = 1;
    static final int LINEAR = 2;
    static final int ROTARY = 3;
    static final int KINDS = 4;

    /** On a curve: each power has a weight after its three coordinates. */
    static final int RATIONAL = 1;

    /** On a map: its ticks lie in a stall zone. */
    static final int STALLED = 1;

    /** On a map: its block's length runs along the rotary axes. */
    static final int ROTARY_ONLY = 2;

    /** On a map: u has reached the end of the map's span, so the curve's record may be the one beyond a corner. */
    static final int AT_CORNER = 4;

    static final int MAP_FLAGS = STALLED | ROTARY_ONLY | AT_CORNER;

    /** A curve's centre, scale and origin come before its terms; the others have only their start. */
    static final int CURVE_HEAD = 5;

    private static final int HEADER_BYTES = 12;
    private static final int MAX_DEGREE = 15;

    final long firstTick;
    final int kind;
    final int flags;
    final int block;
    private final int degree;
    private final int width;
    private final double[] values;

    /** What the polynomial can be computed from to the last bit, if that is known. */
    final @Nullable SplineWindow window;

    /** Powers at the top whose terms are all zero are dropped, which changes no result. */
    Polynomial(long firstTick, int kind, int flags, int block, double... values) {
        this(firstTick, kind, flags, block, null, values);
    }

    Polynomial(long firstTick, int kind, int flags, int block, SplineWindow window) {
        this(firstTick, kind, flags, block, window, window.polynomial(kind));
    }

    private Polynomial(long firstTick, int kind, int flags, int block, @Nullable SplineWindow window, double[] values) {
        this.window = window;
        this.firstTick = firstTick;
        this.kind = kind;
        this.flags = flags;
        this.block = block;
        width = width(kind, flags);
        int used = values.length;
        while (used > head(kind) + width && Double.doubleToRawLongBits(values[used - 1]) == 0) {
            used--;
        }
        degree = (used - head(kind) - 1) / width;
        this.values = Arrays.copyOf(values, head(kind) + width * (degree + 1));
    }

    /** Reads a record whose tick counts from {@code segmentTick}. */
    static Polynomial read(ByteBuffer in, long segmentTick) {
        if (in.remaining() < HEADER_BYTES) {
            throw new CorruptSegmentException("it ends inside a record");
        }
        long tick = segmentTick + Integer.toUnsignedLong(in.getInt());
        int kind = Byte.toUnsignedInt(in.get());
        int degree = Byte.toUnsignedInt(in.get());
        int flags = Short.toUnsignedInt(in.getShort());
        int block = in.getInt();
        return read(in, tick, kind, degree, flags, block);
    }

    /** Reads the doubles of a record. */
    static Polynomial read(ByteBuffer in, long tick, int kind, int degree, int flags, int block) {
        int known = kind == FEED ? 0 : kind == MAP ? MAP_FLAGS : RATIONAL;
        if (kind >= KINDS || degree > MAX_DEGREE || (flags & ~known) != 0 || block < 0) {
            throw new CorruptSegmentException("it has a record of an unknown form");
        }
        double[] values = new double[head(kind) + width(kind, flags) * (degree + 1)];
        if (in.remaining() < Double.BYTES * values.length) {
            throw new CorruptSegmentException("it ends inside a record");
        }
        Arrays.setAll(values, i -> in.getDouble());
        return new Polynomial(tick, kind, flags, block, values).requireFinite();
    }

    Polynomial requireFinite() {
        for (double value : values) {
            if (!Double.isFinite(value)) {
                throw new CorruptSegmentException("it has a number that is not finite");
            }
        }
        return this;
    }

    /** The same motion later in a plan and further along its path. */
    Polynomial moved(Offset offset, double periodS) {
        long tick = firstTick + offset.ticks();
        if (kind >= LINEAR) {
            return new Polynomial(tick, kind, flags, block, window, values);
        }
        double seconds = (double) offset.ticks() * periodS;
        int owner = kind == MAP ? block + offset.blocks() : 0;
        SplineWindow shifted = window == null ? null : window.moved(kind, seconds, offset.distanceMm());
        if (shifted != null) {
            return new Polynomial(tick, kind, flags, owner, shifted);
        }
        double[] later = values.clone();
        later[0] += kind == FEED ? seconds : offset.distanceMm();
        later[1] += kind == FEED ? offset.distanceMm() : 0;
        return new Polynomial(tick, kind, flags, owner, later);
    }

    /** This polynomial with a window, if that gives its very bits in fewer numbers. */
    Polynomial from(SplineWindow candidate) {
        if (degree < 2) {
            return this;
        }
        Polynomial computed = new Polynomial(firstTick, kind, flags, block, candidate);
        return sameAs(computed) ? computed : this;
    }

    /** A record that started before its segment is written as starting with it. */
    void write(ByteBuffer out, long segmentTick) {
        out.putInt((int) Math.max(0, firstTick - segmentTick));
        out.put((byte) kind).put((byte) degree).putShort((short) flags).putInt(block);
        writeValues(out);
    }

    void writeValues(ByteBuffer out) {
        for (double value : values) {
            out.putDouble(value);
        }
    }

    int degree() {
        return degree;
    }

    /** In version 1. */
    int sizeBytes() {
        return HEADER_BYTES + Double.BYTES * values.length;
    }

    boolean has(int flag) {
        return (flags & flag) != 0;
    }

    boolean sameAs(Polynomial other) {
        return values == other.values
                || (kind == other.kind
                        && flags == other.flags
                        && block == other.block
                        && Arrays.equals(values, other.values));
    }

    /** The polynomial's own variable at a time, distance or parameter. */
    double local(double argument) {
        return kind < LINEAR ? argument - values[0] : (argument - values[0]) * values[1];
    }

    /** Horner's rule, in the order of operations of the cursors, and so with their bits. */
    double value(int component, double x) {
        int first = head(kind) + component;
        double sum = values[first + width * degree];
        for (int power = degree - 1; power >= 0; power--) {
            sum = sum * x + values[first + width * power];
        }
        return sum;
    }

    double slope(int component, double x) {
        int first = head(kind) + component;
        double sum = degree == 0 ? 0 : degree * values[first + width * degree];
        for (int power = degree - 1; power >= 1; power--) {
            sum = sum * x + power * values[first + width * power];
        }
        return sum;
    }

    /** Writes a curve's point into one row of three columns. */
    void place(double u, int row, double[] first, double[] second, double[] third) {
        double x = local(u);
        double inverse = has(RATIONAL) ? 1 / value(3, x) : 1;
        first[row] = values[2] + value(0, x) * inverse;
        second[row] = values[3] + value(1, x) * inverse;
        third[row] = values[4] + value(2, x) * inverse;
    }

    /** Writes a curve's point into three neighbouring places. */
    void place(double u, double[] out, int first) {
        double x = local(u);
        double inverse = has(RATIONAL) ? 1 / value(3, x) : 1;
        for (int axis = 0; axis < 3; axis++) {
            out[first + axis] = values[2 + axis] + value(axis, x) * inverse;
        }
    }

    /** A curve's parametric speed. */
    double speed(double u) {
        double x = local(u);
        double w = has(RATIONAL) ? value(3, x) : 1;
        double dw = has(RATIONAL) ? slope(3, x) : 0;
        double squares = 0;
        for (int axis = 0; axis < 3; axis++) {
            double d = slope(axis, x) * w - value(axis, x) * dw;
            squares += d * d;
        }
        return Math.sqrt(squares) * (values[1] / (w * w));
    }

    private static int head(int kind) {
        return kind < LINEAR ? 1 : CURVE_HEAD;
    }

    private static int width(int kind, int flags) {
        return kind < LINEAR ? 1 : (flags & RATIONAL) != 0 ? 4 : 3;
    }
}
