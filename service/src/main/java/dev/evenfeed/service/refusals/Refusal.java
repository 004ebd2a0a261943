package dev.evenfeed.service.refusals;

import com.google.protobuf.Any;
import com.google.rpc.BadRequest;
import com.google.rpc.ErrorInfo;
import dev.evenfeed.core.Internal;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.StatusProto;

/** Why a call was refused. The names are released: they are the reasons of {@code google.rpc.ErrorInfo}. */
@Internal
public enum Refusal {
    INVALID_INPUT(Status.Code.INVALID_ARGUMENT),
    FIT_FAILED(Status.Code.INVALID_ARGUMENT),
    LIMIT_EXCEEDED(Status.Code.RESOURCE_EXHAUSTED),
    OVERLOADED(Status.Code.RESOURCE_EXHAUSTED),
    PLAN_NOT_FOUND(Status.Code.NOT_FOUND),
    PLAN_NOT_READY(Status.Code.FAILED_PRECONDITION),
    PLAN_FAILED(Status.Code.FAILED_PRECONDITION),
    EVENTS_REQUIRED(Status.Code.FAILED_PRECONDITION),
    PLAN_CORRUPT(Status.Code.DATA_LOSS),
    STORE_UNAVAILABLE(Status.Code.UNAVAILABLE),
    SHUTTING_DOWN(Status.Code.UNAVAILABLE);

    private static final String DOMAIN = "evenfeed.dev";

    /** Clients take 8 KiB of trailers. These hold the text once as it is, and twice in Base64 with the field. */
    private static final int MAX_TEXT_BYTES = 1800;

    private static final int MAX_FIELD_BYTES = 256;

    private final Status.Code code;

    Refusal(Status.Code code) {
        this.code = code;
    }

    Status.Code code() {
        return code;
    }

    public int httpStatus() {
        return switch (this) {
            case INVALID_INPUT -> 400;
            case PLAN_NOT_FOUND -> 404;
            case PLAN_NOT_READY, PLAN_FAILED, EVENTS_REQUIRED -> 409;
            case FIT_FAILED, LIMIT_EXCEEDED -> 422;
            case PLAN_CORRUPT -> 500;
            case OVERLOADED, STORE_UNAVAILABLE, SHUTTING_DOWN -> 503;
        };
    }

    boolean namesField() {
        return code == Status.Code.INVALID_ARGUMENT;
    }

    public StatusRuntimeException toStatus(String message) {
        return StatusProto.toStatusRuntimeException(details(message).build());
    }

    /** With a {@code BadRequest} that names {@code field}, a path into the request. */
    public StatusRuntimeException toStatus(String message, String field, String reason) {
        BadRequest badRequest = BadRequest.newBuilder()
                .addFieldViolations(BadRequest.FieldViolation.newBuilder()
                        .setField(StatusText.shortened(field, MAX_FIELD_BYTES))
                        .setDescription(StatusText.shortened(reason, MAX_TEXT_BYTES)))
                .build();
        return StatusProto.toStatusRuntimeException(
                details(message).addDetails(Any.pack(badRequest)).build());
    }

    private com.google.rpc.Status.Builder details(String message) {
        ErrorInfo info =
                ErrorInfo.newBuilder().setReason(name()).setDomain(DOMAIN).build();
        return com.google.rpc.Status.newBuilder()
                .setCode(code.value())
                .setMessage(StatusText.shortened(message, MAX_TEXT_BYTES))
                .addDetails(Any.pack(info));
    }
}
