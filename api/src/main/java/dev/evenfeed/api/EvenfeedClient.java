package dev.evenfeed.api;

import dev.evenfeed.v1.CompareMethodsRequest;
import dev.evenfeed.v1.CompareMethodsResponse;
import dev.evenfeed.v1.FitToolpathRequest;
import dev.evenfeed.v1.FitToolpathResponse;
import dev.evenfeed.v1.InterpolationServiceGrpc;
import dev.evenfeed.v1.InterpolationServiceGrpc.InterpolationServiceBlockingV2Stub;
import dev.evenfeed.v1.StreamPointsRequest;
import io.grpc.Channel;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.StatusException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A blocking client that threads may share. Every call that fails throws {@link EvenfeedException}. */
public final class EvenfeedClient implements AutoCloseable {
    /** A fit repeats the curves and adds their maps, so gRPC's default of 4 MiB is far too little. */
    private static final int MAX_RESPONSE_BYTES = 1 << 30;

    private final Channel channel;
    private final @Nullable ManagedChannel ownedChannel;
    private final @Nullable Duration timeout;

    private EvenfeedClient(Channel channel, @Nullable ManagedChannel ownedChannel, @Nullable Duration timeout) {
        this.channel = channel;
        this.ownedChannel = ownedChannel;
        this.timeout = timeout;
    }

    /** A client of the server at {@code HOST:PORT}, without TLS. It connects on its first call. */
    public static EvenfeedClient forTarget(String target) {
        ManagedChannel channel = Grpc.newChannelBuilder(target, InsecureChannelCredentials.create())
                .build();
        return new EvenfeedClient(channel, channel, null);
    }

    /** A client on a channel that stays the caller's to shut down. */
    public static EvenfeedClient forChannel(Channel channel) {
        return new EvenfeedClient(channel, null, null);
    }

    /**
     * A client on the same connection that gives each call, and each whole stream, this long to finish. Closing either
     * client closes both. By default there is no deadline.
     */
    public EvenfeedClient withTimeout(Duration timeout) {
        return new EvenfeedClient(channel, ownedChannel, timeout);
    }

    /** Fits a map to each block. Interrupting the thread cancels the fit. */
    public FitToolpathResponse fitToolpath(FitToolpathRequest request) {
        try {
            return stub().fitToolpath(request);
        } catch (StatusException e) {
            throw new EvenfeedException(e);
        }
    }

    /** Starts a stream and waits for its header, so for the fit and any planning. The caller closes the stream. */
    public PointStream streamPoints(StreamPointsRequest request) {
        return new PointStream(stub().streamPoints(request));
    }

    /** Plays a toolpath by every interpolation method, and measures each. Interrupting the thread cancels it. */
    public CompareMethodsResponse compareMethods(CompareMethodsRequest request) {
        try {
            return stub().compareMethods(request);
        } catch (StatusException e) {
            throw new EvenfeedException(e);
        }
    }

    /** Cancels running calls and disconnects, if this client made the connection. */
    @Override
    public void close() {
        if (ownedChannel != null) {
            ownedChannel.shutdownNow();
        }
    }

    private InterpolationServiceBlockingV2Stub stub() {
        var stub = InterpolationServiceGrpc.newBlockingV2Stub(channel).withMaxInboundMessageSize(MAX_RESPONSE_BYTES);
        return timeout == null ? stub : stub.withDeadlineAfter(timeout);
    }
}
