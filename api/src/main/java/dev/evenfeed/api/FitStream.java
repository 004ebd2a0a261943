package dev.evenfeed.api;

import dev.evenfeed.v1.FitToolpathResponse;
import dev.evenfeed.v1.FittedBlock;
import dev.evenfeed.v1.UploadAndFitToolpathResponse;
import io.grpc.Status;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A fit whose blocks come in batches, for one thread to read. */
public final class FitStream implements AutoCloseable {
    private final @Nullable Responses<UploadAndFitToolpathResponse> responses;
    private final FitToolpathResponse totals;

    /** Those that came in one message with the totals, until they are read. */
    private List<FittedBlock> atHand;

    private long missingCount;

    FitStream(Responses<UploadAndFitToolpathResponse> responses, boolean hasBlocks) {
        UploadAndFitToolpathResponse first = responses.read();
        if (first == null || !first.hasResponse()) {
            throw responses.abort(Status.INTERNAL.withDescription("the fit did not begin with its totals"));
        }
        this.responses = responses;
        totals = first.getResponse();
        atHand = List.of();
        missingCount = hasBlocks ? totals.getReport().getBlockCount() : 0;
    }

    private FitStream(FitToolpathResponse whole) {
        responses = null;
        totals = whole.toBuilder().clearBlocks().build();
        atHand = whole.getBlocksList();
    }

    /** A response that came whole, to be read in the same way. */
    public static FitStream of(FitToolpathResponse whole) {
        return new FitStream(whole);
    }

    /** The response without its blocks. */
    public FitToolpathResponse totals() {
        return totals;
    }

    /**
     * Waits for the next blocks. The result is empty only after the last block: a stream that breaks off throws
     * {@link EvenfeedException}.
     */
    public Optional<List<FittedBlock>> nextBlocks() {
        if (responses == null) {
            Optional<List<FittedBlock>> all = atHand.isEmpty() ? Optional.empty() : Optional.of(atHand);
            atHand = List.of();
            return all;
        }
        UploadAndFitToolpathResponse next = responses.read();
        if (next != null) {
            missingCount -= next.getBlocks().getBlocksCount();
            return Optional.of(next.getBlocks().getBlocksList());
        }
        if (missingCount != 0) {
            throw responses.abort(Status.INTERNAL.withDescription("the fit's blocks are not as many as it reports"));
        }
        return Optional.empty();
    }

    /** Stops the server's work, unless the stream has already ended. */
    @Override
    public void close() {
        if (responses != null) {
            responses.close();
        }
    }
}
