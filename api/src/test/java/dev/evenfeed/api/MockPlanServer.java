package dev.evenfeed.api;

import com.google.protobuf.ByteString;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.SegmentCutter;
import dev.evenfeed.v1.Plan;
import dev.evenfeed.v1.PlanServiceGrpc;
import dev.evenfeed.v1.PlanState;
import dev.evenfeed.v1.StreamSegmentsRequest;
import dev.evenfeed.v1.StreamSegmentsResponse;
import dev.evenfeed.v1.WatchPlanRequest;
import dev.evenfeed.v1.WatchPlanResponse;
import io.grpc.Server;
import io.grpc.Status;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;

/** Serves one plan on loopback, and misbehaves as a script says. */
final class MockPlanServer extends PlanServiceGrpc.PlanServiceImplBase implements AutoCloseable {
    enum Fault {
        NONE,
        DROP,
        STALL,
        CORRUPT,
        SKIP,
        REPEAT,
        FOREIGN,
        END_EARLY,
        DELETED
    }

    final AtomicInteger calls = new AtomicInteger();
    final AtomicInteger cancellations = new AtomicInteger();

    /** What to do in place of sending the segment with this index. Version 2 is cut anew for each call, and counts from 0. */
    volatile IntFunction<Fault> script = index -> Fault.NONE;

    private final List<Segment> segments;
    private final List<Segment> foreign;
    private final Server server;

    MockPlanServer(List<Segment> segments, List<Segment> foreign) throws IOException {
        this(segments, foreign, Runnable::run);
    }

    /** With an executor that has threads, the script may take its time. */
    MockPlanServer(List<Segment> segments, List<Segment> foreign, Executor executor) throws IOException {
        this.segments = segments;
        this.foreign = foreign;
        server = NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                .executor(executor)
                .addService(this)
                .build()
                .start();
    }

    String target() {
        return "127.0.0.1:" + server.getPort();
    }

    @Override
    public void streamSegments(StreamSegmentsRequest request, StreamObserver<StreamSegmentsResponse> out) {
        calls.incrementAndGet();
        ((ServerCallStreamObserver<?>) out).setOnCancelHandler(cancellations::incrementAndGet);
        List<Segment> all = segments;
        if (segments.get(0).version() == 2) {
            all = new ArrayList<>();
            if (request.getFromTick() < segments.get(segments.size() - 1).endTick()) {
                var cuts = SegmentCutter.bySize(
                        segments.iterator(),
                        request.getFromTick(),
                        request.getFromEvent(),
                        request.getMaxSegmentBytes());
                while (cuts.hasNext()) {
                    all.add(Segment.parse(cuts.next().bytes()));
                }
            }
        }
        for (int index = 0; index < all.size(); index++) {
            Segment segment = all.get(index);
            boolean wanted = segment.version() == 2 || segment.endTick() > request.getFromTick();
            if (wanted && !serve(all, index, out)) {
                return;
            }
        }
        out.onCompleted();
    }

    /** The first watch breaks off. */
    @Override
    public void watchPlan(WatchPlanRequest request, StreamObserver<WatchPlanResponse> out) {
        out.onNext(state(PlanState.PLAN_STATE_RUNNING));
        if (calls.incrementAndGet() == 1) {
            out.onError(Status.UNAVAILABLE.asException());
        } else {
            out.onNext(state(PlanState.PLAN_STATE_READY));
            out.onCompleted();
        }
    }

    @Override
    public void close() {
        server.shutdownNow();
    }

    private boolean serve(List<Segment> all, int index, StreamObserver<StreamSegmentsResponse> out) {
        byte[] bytes = all.get(index).toBytes();
        Fault fault = script.apply(index);
        switch (fault) {
            case NONE -> send(bytes, out);
            case CORRUPT -> {
                bytes[bytes.length / 2] ^= 1;
                send(bytes, out);
            }
            case REPEAT -> send(all.get(index - 1).toBytes(), out);
            case FOREIGN -> send(foreign.get(index).toBytes(), out);
            case DROP -> out.onError(Status.UNAVAILABLE.asException());
            case DELETED -> out.onError(Status.NOT_FOUND.asException());
            case END_EARLY -> out.onCompleted();
            case SKIP, STALL -> {}
        }
        return !List.of(Fault.DROP, Fault.DELETED, Fault.END_EARLY, Fault.STALL).contains(fault);
    }

    private static void send(byte[] bytes, StreamObserver<StreamSegmentsResponse> out) {
        out.onNext(StreamSegmentsResponse.newBuilder()
                .setSegment(dev.evenfeed.v1.Segment.newBuilder().setData(ByteString.copyFrom(bytes)))
                .build());
    }

    private static WatchPlanResponse state(PlanState state) {
        return WatchPlanResponse.newBuilder()
                .setPlan(Plan.newBuilder().setState(state))
                .build();
    }
}
