package dev.evenfeed.service.admission;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import dev.evenfeed.core.Internal;
import dev.evenfeed.formats.FileBytes;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.util.concurrent.CancellationException;

/** A temporary file that only grows. Threads may share it; once it is closed, they end as if cancelled. */
@Internal
public final class SpoolFile implements FileBytes, AutoCloseable {
    /** Java keeps a buffer outside the heap for each thread, as large as its largest read or write. */
    private static final int STEP_BYTES = 64 * 1024;

    /** Where some bytes were put. */
    public record Place(long offset, int length) {}

    private final Spool spool;
    private final Spool.Account account;
    private final FileChannel channel;
    private volatile long size;
    private boolean closed;

    SpoolFile(Spool spool, Spool.Account account, FileChannel channel) {
        this.spool = spool;
        this.account = account;
        this.channel = channel;
    }

    public Place append(ByteString bytes) {
        Place place = allot(bytes.size());
        try {
            for (int done = 0; done < bytes.size(); ) {
                ByteString step = bytes.substring(done, done + Math.min(bytes.size() - done, STEP_BYTES));
                done += channel.write(step.asReadOnlyByteBuffer(), place.offset + done);
            }
        } catch (IOException e) {
            throw failure(e);
        }
        return place;
    }

    public ByteString read(Place place) {
        byte[] bytes = new byte[place.length];
        fill(bytes, 0, bytes.length, place.offset);
        return UnsafeByteOperations.unsafeWrap(bytes);
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public InputStream open() {
        return new InputStream() {
            private long position;

            @Override
            public int read() {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
            }

            @Override
            public int read(byte[] into, int offset, int length) {
                int count = (int) Math.min(length, size - position);
                fill(into, offset, count, position);
                position += count;
                return count == 0 && length > 0 ? -1 : count;
            }
        };
    }

    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        try {
            channel.close();
        } catch (IOException e) {
            // Nobody needs what may not have been written.
        }
        account.reserve(-size);
    }

    private synchronized Place allot(int length) {
        if (closed) {
            throw new CancellationException();
        }
        account.reserve(length);
        Place place = new Place(size, length);
        size = place.offset + length;
        return place;
    }

    private void fill(byte[] into, int offset, int length, long position) {
        try {
            for (int done = 0; done < length; ) {
                ByteBuffer step = ByteBuffer.wrap(into, offset + done, Math.min(length - done, STEP_BYTES));
                int count = channel.read(step, position + done);
                if (count < 0) {
                    throw new EOFException("one was cut short");
                }
                done += count;
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private RuntimeException failure(IOException e) {
        return e instanceof ClosedChannelException ? new CancellationException() : spool.failure(e);
    }
}
