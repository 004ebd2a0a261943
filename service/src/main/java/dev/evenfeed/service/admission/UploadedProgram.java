package dev.evenfeed.service.admission;

import com.google.protobuf.ByteString;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.LimitExceededException;
import java.util.OptionalLong;

/** A program whose chunks are arriving. It is refused with the first that passes a limit. */
@Internal
public final class UploadedProgram {
    public static final String SIZE = "size_bytes";

    private final Limits limits;
    private final OptionalLong statedBytes;
    private final SpoolFile file;

    /** Lines may end in either, or in both, and in two returns and a feed. So returns count until a feed has come. */
    private long returns;

    private long feeds;

    public UploadedProgram(Limits limits, OptionalLong statedBytes, SpoolFile file) {
        this.limits = limits;
        this.statedBytes = statedBytes;
        this.file = file;
        if (statedBytes.orElse(0) < 0) {
            throw new InvalidInputException(SIZE, statedBytes.getAsLong() + " is negative");
        }
        requireWithinSize(statedBytes.orElse(0));
    }

    public void add(ByteString chunk) {
        long size = file.size() + chunk.size();
        if (size > statedBytes.orElse(size)) {
            throw notAsStated("more");
        }
        requireWithinSize(size);
        for (ByteString.ByteIterator bytes = chunk.iterator(); bytes.hasNext(); ) {
            byte next = bytes.nextByte();
            feeds += next == '\n' ? 1 : 0;
            returns += next == '\r' ? 1 : 0;
        }
        if ((feeds > 0 ? feeds : returns) > limits.maxProgramLines()) {
            throw new LimitExceededException("the program has more than the limit of " + limits.maxProgramLines()
                    + " lines (" + Limits.MAX_PROGRAM_LINES + ")");
        }
        file.append(chunk);
    }

    /** Call it after the last chunk. */
    public SpoolFile finish() {
        if (file.size() != statedBytes.orElse(file.size())) {
            throw notAsStated(String.valueOf(file.size()));
        }
        return file;
    }

    private void requireWithinSize(long bytes) {
        if (bytes > (long) limits.maxProgramMib() << 20) {
            throw new LimitExceededException("the program is larger than the limit of " + limits.maxProgramMib()
                    + " MiB (" + Limits.MAX_PROGRAM_MIB + ")");
        }
    }

    private InvalidInputException notAsStated(String arrived) {
        return new InvalidInputException(
                SIZE,
                statedBytes.getAsLong() + " bytes were announced, but " + arrived
                        + " arrived; the file may have changed while it was sent");
    }
}
