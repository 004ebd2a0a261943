package dev.evenfeed.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import dev.evenfeed.api.EvenfeedClient;
import dev.evenfeed.api.LivePlayer;
import dev.evenfeed.api.MachineMapper;
import dev.evenfeed.api.PlayerOptions;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.live.LivePoint;
import dev.evenfeed.core.live.LiveState;
import dev.evenfeed.core.planning.Axis;
import dev.evenfeed.core.planning.AxisLimits;
import dev.evenfeed.core.planning.Machine;
import dev.evenfeed.v1.CreatePlanRequest;
import io.grpc.ManagedChannel;
import io.grpc.netty.NettyChannelBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;

/** Runs a seeded program on a live player without real time, and holds each point to the machine's limits. */
final class LiveController implements AutoCloseable {
    private static final int MOVES = 500;
    private static final double PERIOD_S = 0.001;
    private static final AxisLimits AXIS = new AxisLimits(500, 2000, 50_000);
    private static final double[] MOST = {
        1.001 * AXIS.maxVelocity(), 1.01 * AXIS.maxAcceleration(), 1.01 * AXIS.maxJerk()
    };

    /** With gRPC's own window the connection would hold the whole plan, and hide every outage. */
    private static final int WINDOW_BYTES = 2048;

    private final Random random;
    private final ManagedChannel channel;
    private final LivePlayer player;
    private final LivePoint point = new LivePoint();
    private final List<String> programmed = new ArrayList<>();
    private final List<String> delivered = new ArrayList<>();

    /** For x and y: the position, and its first two differences. */
    private final double[][] motion = new double[2][3];

    LiveController(String address, PlayerOptions options, long seed) {
        random = new Random(seed);
        channel = NettyChannelBuilder.forTarget(address)
                .usePlaintext()
                .flowControlWindow(WINDOW_BYTES)
                .build();
        EvenfeedClient client = EvenfeedClient.forChannel(channel);
        String id = client.createPlan(request()).getPlan().getId();
        client.awaitPlan(id);
        player = client.playLive(id, options.withMaxSegmentBytes(2048));
    }

    /** Plays for a random while, no faster than the server delivers, and turns the override. */
    void playAWhile() {
        player.setOverride(random.nextBoolean() ? 1 : 0.7);
        for (int periods = 500 + random.nextInt(2000); periods > 0; periods--) {
            awaitSegments();
            assertThat(step()).isEqualTo(LiveState.RUNNING);
        }
    }

    /** With the server away: uses up what was on its way, and comes to rest. */
    void playUntilStarved() {
        for (int periodsAtRest = 0; periodsAtRest < 20; ) {
            LiveState state = step();
            assertThat(state).isIn(LiveState.RUNNING, LiveState.BRAKING, LiveState.STARVED);
            periodsAtRest = state == LiveState.STARVED ? periodsAtRest + 1 : 0;
            LockSupport.parkNanos(state == LiveState.STARVED ? 2_000_000 : 0);
        }
    }

    void playToTheEnd() {
        do {
            awaitSegments();
        } while (step() != LiveState.FINISHED);
        assertThat(new double[] {point.xMm(), point.yMm()}).containsExactly(new double[] {50, 60}, within(1e-9));
        assertThat(delivered).isEqualTo(programmed);
    }

    @Override
    public void close() {
        player.close();
        channel.shutdownNow();
    }

    private void awaitSegments() {
        while (!player.isFullyBuffered() && player.bufferedTickCount() < player.brakingTickCount()) {
            assertThat(player.failure()).isEmpty();
            channel.resetConnectBackoff();
            LockSupport.parkNanos(1_000_000);
        }
    }

    private LiveState step() {
        LiveState state = player.next(point);
        for (int axis = 0; axis < 2; axis++) {
            double value = axis == 0 ? point.xMm() : point.yMm();
            for (int order = 0; order < 3; order++) {
                double difference = (value - motion[axis][order]) / PERIOD_S;
                motion[axis][order] = value;
                value = difference;
                if (!(Math.abs(value) < MOST[order])) {
                    throw new AssertionError(
                            "difference " + (order + 1) + " is " + value + " at tick " + point.planTick());
                }
            }
        }
        for (Event event = player.pollEvent(); event != null; event = player.pollEvent()) {
            delivered.add(event.words());
            player.acknowledge(event);
        }
        return state;
    }

    private CreatePlanRequest request() {
        StringBuilder program = new StringBuilder("G21 G90 G1 F6000\n");
        for (int move = 0; move < MOVES; move++) {
            program.append(
                    "X" + (move % 2 == 0 ? 10 : 0) + "." + random.nextInt(1000) + " Y" + random.nextInt(10) + "\n");
            if (random.nextInt(4) == 0) {
                programmed.add(random.nextInt(5) == 0 ? "M0" : "S" + (1 + move));
                program.append(programmed.get(programmed.size() - 1)).append('\n');
            }
        }
        var request = CreatePlanRequest.newBuilder().setPeriodS(PERIOD_S);
        request.getJobBuilder()
                .getProgramBuilder()
                .setContent(ByteString.copyFromUtf8("G21 G0 X0 Y0\n" + program + "X50 Y60\n"));
        request.getFeedBuilder()
                .getPlannedBuilder()
                .setMachine(MachineMapper.toMessage(Machine.of(Map.of(Axis.X, AXIS, Axis.Y, AXIS), 0.001)))
                .getProgrammedBuilder();
        return request.build();
    }
}
