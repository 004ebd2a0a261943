package dev.evenfeed.core.parts;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.evenfeed.core.curve.Note;
import java.nio.ByteBuffer;

/** A buffer that grows, and how notes and runs of bytes are put into it and read back. */
final class ByteSink {
    private ByteBuffer buffer = ByteBuffer.allocate(0);

    /** The buffer, with room for at least so many more bytes. */
    ByteBuffer room(int bytes) {
        if (buffer.remaining() < bytes) {
            buffer = ByteBuffer.allocate(Math.multiplyExact(2, buffer.position() + bytes))
                    .put(buffer.flip());
        }
        return buffer;
    }

    void add(byte[] bytes) {
        room(Integer.BYTES + bytes.length).putInt(bytes.length).put(bytes);
    }

    static byte[] bytes(ByteBuffer in) {
        byte[] bytes = new byte[in.getInt()];
        in.get(bytes);
        return bytes;
    }

    void add(Note note) {
        add(note.words().getBytes(UTF_8));
        room(2 * Long.BYTES)
                .putInt(note.sourceLine())
                .put((byte) (note.afterMove() ? 1 : 0))
                .putDouble(note.afterDwellS());
    }

    static Note note(ByteBuffer in) {
        String words = new String(bytes(in), UTF_8);
        return new Note(in.getInt(), words, in.get() != 0, in.getDouble());
    }

    byte[] toBytes() {
        byte[] bytes = new byte[buffer.position()];
        buffer.get(0, bytes);
        return bytes;
    }
}
