package dev.evenfeed.core.playback;

import java.nio.ByteBuffer;

/** The integers of version 2, with seven bits to a byte. */
final class Varints {
    private static final int BITS = 7;
    private static final int MORE = 0x80;
    private static final int MAX_BYTES = 9;

    private Varints() {}

    static void write(ByteBuffer out, long value) {
        long rest = value;
        for (; rest >= MORE; rest >>>= BITS) {
            out.put((byte) (rest | MORE));
        }
        out.put((byte) rest);
    }

    static long read(ByteBuffer in) {
        long value = 0;
        for (int shift = 0; shift < BITS * MAX_BYTES; shift += BITS) {
            byte next = in.get();
            value |= (long) (next & (MORE - 1)) << shift;
            if (next >= 0) {
                return value;
            }
        }
        throw new CorruptSegmentException("it has an integer that does not end");
    }

    static int readInt(ByteBuffer in) {
        return requireInt(read(in));
    }

    static int requireInt(long value) {
        if (value < 0 || value > Integer.MAX_VALUE) {
            throw new CorruptSegmentException("it has an integer out of range");
        }
        return (int) value;
    }

    /** A signed value as one that is not negative. */
    static long fold(long signed) {
        return signed << 1 ^ signed >> (Long.SIZE - 1);
    }

    static long unfold(long folded) {
        return folded >>> 1 ^ -(folded & 1);
    }
}
