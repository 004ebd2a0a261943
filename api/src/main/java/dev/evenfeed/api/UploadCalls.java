package dev.evenfeed.api;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Message;
import dev.evenfeed.v1.Job;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.stub.BlockingClientCall;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.function.Function;

/** What the uploads have in common. Their messages have the same fields. */
final class UploadCalls {
    /** No server takes a larger request. */
    private static final long LARGEST_REQUEST_BYTES = 512L << 20;

    private UploadCalls() {}

    /** The job with a program, which an upload needs even if it has no options. */
    static Job withProgram(Job job) {
        if (job.hasToolpath() || !job.getProgram().getContent().isEmpty()) {
            throw new IllegalArgumentException(
                    "job: it must have no toolpath and no content; the upload is its source");
        }
        return job.toBuilder().setProgram(job.getProgram()).build();
    }

    /**
     * Makes the call, or else the plain one if the server has no uploads.
     *
     * @param plain takes {@code job} with the program's content
     */
    static <T> T callOrElse(Servers servers, Job job, Upload upload, Servers.Call<T> call, Function<Job, T> plain)
            throws IOException {
        try {
            return servers.call(call);
        } catch (UncheckedIOException unread) {
            throw unread.getCause();
        } catch (EvenfeedException failure) {
            if (failure.status().getCode() != Status.Code.UNIMPLEMENTED) {
                throw failure;
            }
        }
        long mostBytes = Math.min(LARGEST_REQUEST_BYTES, Runtime.getRuntime().maxMemory() / 2);
        Job.Builder whole = job.toBuilder();
        whole.getProgramBuilder().setContent(upload.whole(mostBytes).orElseThrow(UploadCalls::tooOld));
        try {
            return plain.apply(whole.build());
        } catch (EvenfeedException failure) {
            // gRPC's own refusal of a large request has no reason.
            boolean tooLarge = failure.status().getCode() == Status.Code.RESOURCE_EXHAUSTED
                    && failure.reason().isEmpty();
            throw tooLarge ? tooOld() : failure;
        }
    }

    /** Sends the request and the chunks. Only a program that was read to its end closes the call; all else cancels it. */
    static <M extends Message> void send(BlockingClientCall<M, ?> call, M empty, Message request, Upload upload)
            throws StatusException {
        Descriptor type = empty.getDescriptorForType();
        Message.Builder first = empty.toBuilder().setField(type.findFieldByName("request"), request);
        upload.sizeBytes().ifPresent(size -> first.setField(type.findFieldByName("size_bytes"), size));
        boolean sent = false;
        try (InputStream in = upload.open()) {
            long bytes = 0;
            for (boolean open = write(call, first); open; ) {
                ByteString chunk = Upload.nextChunk(in);
                open = !chunk.isEmpty()
                        && write(call, empty.toBuilder().setField(type.findFieldByName("chunk"), chunk));
                bytes += chunk.size();
                upload.progress().sent(bytes);
            }
            call.halfClose();
            sent = true;
        } catch (Upload.Spent spent) {
            throw Status.UNAVAILABLE
                    .withDescription("the server became unavailable, and the stream cannot be sent again to another")
                    .asException();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw Status.CANCELLED
                    .withDescription("the sending thread was interrupted")
                    .asException();
        } finally {
            if (!sent) {
                BlockingCalls.cancel(call, "the upload broke off");
            }
        }
    }

    /** False if the server has ended the call, whose status then says why. */
    @SuppressWarnings("unchecked") // A message's builder builds its own type.
    private static <M extends Message> boolean write(BlockingClientCall<M, ?> call, Message.Builder message)
            throws StatusException, InterruptedException {
        return call.write((M) message.build());
    }

    private static EvenfeedException tooOld() {
        return new EvenfeedException(
                Status.UNIMPLEMENTED.withDescription(
                        "the server is too old for a program in chunks, and this one is too large for one request; upgrade the server"));
    }
}
