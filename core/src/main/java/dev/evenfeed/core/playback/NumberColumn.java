package dev.evenfeed.core.playback;

import java.nio.ByteBuffer;

/** Codes a run of doubles without loss, each as its distance from the one before on a binary grid. */
final class NumberColumn {
    private static final int WHOLE = 0;
    private static final int NEW_GRID = 1;
    private static final int FIRST_STEP = 2;
    private static final int EXPONENT_BIAS = 128;
    private static final long MAX_STEPS = 1L << 53;

    /** A new grid costs two bytes, and going back as much again. */
    private static final int BITS_WORTH_A_GRID = 21;

    private double last;
    private int exponent;

    void write(ByteBuffer out, double value) {
        double change = value - last;
        boolean exact = Double.compare(last + change, value) == 0 && value - change == last;
        int coarsest = change == 0 ? exponent : lowestBit(change);
        if (!exact || coarsest < -EXPONENT_BIAS || coarsest >= EXPONENT_BIAS) {
            out.put((byte) WHOLE).putDouble(value);
        } else {
            if (coarsest < exponent
                    || coarsest >= exponent + BITS_WORTH_A_GRID
                    || Math.abs(Math.scalb(change, -exponent)) >= MAX_STEPS) {
                exponent = coarsest;
                out.put((byte) NEW_GRID).put((byte) (exponent + EXPONENT_BIAS));
            }
            Varints.write(out, FIRST_STEP + Varints.fold((long) Math.scalb(change, -exponent)));
        }
        last = value;
    }

    double read(ByteBuffer in) {
        long head = Varints.read(in);
        if (head == WHOLE) {
            last = in.getDouble();
        } else {
            if (head == NEW_GRID) {
                exponent = Byte.toUnsignedInt(in.get()) - EXPONENT_BIAS;
                head = Varints.read(in);
            }
            long steps = Varints.unfold(head - FIRST_STEP);
            if (head < FIRST_STEP || steps >= MAX_STEPS || steps <= -MAX_STEPS) {
                throw new CorruptSegmentException("it has a number of an unknown form");
            }
            last += Math.scalb((double) steps, exponent);
        }
        if (!Double.isFinite(last)) {
            throw new CorruptSegmentException("it has a number that is not finite");
        }
        return last;
    }

    /** The exponent of the largest power of two that divides a number. */
    private static int lowestBit(double value) {
        long mantissa = Double.doubleToRawLongBits(value) | 1L << 52;
        return Math.getExponent(value) - 52 + Long.numberOfTrailingZeros(mantissa);
    }
}
