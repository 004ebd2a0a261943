package dev.evenfeed.bench;

import dev.evenfeed.api.EvenfeedClient;
import dev.evenfeed.api.PointStream;
import dev.evenfeed.api.ToolpathMapper;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.service.EvenfeedServer;
import dev.evenfeed.v1.ConstantFeed;
import dev.evenfeed.v1.Feed;
import dev.evenfeed.v1.Job;
import dev.evenfeed.v1.PointBatch;
import dev.evenfeed.v1.StreamPointsRequest;
import dev.evenfeed.v1.StreamPointsResponse;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.openjdk.jmh.annotations.*;

/** Reading one whole stream from the real server over loopback: computed, fit included, or ready-made. */
@State(Scope.Thread)
public class StreamBenchmark {
    /** Enough that the rate is that of the stream, and not of its start. The feed is chosen to give this many. */
    static final int POINTS = 2_000_000;

    private static final double PERIOD_S = 0.001;
    private static final Duration TIMEOUT = Duration.ofMinutes(1);

    /** The replay repeats a few batches, so that it reads them from the cache as the real stream does. */
    private static final int DISTINCT_BATCHES = 4;

    @Param("examples/maple-leaf.json")
    public String file = "";

    private StreamPointsRequest request;
    private EvenfeedClient computed;
    private EvenfeedClient replayed;

    /** One server and one connection for both sides, until the JVM ends. */
    private static final class Loopback {
        static final EvenfeedServer SERVER = LoopbackServer.start(
                "target/benchmark-data", Map.of("spring.main.sources", ReplayService.class.getName()));

        static final ManagedChannel CHANNEL = Grpc.newChannelBuilderForAddress(
                        SERVER.address(), SERVER.grpcPort(), InsecureChannelCredentials.create())
                .build();
    }

    @Setup
    public void connect() {
        Toolpath toolpath = Inputs.read(Path.of(file));
        double feedMmPerS = Inputs.fit(toolpath, Work.serial()).lengthMm() / (POINTS * PERIOD_S);
        request = StreamPointsRequest.newBuilder()
                .setJob(Job.newBuilder().setToolpath(ToolpathMapper.toMessage(toolpath.blocks())))
                .setFeed(Feed.newBuilder().setConstant(ConstantFeed.newBuilder().setFeedMmPerS(feedMmPerS)))
                .setPeriodS(PERIOD_S)
                .build();
        computed = EvenfeedClient.forChannel(Loopback.CHANNEL).withTimeout(TIMEOUT);
        replayed = EvenfeedClient.forChannel(ReplayService.divert(Loopback.CHANNEL))
                .withTimeout(TIMEOUT);
        ReplayService.load(record());
    }

    @Benchmark
    public long computed() {
        return read(computed);
    }

    @Benchmark
    public long readyMade() {
        return read(replayed);
    }

    private long read(EvenfeedClient client) {
        try (PointStream stream = client.streamPoints(request)) {
            long points = 0;
            for (Optional<PointBatch> batch = stream.nextBatch(); batch.isPresent(); batch = stream.nextBatch()) {
                points += batch.get().getXMmCount();
            }
            if (points != stream.header().getTickCount()) {
                throw new IllegalStateException("the stream had " + points + " points, not what its header said");
            }
            return points;
        }
    }

    /** As many messages as the real stream has, with as many points in each. */
    private List<StreamPointsResponse> record() {
        List<StreamPointsResponse> messages = new ArrayList<>();
        try (PointStream stream = computed.streamPoints(request)) {
            messages.add(
                    StreamPointsResponse.newBuilder().setHeader(stream.header()).build());
            for (Optional<PointBatch> batch = stream.nextBatch(); batch.isPresent(); batch = stream.nextBatch()) {
                StreamPointsResponse earlier = messages.get(Math.max(0, messages.size() - DISTINCT_BATCHES));
                messages.add(
                        earlier.getBatch().getXMmCount() == batch.get().getXMmCount()
                                ? earlier
                                : StreamPointsResponse.newBuilder()
                                        .setBatch(batch.get())
                                        .build());
            }
            messages.add(StreamPointsResponse.newBuilder()
                    .setSummary(stream.summary())
                    .build());
        }
        return messages;
    }
}
