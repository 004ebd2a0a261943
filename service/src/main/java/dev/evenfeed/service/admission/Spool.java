package dev.evenfeed.service.admission;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.service.refusals.Refusal;
import dev.evenfeed.service.refusals.RefusedException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;

/** The room on disk that uploads and jobs in parts share, for as long as their calls last. */
@Internal
public final class Spool {
    public static final String FOLDER = "evenfeed.spool";

    private final Path folder;
    private final String setting;
    private final long totalBytes;
    private final AtomicLong usedBytes = new AtomicLong();

    /** @param setting what a user changes to give another folder */
    public Spool(Path folder, String setting, Limits limits) {
        this.folder = folder;
        this.setting = setting;
        this.totalBytes = (long) limits.maxSpoolMib() << 20;
    }

    /** The system's folder for temporary files. Java by itself ignores TMPDIR. */
    public static Path usualFolder() {
        String named = System.getenv().getOrDefault("TMPDIR", "");
        return Path.of(named.isEmpty() ? System.getProperty("java.io.tmpdir") : named);
    }

    public long usedBytes() {
        return usedBytes.get();
    }

    public Account open() {
        return new Account();
    }

    RefusedException failure(IOException e) {
        // Their messages have the path, which is no client's business.
        String cause = e instanceof FileSystemException named ? named.getReason() : e.getMessage();
        if (e instanceof NoSuchFileException || e instanceof AccessDeniedException) {
            cause = "their folder is missing or may not be written";
        }
        return new RefusedException(
                Refusal.OVERLOADED,
                "a large program needs temporary files, which failed: " + cause
                        + "; make room, or choose another folder with " + setting);
    }

    /** What one call's files hold together. */
    public final class Account {
        private long heldBytes;

        /** Only its owner can read the file, and on Unix it has no name once it is open, so a crash leaves nothing. */
        public SpoolFile newFile() {
            try {
                Path path = Files.createTempFile(folder, "evenfeed-", ".tmp");
                try {
                    return new SpoolFile(Spool.this, this, FileChannel.open(path, READ, WRITE, DELETE_ON_CLOSE));
                } catch (IOException e) {
                    Files.deleteIfExists(path);
                    throw e;
                }
            } catch (IOException e) {
                throw failure(e);
            }
        }

        /** As {@link MemoryBudget.Account#reserve}. */
        synchronized void reserve(long bytes) {
            if (heldBytes + bytes > totalBytes) {
                throw new LimitExceededException("the job's temporary files pass the limit of " + limit());
            }
            if (usedBytes.getAndUpdate(all -> all + bytes > totalBytes ? all : all + bytes) + bytes > totalBytes) {
                throw new RefusedException(
                        Refusal.OVERLOADED,
                        "the server is busy: the temporary files of other jobs leave too little of its " + limit()
                                + "; try again later");
            }
            heldBytes += bytes;
        }

        private String limit() {
            return (totalBytes >> 20) + " MiB (" + Limits.MAX_SPOOL_MIB + ")";
        }
    }
}
