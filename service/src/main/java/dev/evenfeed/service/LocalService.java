package dev.evenfeed.service;

import dev.evenfeed.core.Internal;
import dev.evenfeed.service.admission.Limits;
import dev.evenfeed.service.endpoints.InterpolationEndpoint;
import dev.evenfeed.service.metrics.ServiceListener;
import dev.evenfeed.service.streams.ParsingInterceptor;
import io.grpc.Channel;
import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Set;
import java.util.function.DoubleConsumer;

/** The server's handlers inside this process, with the default limits, and without a port, Spring or metrics. */
@Internal
public final class LocalService implements AutoCloseable {
    /** These keep a server for its other users, and here nothing could raise them. */
    private static final Set<String> LIFTED =
            Set.of(Limits.MAX_PROGRAM_MIB, Limits.MAX_SPOOL_MIB, Limits.MAX_FIT_SECONDS);

    private final InterpolationEndpoint endpoint;
    private final Server server;
    private final ManagedChannel channel;

    private LocalService(ServiceListener listener) throws IOException {
        // A name of its own, without the random UUID whose seeding would slow the start.
        String name = "evenfeed-" + System.identityHashCode(this);
        endpoint = new InterpolationEndpoint(
                Limits.of((setting, usual) -> LIFTED.contains(setting) ? Integer.MAX_VALUE : usual), listener);
        server = InProcessServerBuilder.forName(name)
                .addService(endpoint)
                .intercept(new ParsingInterceptor())
                .build()
                .start();
        channel = InProcessChannelBuilder.forName(name).build();
    }

    /** Starts the handlers. */
    public static LocalService start() {
        return start(fractionDone -> {});
    }

    /** Starts the handlers. During each fit, worker threads tell {@code fitProgress} the fraction done, 0 to 1. */
    public static LocalService start(DoubleConsumer fitProgress) {
        try {
            return new LocalService(new ServiceListener() {
                @Override
                public void fitProgressed(double fractionDone) {
                    fitProgress.accept(fractionDone);
                }

                @Override
                public void faulted(Throwable fault) {
                    // Hidden from the user, unless java.util.logging is set to FINE.
                    System.getLogger(LocalService.class.getName())
                            .log(System.Logger.Level.DEBUG, "A call failed", fault);
                }
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The channel to the handlers, for {@code EvenfeedClient.forChannel}. */
    public Channel channel() {
        return channel;
    }

    /** Cancels running calls and stops the workers. */
    @Override
    public void close() {
        channel.shutdownNow();
        server.shutdownNow();
        endpoint.close();
    }
}
