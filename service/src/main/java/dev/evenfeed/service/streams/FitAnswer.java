package dev.evenfeed.service.streams;

import dev.evenfeed.core.Internal;
import dev.evenfeed.service.calls.FlowControlledSender.Sender;
import dev.evenfeed.v1.FitToolpathResponse;
import dev.evenfeed.v1.FittedBlock;
import dev.evenfeed.v1.FittedBlockBatch;
import dev.evenfeed.v1.UploadAndFitToolpathResponse;
import io.grpc.stub.StreamObserver;
import java.util.Iterator;
import java.util.List;

/**
 * A fit whose blocks need not be in memory at once. It can be taken once.
 *
 * @param totals the response without its blocks
 */
@Internal
public record FitAnswer(FitToolpathResponse totals, Iterator<List<FittedBlock>> runs) {
    private static final int BATCH_BYTES = 256 * 1024;

    public static FitAnswer of(FitToolpathResponse whole) {
        return new FitAnswer(
                whole.toBuilder().clearBlocks().build(),
                List.of(whole.getBlocksList()).iterator());
    }

    public FitToolpathResponse inOneMessage() {
        FitToolpathResponse.Builder whole = totals.toBuilder();
        runs.forEachRemaining(whole::addAllBlocks);
        return whole.build();
    }

    /** Sends the totals, and returns the sender of the blocks. */
    public Sender begin(StreamObserver<UploadAndFitToolpathResponse> responses) {
        responses.onNext(
                UploadAndFitToolpathResponse.newBuilder().setResponse(totals).build());
        return new Sender() {
            private List<FittedBlock> run = List.of();
            private int sent;

            @Override
            public boolean sendNext() {
                if (sent == run.size() && runs.hasNext()) {
                    run = runs.next();
                    sent = 0;
                }
                FittedBlockBatch.Builder batch = FittedBlockBatch.newBuilder();
                for (long bytes = 0; sent < run.size(); sent++) {
                    bytes += run.get(sent).getSerializedSize();
                    if (bytes > BATCH_BYTES && batch.getBlocksCount() > 0) {
                        break;
                    }
                    batch.addBlocks(run.get(sent));
                }
                if (batch.getBlocksCount() > 0) {
                    responses.onNext(UploadAndFitToolpathResponse.newBuilder()
                            .setBlocks(batch)
                            .build());
                }
                return sent < run.size() || runs.hasNext();
            }
        };
    }
}
