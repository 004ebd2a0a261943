package dev.evenfeed.service.logs;

import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Grpc;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;

/** Gives each call an id, returns it in the trailers, and logs the call's end. */
final class GrpcRequestLog implements ServerInterceptor {
    private static final Metadata.Key<String> ID = Metadata.Key.of(RequestIds.HEADER, Metadata.ASCII_STRING_MARSHALLER);
    private static final Pattern SHORT_READ = Pattern.compile("grpc\\..*|.*/(?:Get|List)\\w+");

    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
            ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
        var logged = new LoggedCall<>(call, RequestIds.givenOrNew(headers.get(ID)));
        Context context = Context.current().withValue(RequestIds.OF_CALL, logged.id);
        return new SimpleForwardingServerCallListener<>(Contexts.interceptCall(context, logged, headers, next)) {
            @Override
            public void onHalfClose() {
                RequestIds.runAs(logged.id, super::onHalfClose);
            }

            @Override
            public void onCancel() {
                boolean late =
                        context.getDeadline() != null && context.getDeadline().isExpired();
                logged.ended(late ? Status.DEADLINE_EXCEEDED : Status.CANCELLED);
                super.onCancel();
            }
        };
    }

    private static final class LoggedCall<Q, R> extends SimpleForwardingServerCall<Q, R> {
        private final String id;
        private final long startNanos = System.nanoTime();
        private final AtomicBoolean ended = new AtomicBoolean();

        LoggedCall(ServerCall<Q, R> call, String id) {
            super(call);
            this.id = id;
        }

        @Override
        public void close(Status status, Metadata trailers) {
            trailers.put(ID, id);
            super.close(status, trailers);
            ended(status);
        }

        void ended(Status status) {
            if (!ended.getAndSet(true)) {
                String method = getMethodDescriptor().getFullMethodName();
                String peer = String.valueOf(getAttributes().get(Grpc.TRANSPORT_ATTR_REMOTE_ADDR))
                        .replace("/", "");
                boolean routine = status.isOk() && SHORT_READ.matcher(method).matches();
                RequestLog.ended(id, method, status.getCode().name(), peer, startNanos, routine);
            }
        }
    }
}
