package dev.evenfeed.service.admission;

import dev.evenfeed.core.Internal;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerMethodDefinition;
import io.grpc.ServerServiceDefinition;
import io.grpc.ServiceDescriptor;
import java.util.ArrayList;
import java.util.List;

/** Puts a service's handlers behind their calls' {@link CallPermit}s. Interceptors, such as that of access, come first. */
@Internal
public final class PermitCheck {
    private static final int REQUEST_PATIENCE_S = 60;

    private PermitCheck() {}

    public static ServerServiceDefinition before(ServerServiceDefinition service) {
        ServiceDescriptor original = service.getServiceDescriptor();
        var descriptor =
                ServiceDescriptor.newBuilder(original.getName()).setSchemaDescriptor(original.getSchemaDescriptor());
        List<ServerMethodDefinition<?, ?>> methods = new ArrayList<>();
        service.getMethods().forEach(method -> methods.add(before(method)));
        methods.forEach(method -> descriptor.addMethod(method.getMethodDescriptor()));
        var gated = ServerServiceDefinition.builder(descriptor.build());
        methods.forEach(gated::addMethod);
        return gated.build();
    }

    private static <Q, R> ServerMethodDefinition<Q, R> before(ServerMethodDefinition<Q, R> method) {
        MethodDescriptor<Q, R> original = method.getMethodDescriptor();
        var requests =
                new WeighingMarshaller<>((MethodDescriptor.PrototypeMarshaller<Q>) original.getRequestMarshaller());
        return ServerMethodDefinition.create(
                original.toBuilder().setRequestMarshaller(requests).build(), before(method.getServerCallHandler()));
    }

    private static <Q, R> ServerCallHandler<Q, R> before(ServerCallHandler<Q, R> handler) {
        return (call, headers) -> {
            CallPermit permit = CallPermit.current();
            if (permit == null) {
                return handler.startCall(call, headers);
            }
            ServerCall<Q, R> entered = permit.enter(call);
            if (permit.isRefused()) {
                return new ServerCall.Listener<Q>() {};
            }
            RequestWait wait = RequestWait.start(permit, REQUEST_PATIENCE_S);
            return new SimpleForwardingServerCallListener<Q>(handler.startCall(entered, headers)) {
                /** What the first message has reserved, once it has come. */
                private long requestBytes = -1;

                /** Any further message is a chunk, which is on disk afterwards. The next is not read before this one is handled. */
                @Override
                public void onMessage(Q message) {
                    if (permit.isRefused()) {
                        return;
                    }
                    long reserved = permit.reservedBytes();
                    requestBytes = requestBytes < 0 ? reserved : requestBytes;
                    super.onMessage(message);
                    permit.attempt(() -> permit.reserve(requestBytes - reserved));
                }

                /** The work of every method starts here. */
                @Override
                public void onHalfClose() {
                    wait.end();
                    if (!permit.isRefused()) {
                        super.onHalfClose();
                    }
                }
            };
        };
    }
}
