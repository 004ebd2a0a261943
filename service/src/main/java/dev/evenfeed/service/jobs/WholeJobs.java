package dev.evenfeed.service.jobs;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.formats.FileBytes;
import dev.evenfeed.formats.NcStream;
import dev.evenfeed.formats.ReadOptions;
import dev.evenfeed.formats.ToolpathFile;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.v1.Job;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Locale;

/**
 * Estimates the heap for a large file that cannot be computed in parts, and refuses it before the work. The estimate is the
 * least that the stages would reserve, so it refuses nothing that they would finish.
 */
@Internal
public final class WholeJobs {
    /** What the reader and the fit reserve together. */
    private static final int BYTES_PER_BLOCK = 1400;

    private static final int BYTES_PER_CONTROL_POINT = 250;

    /** A map is a cubic. */
    private static final int LEAST_COEFFICIENTS = 4;

    /** No usual file needs more for each of its bytes, so one that has this much room is not read twice. */
    private static final int AMPLE_BYTES_PER_FILE_BYTE = 1000;

    /** Enough of a program to judge the rest by. */
    private static final int SAMPLE_BYTES = 2 << 20;

    /** Reservations are on the high side: without a budget, a job can finish in half of what reading and fitting reserve. */
    private static final int RESERVED_OVER_USED = 2;

    /** What is made of the fit. */
    public enum Use {
        MAPS(0),
        NC_OUTPUT(JobRunner.NC_BYTES_PER_COEFFICIENT),
        PLANNED_FEED(200),
        COMPARISON(1000);

        public final int bytesPerCoefficient;

        Use(int bytesPerCoefficient) {
            this.bytesPerCoefficient = bytesPerCoefficient;
        }

        public static Use of(JobRunner.Order order) {
            return order.machine().isPresent() ? PLANNED_FEED : MAPS;
        }
    }

    private final Limits limits;
    private final boolean hasBudget;
    private final long roomBytes;

    private WholeJobs(Limits limits, boolean hasBudget, long roomBytes) {
        this.limits = limits;
        this.hasBudget = hasBudget;
        this.roomBytes = roomBytes;
    }

    /** For a server. */
    public static WholeJobs withinBudget(Limits limits) {
        return new WholeJobs(limits, true, (long) limits.memoryMib() << 20);
    }

    /** For a process in which one job has the heap to itself. */
    public static WholeJobs withinHeap(Limits limits) {
        return new WholeJobs(limits, false, (long)
                (RESERVED_OVER_USED * (double) Runtime.getRuntime().maxMemory()));
    }

    /**
     * Returns the job with the file as its program's content, unless the job would need too much memory.
     *
     * @param obstacle what cannot be computed in parts, such as "a comparison"
     */
    public Job load(Job job, FileBytes file, String obstacle, Use use, Work work) {
        requireRoom(job, file, obstacle, use, work);
        if (!(file instanceof HeldBytes)) {
            work.reserve(file.size());
        }
        Job.Builder whole = job.toBuilder();
        whole.getProgramBuilder().setContent(content(file));
        return whole.build();
    }

    /** The refusal of {@link #load} alone. It may read the file, which takes seconds at most. */
    public void requireRoom(Job job, FileBytes file, String obstacle, Use use, Work work) {
        if (file.size() < PartedJob.LEAST_BYTES || file.size() <= roomBytes / AMPLE_BYTES_PER_FILE_BYTE) {
            return;
        }
        ReadOptions options = ProgramMapper.options(job, limits);
        new ProgramPlaces(job.getProgram().getName()).reading(limits, () -> {
            Estimate estimate = new Estimate(file, obstacle, use);
            return work.reportingTo(fraction -> {})
                    .lending(lent -> NcStream.obstacle(file, options).isEmpty()
                            ? estimate.streaming(options, lent)
                            : estimate.readingWhole(options, lent));
        });
    }

    private static ByteString content(FileBytes file) {
        if (file instanceof HeldBytes held) {
            return held.content();
        }
        try (InputStream in = file.open()) {
            byte[] bytes = new byte[Math.toIntExact(file.size())];
            return UnsafeByteOperations.unsafeWrap(bytes, 0, in.readNBytes(bytes, 0, bytes.length));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String inUnits(double bytes) {
        return bytes < 1 << 30
                ? (long) Math.ceil(bytes / (1 << 20)) + " MiB"
                : String.format(Locale.ROOT, "%.1f GiB", bytes / (1 << 30));
    }

    /** One file's blocks so far. */
    private final class Estimate {
        private final FileBytes file;
        private final String obstacle;
        private final Use use;
        private final long textBytes;
        private long readBytes;
        private long blockCount;
        private long blockBytes;

        Estimate(FileBytes file, String obstacle, Use use) {
            this.file = file;
            this.obstacle = obstacle;
            this.use = use;
            textBytes = ProgramSource.BYTES_PER_FILE_BYTE * file.size();
        }

        long streaming(ReadOptions options, Work work) {
            new NcStream(
                            new WatchedBytes(file, position -> readBytes = position),
                            options,
                            Integer.MAX_VALUE,
                            work,
                            outline -> {
                                blockCount = 0;
                                blockBytes = 0;
                                return block -> {
                                    add(block);
                                    if (readBytes >= SAMPLE_BYTES) {
                                        require((double) file.size() / (double) readBytes);
                                    }
                                };
                            })
                    .read();
            return require(1);
        }

        long readingWhole(ReadOptions options, Work work) {
            long[] reserved = {0};
            Work bounded = work.reservingFrom(bytes -> {
                reserved[0] += bytes;
                if (reserved[0] > roomBytes) {
                    throw tooLarge("at least", (double) reserved[0], "");
                }
                work.reserve(bytes);
            });
            bounded.reserve(textBytes);
            ToolpathFile.read(content(file).toByteArray(), options, bounded)
                    .blocks()
                    .forEach(this::add);
            return require(1);
        }

        private void add(Block block) {
            blockCount++;
            blockBytes += BYTES_PER_BLOCK
                    + (long) BYTES_PER_CONTROL_POINT * block.curve().controlPointCount();
        }

        /** Only what was seen can refuse the file. The {@code scale} to the whole serves the message. */
        private long require(double scale) {
            long useBytes = blockCount * LEAST_COEFFICIENTS * use.bytesPerCoefficient;
            if (textBytes + blockBytes + (hasBudget ? useBytes : 0) > roomBytes) {
                boolean tooMany = (double) blockCount * scale > limits.maxBlocks();
                throw tooLarge(
                        "about",
                        (double) textBytes + (double) (blockBytes + useBytes) * scale,
                        tooMany ? "; it also seems to pass the limit of " + limits.maxBlocks() + " blocks" : "");
            }
            return textBytes + blockBytes;
        }

        private LimitExceededException tooLarge(String precision, double bytes, String more) {
            String need = obstacle + " cannot be computed in parts, and this file whole would need a heap of "
                    + precision + " ";
            return new LimitExceededException(
                    hasBudget
                            ? need + inUnits(bytes / Limits.JOBS_SHARE_OF_HEAP) + ", with " + inUnits(bytes)
                                    + " for the job, past the limit of " + limits.memoryMib() + " MiB ("
                                    + Limits.MEMORY_MIB + ")" + more
                                    + "; split the toolpath, or give the server a larger heap"
                            : need + inUnits(bytes) + ", where Java has "
                                    + inUnits((double) roomBytes / RESERVED_OVER_USED) + more
                                    + "; split the toolpath, or allow more with -Xmx in EVENFEED_JAVA_OPTS");
        }
    }
}
