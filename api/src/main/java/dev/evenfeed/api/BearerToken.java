package dev.evenfeed.api;

import io.grpc.CallCredentials;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Adds a token to each call. No message quotes it. */
final class BearerToken extends CallCredentials implements ClientInterceptor {
    static final String RULE = "a token must be 1 to 4096 visible ASCII characters, without spaces";

    private static final Pattern TOKEN = Pattern.compile("[!-~]{1,4096}");
    private static final Metadata.Key<String> AUTHORIZATION =
            Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);

    private final Supplier<String> source;

    BearerToken(Supplier<String> source) {
        this.source = source;
    }

    static boolean isWellFormed(String token) {
        return TOKEN.matcher(token).matches();
    }

    @Override
    public <Q, R> ClientCall<Q, R> interceptCall(MethodDescriptor<Q, R> method, CallOptions options, Channel next) {
        return next.newCall(method, options.withCallCredentials(this));
    }

    /** Not on the calling thread, which may be the network's: the source may read a file. */
    @Override
    public void applyRequestMetadata(RequestInfo request, Executor executor, MetadataApplier applier) {
        executor.execute(() -> {
            Metadata headers = new Metadata();
            try {
                String token = source.get();
                if (!isWellFormed(token)) {
                    applier.fail(Status.UNAUTHENTICATED.withDescription(RULE));
                    return;
                }
                headers.put(AUTHORIZATION, "Bearer " + token);
            } catch (RuntimeException e) {
                applier.fail(Status.UNAVAILABLE
                        .withDescription("the token's source failed")
                        .withCause(e));
                return;
            }
            applier.apply(headers);
        });
    }
}
