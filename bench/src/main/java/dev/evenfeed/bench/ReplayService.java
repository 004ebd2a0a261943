package dev.evenfeed.bench;

import dev.evenfeed.v1.InterpolationServiceGrpc;
import dev.evenfeed.v1.StreamPointsRequest;
import dev.evenfeed.v1.StreamPointsResponse;
import io.grpc.BindableService;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;

/** A second service in the real server, which answers a {@code StreamPoints} request with ready-made messages. */
final class ReplayService implements BindableService {
    private static final String NAME = "evenfeed.bench.Replay";
    private static final String METHOD = MethodDescriptor.generateFullMethodName(NAME, "StreamPoints");

    /** As much as the real stream may run ahead. */
    private static final int BUFFER_BYTES = 256 * 1024;

    /** Static, because Spring makes the instance. */
    private static volatile List<StreamPointsResponse> messages = List.of();

    static void load(List<StreamPointsResponse> stream) {
        messages = List.copyOf(stream);
    }

    /** The same connection, with its calls sent here. */
    static Channel divert(Channel channel) {
        return new Channel() {
            @Override
            public <Q, R> ClientCall<Q, R> newCall(MethodDescriptor<Q, R> method, CallOptions options) {
                return channel.newCall(renamed(method), options);
            }

            @Override
            public String authority() {
                return channel.authority();
            }
        };
    }

    @Override
    public ServerServiceDefinition bindService() {
        return ServerServiceDefinition.builder(NAME)
                .addMethod(
                        renamed(InterpolationServiceGrpc.getStreamPointsMethod()),
                        ServerCalls.asyncServerStreamingCall(ReplayService::replay))
                .build();
    }

    private static void replay(StreamPointsRequest unused, StreamObserver<StreamPointsResponse> observer) {
        var responses = (ServerCallStreamObserver<StreamPointsResponse>) observer;
        Queue<StreamPointsResponse> left = new ArrayDeque<>(messages);
        responses.setOnReadyThreshold(BUFFER_BYTES);
        responses.setOnReadyHandler(() -> {
            while (!left.isEmpty() && responses.isReady()) {
                responses.onNext(left.remove());
                if (left.isEmpty()) {
                    responses.onCompleted();
                }
            }
        });
    }

    private static <Q, R> MethodDescriptor<Q, R> renamed(MethodDescriptor<Q, R> method) {
        return method.toBuilder().setFullMethodName(METHOD).build();
    }
}
