package dev.evenfeed.service.calls;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.admission.SpoolFile;
import dev.evenfeed.service.admission.UploadedProgram;
import dev.evenfeed.v1.Job;
import io.grpc.stub.StreamObserver;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes a request and then the chunks of its program. gRPC asks for the next message only when this has written the last,
 * so the disk sets the client's pace.
 */
@Internal
public final class UploadReceiver<M extends Message> implements StreamObserver<M> {
    private static final String REQUEST = "request";

    private record Begun(UploadedProgram program, Consumer<SpoolFile> handler) {}

    private final RunningCall<?> call;
    private final Limits limits;
    private final Supplier<SpoolFile> files;
    private final Function<Message, Consumer<SpoolFile>> admit;
    private @Nullable Begun begun;
    private boolean ended;

    private UploadReceiver(
            RunningCall<?> call,
            Limits limits,
            Supplier<SpoolFile> files,
            Function<Message, Consumer<SpoolFile>> admit) {
        this.call = call;
        this.limits = limits;
        this.files = files;
        this.admit = admit;
    }

    /**
     * For any of the uploads, whose messages have the same fields.
     *
     * @param admit refuses what is cheap to check in the request, and returns what is to be done with its program
     */
    public static <M extends Message, Q> UploadReceiver<M> of(
            RunningCall<?> call,
            Limits limits,
            Supplier<SpoolFile> files,
            Class<Q> requestType,
            Function<Q, Consumer<SpoolFile>> admit) {
        return new UploadReceiver<>(call, limits, files, admit.compose(requestType::cast));
    }

    @Override
    public void onNext(M message) {
        step(() -> {
            Optional<Long> sizeBytes = field(message, UploadedProgram.SIZE, Long.class);
            Optional<Message> request = field(message, REQUEST, Message.class);
            if (request.isPresent()) {
                begin(request.get(), sizeBytes.map(OptionalLong::of).orElse(OptionalLong.empty()));
                return;
            }
            ByteString chunk = field(message, "chunk", ByteString.class).orElse(ByteString.EMPTY);
            if (sizeBytes.isPresent()) {
                throw new InvalidInputException(UploadedProgram.SIZE, "may come only with the request");
            }
            begun().program.add(chunk);
            call.listener().uploaded(chunk.size());
        });
    }

    @Override
    public void onCompleted() {
        step(() -> begun().handler.accept(begun().program.finish()));
    }

    /** The call's end removes the file. */
    @Override
    public void onError(Throwable cancelled) {
        ended = true;
    }

    private void begin(Message request, OptionalLong sizeBytes) {
        if (begun != null) {
            throw new InvalidInputException(REQUEST, "came twice; every message after the first has a chunk");
        }
        Job job = field(request, "job", Job.class).orElse(Job.getDefaultInstance());
        if (!job.hasProgram()) {
            throw new InvalidInputException("job.program", "is missing; an upload needs one, even if it is empty");
        }
        if (!job.getProgram().getContent().isEmpty()) {
            throw new InvalidInputException("job.program.content", "must be empty in an upload; the chunks are it");
        }
        Consumer<SpoolFile> handler = admit.apply(request);
        begun = new Begun(new UploadedProgram(limits, sizeBytes, files.get()), handler);
    }

    private Begun begun() {
        if (begun == null) {
            throw new InvalidInputException(REQUEST, "is missing; the first message of an upload must have it");
        }
        return begun;
    }

    private static <T> Optional<T> field(Message message, String name, Class<T> type) {
        FieldDescriptor field = message.getDescriptorForType().findFieldByName(name);
        return message.hasField(field) ? Optional.of(type.cast(message.getField(field))) : Optional.empty();
    }

    /** Messages that were under way when a step failed are dropped. */
    private void step(Runnable step) {
        if (!ended) {
            ended = true;
            call.run(() -> {
                step.run();
                ended = false;
            });
        }
    }
}
