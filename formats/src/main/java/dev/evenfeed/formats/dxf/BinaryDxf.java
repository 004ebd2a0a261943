package dev.evenfeed.formats.dxf;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.evenfeed.formats.FormatException;
import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Rewrites binary DXF as the text form, so that one reader serves both. Strings keep their bytes. */
final class BinaryDxf {
    private static final byte[] SIGNATURE = "AutoCAD Binary DXF\r\n\u001A\0".getBytes(US_ASCII);
    private static final int LONG_CODE_FOLLOWS = 255;

    // Ranges of group codes, first and last, by the type of their value. All others hold strings.
    private static final int[] DOUBLES = {10, 59, 110, 149, 210, 239, 460, 469, 1010, 1059};
    private static final int[] BYTES = {290, 299};
    private static final int[] SHORTS = {60, 79, 170, 179, 270, 289, 370, 389, 400, 409, 1060, 1070};
    private static final int[] INTS = {90, 99, 420, 429, 440, 459, 1071, 1071};
    private static final int[] LONGS = {160, 169};
    private static final int[] CHUNKS = {310, 319, 1004, 1004};

    private final ByteBuffer in;
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    private BinaryDxf(byte[] content) {
        in = ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN).position(SIGNATURE.length);
    }

    static boolean recognises(byte[] content) {
        return content.length >= SIGNATURE.length
                && Arrays.equals(content, 0, SIGNATURE.length, SIGNATURE, 0, SIGNATURE.length);
    }

    static byte[] toText(byte[] content) {
        return new BinaryDxf(content).rewrite();
    }

    private byte[] rewrite() {
        // The first code is 0. Up to release 12 it takes one byte, and later two.
        boolean wideCodes = in.remaining() > 1 && in.get(SIGNATURE.length + 1) == 0;
        long line = 1;
        try {
            for (boolean ended = false; !ended && in.hasRemaining(); line += 2) {
                int code = wideCodes ? in.getShort() : Byte.toUnsignedInt(in.get());
                code = !wideCodes && code == LONG_CODE_FOLLOWS ? in.getShort() : code;
                ended = code == 0 && atEndMark();
                write(code + "\n");
                copyValue(code);
                out.write('\n');
            }
        } catch (BufferUnderflowException cutOff) {
            throw new FormatException(line, "the binary drawing ends inside a value; it is cut off or damaged");
        }
        return out.toByteArray();
    }

    private boolean atEndMark() {
        byte[] mark = {'E', 'O', 'F', 0};
        return in.remaining() >= mark.length
                && in.slice(in.position(), mark.length).equals(ByteBuffer.wrap(mark));
    }

    private void copyValue(int code) {
        if (isIn(DOUBLES, code)) {
            write(Double.toString(in.getDouble()));
        } else if (isIn(BYTES, code)) {
            write(Integer.toString(in.get()));
        } else if (isIn(SHORTS, code)) {
            write(Integer.toString(in.getShort()));
        } else if (isIn(INTS, code)) {
            write(Integer.toString(in.getInt()));
        } else if (isIn(LONGS, code)) {
            write(Long.toString(in.getLong()));
        } else if (isIn(CHUNKS, code)) {
            in.get(new byte[Byte.toUnsignedInt(in.get())]);
        } else {
            for (byte next = in.get(); next != 0; next = in.get()) {
                out.write(next == '\n' || next == '\r' ? ' ' : next);
            }
        }
    }

    private void write(String text) {
        out.writeBytes(text.getBytes(US_ASCII));
    }

    private static boolean isIn(int[] ranges, int code) {
        for (int i = 0; i < ranges.length; i += 2) {
            if (code >= ranges[i] && code <= ranges[i + 1]) {
                return true;
            }
        }
        return false;
    }
}
