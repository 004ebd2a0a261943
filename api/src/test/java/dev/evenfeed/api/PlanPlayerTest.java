package dev.evenfeed.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dev.evenfeed.api.MockPlanServer.Fault;
import dev.evenfeed.api.PlanPlayer.Result;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.feed.Feed;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FitOptions;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.fit.ToolpathFitter;
import dev.evenfeed.core.playback.Player;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.SegmentCutter;
import dev.evenfeed.core.playback.SegmentPacker;
import dev.evenfeed.core.playback.Tick;
import dev.evenfeed.core.playback.Version1;
import dev.evenfeed.v1.PlanState;
import io.grpc.Status.Code;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The player against servers that misbehave, held to core's player, which knows no segments. */
@Timeout(120)
class PlanPlayerTest {
    private static final String ID = "000000000000002a" + "0".repeat(16);
    private static final Period PERIOD = Period.ofSeconds(0.001);
    private static final Duration WAIT = Duration.ofMinutes(1);
    private static final PlayerOptions SMALL = PlayerOptions.defaults().withBuffer(Duration.ofMillis(250));
    private static final FittedToolpath PATH = path();
    private static final FeedProfile PROFILE = Feed.constant(20).along(PATH);
    private static final long TICKS = PROFILE.tickCount(PERIOD);
    private static final List<Segment> SEGMENTS = segments(42);
    private static final List<Segment> FOREIGN = segments(43);

    private MockPlanServer server;
    private EvenfeedClient client;

    @BeforeEach
    void start() throws IOException {
        server = new MockPlanServer(SEGMENTS, FOREIGN);
        client = EvenfeedClient.forTarget(server.target());
    }

