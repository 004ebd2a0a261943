package dev.evenfeed.api;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;

/** A program that is sent in chunks, as fast as the server takes them, and is never held whole. */
public final class Upload {
    private static final int CHUNK_BYTES = 256 * 1024;

    /** More than the transport sends before it hears that a server is unavailable or too old. */
    private static final int REPEATABLE_BYTES = 16 << 20;

    /** Hears how a call is going, on the thread that made it. */
    public interface Progress {
        /** The program's bytes that have been sent so far. */
        default void sent(long bytes) {}

        /** The server's estimate of the share of its work that is done, from 0 to 1. Creating a plan has none. */
        default void computed(double fraction) {}
    }

    /** The bytes have been read too far to be read again. */
    static final class Spent extends IOException {
        private static final long serialVersionUID = 1L;
    }

    private interface Source {
        InputStream open() throws IOException;
    }

    private final Source source;
    private final OptionalLong sizeBytes;
    private final Progress progress;

    private Upload(Source source, OptionalLong sizeBytes, Progress progress) {
        this.source = source;
        this.sizeBytes = sizeBytes;
        this.progress = progress;
    }

    /**
     * A regular file. Its size is announced, so a server refuses at once one that is too large, and at the end one whose
     * size has changed.
     */
    public static Upload of(Path file) throws IOException {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new IOException(file + " is not a regular file; give a pipe as a stream");
        }
        return new Upload(() -> Files.newInputStream(file), OptionalLong.of(Files.size(file)), new Progress() {});
    }

    /**
     * The rest of a stream, for one call. The caller closes it. Its first 16 MiB are kept, so only within those can the call
     * move on to another replica.
     */
    public static Upload of(InputStream stream) {
        // Its available() is 0, since that of a pipe which was opened as a file fails.
        BufferedInputStream kept = new BufferedInputStream(new FilterInputStream(stream) {
            @Override
            public int available() {
                return 0;
            }
        });
        kept.mark(REPEATABLE_BYTES);
        Source again = () -> {
            try {
                kept.reset();
            } catch (IOException markIsLost) {
                throw new Spent();
            }
            return new FilterInputStream(kept) {
                @Override
                public void close() {}
            };
        };
        return new Upload(again, OptionalLong.empty(), new Progress() {});
    }

    /** The same program, with a listener. */
    public Upload reportingTo(Progress listener) {
        return new Upload(source, sizeBytes, listener);
    }

    /** Unknown for a stream. */
    public OptionalLong sizeBytes() {
        return sizeBytes;
    }

    Progress progress() {
        return progress;
    }

    InputStream open() throws IOException {
        return source.open();
    }

    /** Empty at the end. */
    static ByteString nextChunk(InputStream in) throws IOException {
        byte[] chunk = new byte[CHUNK_BYTES];
        return UnsafeByteOperations.unsafeWrap(chunk, 0, in.readNBytes(chunk, 0, chunk.length));
    }

    /** All bytes, unless they are more than {@code mostBytes} or cannot be had again. */
    Optional<ByteString> whole(long mostBytes) throws IOException {
        if (sizeBytes.orElse(0) > mostBytes) {
            return Optional.empty();
        }
        try (InputStream in = open()) {
            ByteString all = ByteString.EMPTY;
            for (ByteString chunk = nextChunk(in); !chunk.isEmpty(); chunk = nextChunk(in)) {
                all = all.concat(chunk);
                if (all.size() > mostBytes) {
                    return Optional.empty();
                }
            }
            return Optional.of(all);
        } catch (Spent spent) {
            return Optional.empty();
        }
    }
}
