package dev.evenfeed.service.jobs;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Work;
import dev.evenfeed.formats.FileBytes;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.admission.SpoolFile;
import dev.evenfeed.service.admission.SpoolFile.Place;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/** The parts of an inline {@link PartedJob} and their results, in a temporary file. */
@Internal
public final class SpooledParts implements PartedJob.Results {
    /** What a part may well reserve. */
    private static final int MIB_PER_PART = 64;

    /** What is done with each part. It may be called again for one. */
    @FunctionalInterface
    public interface Step {
        PartedJob.Result apply(ByteString part, Work work);
    }

    private record Result(Place summary, Place motion) {}

    private final SpoolFile file;
    private final JobOutline outline;
    private final Map<Integer, Place> parts = new ConcurrentHashMap<>();
    private final Map<Integer, Result> results = new ConcurrentHashMap<>();

    /** Reads and splits the program. */
    public SpooledParts(PartedJob job, FileBytes program, boolean forMotion, SpoolFile file, Work work) {
        this.file = file;
        outline = job.split(
                new WatchedBytes(program, bytes -> work.report((double) bytes / (double) program.size())),
                forMotion,
                (index, part) -> parts.put(index, file.append(part)),
                work.reportingTo(fraction -> {}));
    }

    public JobOutline outline() {
        return outline;
    }

    /**
     * Takes every part through the step. After a failure fewer run at once, which mends a lack of memory. So only a failure
     * of one part alone is thrown, and it is that of the first part that has any.
     */
    public void compute(Step step, Limits limits, Work work) {
        int atOnce = Math.min(limits.fitThreads(), limits.memoryMib() / MIB_PER_PART);
        for (; atOnce > 1 && results.size() < outline.partCount(); atOnce /= 2) {
            computeTogether(atOnce, step, work);
        }
        for (int index = 0; index < outline.partCount(); index++) {
            compute(index, step, work);
        }
    }

    @Override
    public ByteString summary(int index) {
        return file.read(requireNonNull(results.get(index)).summary);
    }

    @Override
    public ByteString motion(int index) {
        return file.read(requireNonNull(results.get(index)).motion);
    }

    ByteString part(int index) {
        return file.read(requireNonNull(parts.get(index)));
    }

    private void computeTogether(int atOnce, Step step, Work work) {
        AtomicInteger next = new AtomicInteger();
        AtomicBoolean failed = new AtomicBoolean();
        work.forEach(atOnce, thread -> {
            try {
                for (int index = next.getAndIncrement();
                        index < outline.partCount() && !failed.get();
                        index = next.getAndIncrement()) {
                    compute(index, step, work);
                }
            } catch (RuntimeException | OutOfMemoryError triedAgain) {
                failed.set(true);
            }
        });
    }

    private void compute(int index, Step step, Work work) {
        work.checkCancelled();
        if (!results.containsKey(index)) {
            PartedJob.Result result = step.apply(part(index), work.reportingTo(fraction -> {}));
            results.put(index, new Result(file.append(result.summary()), file.append(result.motion())));
            work.report((double) results.size() / outline.partCount());
        }
    }
}
