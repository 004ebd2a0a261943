package dev.evenfeed.service;

import dev.evenfeed.api.EvenfeedClient;
import dev.evenfeed.api.PointStream;
import dev.evenfeed.v1.PointBatch;
import io.grpc.Channel;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** One real server with default settings on free loopback ports. It stops with the JVM. */
final class SharedServer {
    static final EvenfeedServer SERVER =
            EvenfeedServer.start(Map.of(EvenfeedServer.GRPC_PORT, "0", EvenfeedServer.HTTP_PORT, "0"));

    static final Channel CHANNEL = Grpc.newChannelBuilder(
                    "127.0.0.1:" + SERVER.grpcPort(), InsecureChannelCredentials.create())
            .build();

    static final EvenfeedClient CLIENT = EvenfeedClient.forChannel(CHANNEL).withTimeout(Duration.ofMinutes(2));

    private SharedServer() {}

    static List<PointBatch> drain(PointStream stream) {
        return Stream.generate(stream::nextBatch)
                .takeWhile(Optional::isPresent)
                .map(Optional::get)
                .toList();
    }
}
