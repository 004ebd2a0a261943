package dev.evenfeed.api;

import com.google.protobuf.Any;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.rpc.BadRequest;
import com.google.rpc.ErrorInfo;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.protobuf.StatusProto;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** A call that failed. The message is the server's own, fit to show to a user. */
public final class EvenfeedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final StatusException failure;

    EvenfeedException(StatusException failure) {
        super(Objects.requireNonNullElse(failure.getStatus().getDescription(), failure.getMessage()), failure);
        this.failure = failure;
    }

    EvenfeedException(Status status) {
        this(status.asException());
    }

    /** The gRPC status: {@code INVALID_ARGUMENT} for bad input, {@code RESOURCE_EXHAUSTED} past a limit. */
    public Status status() {
        return failure.getStatus();
    }

    /** Why the server refused, such as {@code FIT_FAILED}; empty if the failure is not a refusal of the server's. */
    public Optional<String> reason() {
        return detail(ErrorInfo.class).map(ErrorInfo::getReason);
    }

    /** The fields at fault, each with its path in the request, such as {@code job.fit_options.tolerance}. */
    public List<BadRequest.FieldViolation> fieldViolations() {
        return detail(BadRequest.class).map(BadRequest::getFieldViolationsList).orElse(List.of());
    }

    private <T extends Message> Optional<T> detail(Class<T> type) {
        com.google.rpc.Status details = StatusProto.fromStatusAndTrailers(status(), failure.getTrailers());
        for (Any detail : details.getDetailsList()) {
            if (detail.is(type)) {
                try {
                    return Optional.of(detail.unpack(type));
                } catch (InvalidProtocolBufferException e) {
                    // The status and its message still say what went wrong.
                    return Optional.empty();
                }
            }
        }
        return Optional.empty();
    }
}