    @AfterEach
    void stop() {
        client.close();
        server.close();
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"NONE", "DELETED"})
    void aPassingFaultLosesAndRepeatsNothing(Fault fault) throws Exception {
        Set<Integer> pending = ConcurrentHashMap.newKeySet();
        pending.addAll(List.of(1, 4, SEGMENTS.size() - 1));
        server.script = index -> pending.remove(index) ? fault : Fault.NONE;
        try (PlanPlayer player = client.playPlan(ID, SMALL)) {
            assertThat(playOn(player)).isEqualTo(Result.END);
            assertThat(player.nextTick()).isEqualTo(TICKS);
            assertThat(player.reconnectCount()).isPositive();
            assertThat(player.failure()).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "CORRUPT, DATA_LOSS",
        "SKIP, DATA_LOSS",
        "REPEAT, DATA_LOSS",
        "FOREIGN, DATA_LOSS",
        "DELETED, NOT_FOUND",
        "DROP, UNAVAILABLE",
        "STALL, UNAVAILABLE",
        "END_EARLY, UNAVAILABLE"
    })
    void aLastingFaultFailsAfterTheLastGoodTick(Fault fault, Code code) throws Exception {
        server.script = index -> index == 3 ? fault : Fault.NONE;
        Duration window = code == Code.UNAVAILABLE ? Duration.ofMillis(300) : WAIT;
        try (PlanPlayer player = client.playPlan(ID, SMALL.withRetryWindow(window))) {
            assertThat(playOn(player)).isEqualTo(Result.FAILED);
            assertThat(player.nextTick()).isEqualTo(SEGMENTS.get(3).firstTick());
            assertThat(player.failure().orElseThrow().status().getCode()).isEqualTo(code);
            assertThat(server.calls.get()).as("calls, with back-off").isLessThan(12);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"DROP", "STALL", "CORRUPT"})
    void itFinishesOnAnotherServer(Fault fault) throws Exception {
        server.script = index -> index >= 3 ? fault : Fault.NONE;
        try (var other = new MockPlanServer(SEGMENTS, FOREIGN);
                var both = EvenfeedClient.forTargets(List.of(server.target(), other.target()));
                PlanPlayer player = both.playPlan(ID, SMALL)) {
            assertThat(playOn(player)).isEqualTo(Result.END);
            assertThat(other.calls.get()).isPositive();
        }
    }

    @Test
    void serversThatAreAllSlowAreNotLeftAgainAndAgain() throws Exception {
        ExecutorService threads = Executors.newCachedThreadPool();
        try (var first = new MockPlanServer(SEGMENTS, FOREIGN, threads);
                var second = new MockPlanServer(SEGMENTS, FOREIGN, threads);
                var third = new MockPlanServer(SEGMENTS, FOREIGN, threads);
                var all = EvenfeedClient.forTargets(List.of(first.target(), second.target(), third.target()))) {
            for (MockPlanServer slow : List.of(first, second, third)) {
                slow.script = index -> {
                    // Well past a third of the buffer.
                    LockSupport.parkNanos(index >= 1 && index <= 5 ? 200_000_000 : 0);
                    return Fault.NONE;
                };
            }
            try (PlanPlayer player = all.playPlan(ID, SMALL)) {
                assertThat(playOn(player)).isEqualTo(Result.END);
                // One try of each other server. A storm has several for each of the five slow segments.
                assertThat(player.reconnectCount()).isLessThan(5);
            }
        } finally {
            threads.shutdownNow();
        }
    }

    @Test
    void anUnderrunIsReportedAndLeavesTheTickAlone() throws Exception {
        server.script = index -> index == 3 ? Fault.STALL : Fault.NONE;
        long gap = SEGMENTS.get(3).firstTick();
        try (PlanPlayer player = client.playPlan(ID, SMALL)) {
            Tick tick = new Tick();
            while (player.nextTick() < gap) {
                player.next(tick);
            }
            long before = player.underrunCount();
            assertThat(player.next(tick)).isEqualTo(Result.UNDERRUN);
            assertThat(player.underrunCount()).isEqualTo(before + 1);
            assertThat(player.bufferedTickCount()).isZero();
            assertThat(tick.index()).isEqualTo(gap - 1);

            server.script = index -> Fault.NONE;
            assertThat(playOn(player)).isEqualTo(Result.END);
        }
    }

    @Test
    void itStartsAtAnyTick() throws Exception {
        for (long from : new long[] {1, SEGMENTS.get(2).firstTick(), TICKS - 1, TICKS}) {
            try (PlanPlayer player = client.playPlan(ID, SMALL.withFromTick(from))) {
                player.awaitBuffered(WAIT);
                assertThat(player.nextTick()).isEqualTo(from);
                assertThat(playOn(player)).isEqualTo(Result.END);
            }
        }
    }

    @Test
    void anEmptyStreamIsNotTakenForTheEnd() {
        server.script = index -> Fault.END_EARLY;
        try (PlanPlayer player = client.playPlan(ID, SMALL.withFromTick(5).withRetryWindow(Duration.ZERO))) {
            assertThatThrownBy(() -> player.awaitBuffered(WAIT)).hasMessage("the stream ended before the plan did");
        }
    }

    @Test
    void itHoldsTheBufferAndAtMostOneSegmentMore() throws Exception {
        int longest = SEGMENTS.stream().mapToInt(Segment::tickCount).max().orElseThrow();
        try (PlanPlayer player = client.playPlan(ID, SMALL.withBuffer(Duration.ofSeconds(1)))) {
            player.awaitBuffered(WAIT);
            Thread.sleep(100);
            assertThat(player.bufferedTickCount()).isBetween(1000L, 1000L + longest);
            assertThat(player.isFullyBuffered()).isFalse();
        }
    }

    @Test
    void ticksAllocateNothing() throws Exception {
        var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Tick tick = new Tick();
        long least = Long.MAX_VALUE;
        // The JVM itself allocates a little on a thread as it links and compiles.
        for (int run = 0; run < 4 && least > 0; run++) {
            try (PlanPlayer player = client.playPlan(ID, PlayerOptions.defaults())) {
                long before = threads.getCurrentThreadAllocatedBytes();
                while (player.next(tick) != Result.END) {
                    Thread.onSpinWait();
                }
                least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
            }
        }
        assertThat(least).isZero();
    }

    @Test
    void playersHoldNoThreadsAndClosingEndsTheirStreams() throws Exception {
        server.script = index -> index == SEGMENTS.size() - 1 ? Fault.STALL : Fault.NONE;
        int before = Thread.activeCount();
        List<PlanPlayer> players =
                Stream.generate(() -> client.playPlan(ID, SMALL)).limit(200).toList();
        for (PlanPlayer player : players) {
            player.awaitBuffered(WAIT);
        }
        assertThat(Thread.activeCount() - before).isLessThan(20);

        players.forEach(PlanPlayer::close);
        assertThat(players.get(0).next(new Tick())).isEqualTo(Result.FAILED);
        while (server.cancellations.get() < server.calls.get()) {
            Thread.sleep(5);
        }
    }

    @Test
    void closingTheClientFailsItsPlayers() throws Exception {
        try (PlanPlayer player = client.playPlan(ID, SMALL)) {
            player.awaitBuffered(WAIT);
            client.close();
            assertThat(playOn(player)).isEqualTo(Result.FAILED);
            assertThat(player.failure().orElseThrow()).hasMessage("the client is closed");
        }
    }

    @Test
    void awaitingAPlanOutlastsABrokenWatch() {
        List<PlanState> seen = new ArrayList<>();
        client.awaitPlan(ID, plan -> seen.add(plan.getState()));
        assertThat(seen).containsExactly(PlanState.PLAN_STATE_RUNNING, PlanState.PLAN_STATE_READY);
    }

    /** Checks every tick to the bit, waits out underruns, and returns what ended the playing. */
    private static Result playOn(PlanPlayer player) throws InterruptedException {
        Player reference = Player.of(PATH, PROFILE, PERIOD);
        reference.seek(player.nextTick());
        Tick expected = new Tick();
        Tick tick = new Tick();
        while (true) {
            Result result = player.next(tick);
            if (result == Result.TICK) {
                assertThat(reference.next(expected)).isTrue();
                assertThat(values(tick)).isEqualTo(values(expected));
            } else if (result == Result.UNDERRUN) {
                Thread.sleep(1);
            } else {
                assertThat(reference.next(expected)).isEqualTo(result == Result.FAILED);
                return result;
            }
        }
    }

    private static double[] values(Tick t) {
        return new double[] {
            (double) t.index(),
            t.block(),
            t.timeS(),
            t.distanceMm(),
            t.feedMmPerS(),
            t.parameter(),
            t.xMm(),
            t.yMm(),
            t.zMm(),
            t.aDeg(),
            t.bDeg(),
            t.cDeg()
        };
    }

    private static FittedToolpath path() {
        Random random = new Random(6);
        double[] knots = new double[16];
        Arrays.setAll(knots, i -> Math.max(0, Math.min(9, i - 3)));
        NurbsCurve curve = NurbsCurve.of(
                3,
                knots,
                6,
                random.doubles(72, 0, 20).toArray(),
                random.doubles(12, 0.5, 2).toArray());
        return ToolpathFitter.fit(Toolpath.of(List.of(Block.of(curve))), FitOptions.defaults(), Work.serial());
    }

    private static List<Segment> segments(long planTag) {
        List<Segment> segments = new ArrayList<>();
        SegmentCutter.intoPages(new SegmentPacker(PATH, PROFILE, PERIOD, List.of(), planTag))
                .forEachRemaining(page -> segments.addAll(Version1.units(Segment.parse(page.bytes()))));
        return segments;
    }
}
