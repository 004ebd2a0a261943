package dev.evenfeed.service.store;

import com.google.protobuf.ByteString;
import dev.evenfeed.formats.FileBytes;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.springframework.jdbc.core.JdbcTemplate;

/**
 * Large programs, compressed in chunks of one commit each. A program has a key of its own and no plan while it is
 * written, so nobody sees it, and two writers of one plan do not meet.
 */
final class ProgramChunks {
    /** A writer that is silent for so long has died. */
    static final Duration LONGEST_SILENCE = Duration.ofMinutes(10);

    /** Before compression. It is a part of the stored format. */
    static final int CHUNK_BYTES = 1 << 20;

    private static final int BUFFER_BYTES = 1 << 16;
    private static final String BEING_WRITTEN = " WHERE id = ? AND written_ms IS NOT NULL";

    private final Database database;
    private final JdbcTemplate jdbc;

    ProgramChunks(Database database) {
        this.database = database;
        jdbc = database.jdbc();
    }

    /** Returns the key, which the caller must {@link #attach} or {@link #discard}. */
    String write(String planId, FileBytes program) {
        String key = UUID.randomUUID().toString();
        database.access(() -> jdbc.update("INSERT INTO programs (id, written_ms) VALUES (?, ?)", key, nowMs()));
        try (InputStream in = program.open()) {
            for (int index = 0; index < chunkCount(program.size()); index++) {
                byte[] chunk = new byte[(int) Math.min(CHUNK_BYTES, program.size() - (long) index * CHUNK_BYTES)];
                if (in.readNBytes(chunk, 0, chunk.length) < chunk.length) {
                    throw new IOException("the program ends before its " + program.size() + " bytes");
                }
                add(key, index, Blobs.sealLarge(planId, Blobs.chunk(index, program.size()), compressed(chunk)));
            }
            return key;
        } catch (IOException e) {
            discard(key);
            throw new UncheckedIOException(e);
        } catch (RuntimeException e) {
            discard(key);
            throw e;
        }
    }

    private void add(String key, int index, byte[] blob) {
        database.requireRoom(blob.length);
        database.inTransaction(() -> {
            requireWritten(jdbc.update("UPDATE programs SET written_ms = ?" + BEING_WRITTEN, nowMs(), key));
            return jdbc.update(
                    "INSERT INTO program_chunks (program_id, chunk_index, content) VALUES (?, ?, ?)", key, index, blob);
        });
    }

    /** Joins the transaction that makes the plan. */
    void attach(String key, String planId) {
        requireWritten(jdbc.update("UPDATE programs SET plan_id = ?, written_ms = NULL" + BEING_WRITTEN, planId, key));
    }

    /** Does nothing to a program that has its plan. */
    void discard(String key) {
        try {
            database.makeRoomToDelete();
            if (database.access(() -> jdbc.update("UPDATE programs SET written_ms = NULL" + BEING_WRITTEN, key)) > 0) {
                drop(key);
            }
        } catch (StoreUnavailableException logged) {
            // A sweep will find it.
        }
    }

    /** Gives up the programs whose writers have died. */
    void expire(Instant now) {
        long silentSinceMs = now.minus(LONGEST_SILENCE).toEpochMilli();
        database.access(() -> jdbc.update("UPDATE programs SET written_ms = NULL WHERE written_ms < ?", silentSinceMs));
    }

    /** Removes the programs that were given up, or whose plans were deleted, even by a release that knows of none. */
    void dropUnowned() {
        String sql = "SELECT id FROM programs WHERE plan_id IS NULL AND written_ms IS NULL";
        database.access(() -> jdbc.query(sql, (row, n) -> row.getString(1))).forEach(this::drop);
    }

    private void drop(String key) {
        String sql = """
                DELETE FROM program_chunks WHERE program_id = ?
                AND chunk_index = (SELECT min(chunk_index) FROM program_chunks WHERE program_id = ?)
                """;
        String left = "SELECT 1 FROM program_chunks WHERE program_id = ? LIMIT 1";
        // Another replica may be at it too, so a delete that finds nothing proves nothing.
        while (!database.access(() -> jdbc.queryForList(left, key)).isEmpty()) {
            database.access(() -> jdbc.update(sql, key, key));
            database.letOthersWrite();
        }
        database.access(() -> jdbc.update("DELETE FROM programs WHERE id = ?", key));
    }

    /** One chunk of a plan's program of {@code size} bytes, as it was before compression. */
    ByteString read(String planId, long size, int index) {
        String sql = """
                SELECT content FROM programs JOIN program_chunks ON program_id = id WHERE plan_id = ? AND chunk_index = ?
                """;
        List<byte[]> blobs = database.access(() -> jdbc.query(sql, (row, n) -> row.getBytes(1), planId, index));
        ByteString packed = Blobs.open(planId, Blobs.chunk(index, size), blobs.isEmpty() ? new byte[0] : blobs.get(0));
        try (InputStream in = new InflaterInputStream(packed.newInput())) {
            return ByteString.readFrom(in, BUFFER_BYTES);
        } catch (IOException e) {
            throw new CorruptPlanException(planId, "its " + Blobs.chunk(index, size) + " cannot be unpacked");
        }
    }

    /** A program that asks for each of its chunks when the reader comes to it. */
    static FileBytes file(long size, IntFunction<ByteString> chunks) {
        return new FileBytes() {
            @Override
            public long size() {
                return size;
            }

            @Override
            public InputStream open() {
                return new ChunkStream(chunkCount(size), chunks);
            }
        };
    }

    private static final class ChunkStream extends InputStream {
        private final int count;
        private final IntFunction<ByteString> chunks;
        private InputStream current = InputStream.nullInputStream();
        private int next;

        ChunkStream(int count, IntFunction<ByteString> chunks) {
            this.count = count;
            this.chunks = chunks;
        }

        @Override
        public int read() throws IOException {
            return current().read();
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            return length == 0 ? 0 : current().read(into, offset, length);
        }

        private InputStream current() throws IOException {
            if (current.available() == 0 && next < count) {
                current = chunks.apply(next++).newInput();
            }
            return current;
        }
    }

    static int chunkCount(long size) {
        return Math.toIntExact((size + CHUNK_BYTES - 1) / CHUNK_BYTES);
    }

    private static ByteString compressed(byte[] chunk) throws IOException {
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        ByteString.Output packed = ByteString.newOutput(BUFFER_BYTES);
        try (OutputStream out = new DeflaterOutputStream(packed, deflater, BUFFER_BYTES)) {
            out.write(chunk);
        } finally {
            deflater.end();
        }
        return packed.toByteString();
    }

    private static void requireWritten(int rows) {
        if (rows == 0) {
            throw new StoreUnavailableException("storing the program stalled for too long; try again");
        }
    }

    private static long nowMs() {
        return Instant.now().toEpochMilli();
    }
}
