package dev.evenfeed.service.plans;

import com.google.protobuf.ByteString;
import dev.evenfeed.core.Internal;
import dev.evenfeed.formats.FileBytes;
import dev.evenfeed.service.jobs.HeldBytes;
import dev.evenfeed.service.jobs.PartedJob;
import dev.evenfeed.v1.CreatePlanRequest;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Optional;

/** Takes a large program out of its request, and puts a program back in. */
@Internal
public final class LargePrograms {
    private LargePrograms() {}

    public static boolean isLarge(FileBytes program) {
        return program.size() >= PartedJob.LEAST_BYTES;
    }

    /** The request's own program, if that is large. */
    public static Optional<FileBytes> within(CreatePlanRequest request) {
        FileBytes program = new HeldBytes(request.getJob().getProgram().getContent());
        return Optional.of(program).filter(LargePrograms::isLarge);
    }

    public static CreatePlanRequest withoutContent(CreatePlanRequest request) {
        return with(request, ByteString.EMPTY);
    }

    /** Holds the whole program in memory. */
    public static CreatePlanRequest withContent(CreatePlanRequest request, FileBytes program) {
        try (InputStream in = program.open()) {
            return with(request, ByteString.readFrom(in));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static CreatePlanRequest with(CreatePlanRequest request, ByteString content) {
        CreatePlanRequest.Builder changed = request.toBuilder();
        changed.getJobBuilder().getProgramBuilder().setContent(content);
        return changed.build();
    }
}
