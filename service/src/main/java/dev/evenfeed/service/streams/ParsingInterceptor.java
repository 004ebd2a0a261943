package dev.evenfeed.service.streams;

import com.google.protobuf.Message;
import dev.evenfeed.core.Internal;
import dev.evenfeed.v1.StreamPointsResponse;
import dev.evenfeed.v1.UploadAndStreamPointsResponse;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;

/** The in-process transport hands messages over as they are, so {@link EncodedBatches} must be parsed for it. */
@Internal
public final class ParsingInterceptor implements ServerInterceptor {
    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
            ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
        ServerCall<Q, R> parsing = new SimpleForwardingServerCall<>(call) {
            @Override
            public void sendMessage(R message) {
                super.sendMessage(
                        message instanceof StreamPointsResponse || message instanceof UploadAndStreamPointsResponse
                                ? getMethodDescriptor()
                                        .parseResponse(((Message) message)
                                                .toByteString()
                                                .newInput())
                                : message);
            }
        };
        return next.startCall(parsing, headers);
    }
}
