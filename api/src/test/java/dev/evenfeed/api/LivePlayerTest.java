package dev.evenfeed.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import dev.evenfeed.api.MockPlanServer.Fault;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.feed.Feed;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FitOptions;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.fit.ToolpathFitter;
import dev.evenfeed.core.live.BoundsSurvey;
import dev.evenfeed.core.live.LiveLimits;
import dev.evenfeed.core.live.LivePoint;
import dev.evenfeed.core.live.LiveState;
import dev.evenfeed.core.planning.Axis;
import dev.evenfeed.core.planning.AxisLimits;
import dev.evenfeed.core.planning.FeedPlanner;
import dev.evenfeed.core.planning.Machine;
import dev.evenfeed.core.planning.PlannedFeed;
import dev.evenfeed.core.playback.Player;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.SegmentCutter;
import dev.evenfeed.core.playback.SegmentPacker;
import dev.evenfeed.core.playback.Tick;
import dev.evenfeed.core.playback.Version1;
import io.grpc.Status.Code;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The live player against servers that misbehave. What it commands is held to the machine's limits by differences. */
@Timeout(120)
class LivePlayerTest {
    private static final String ID = "000000000000002a" + "0".repeat(16);
    private static final Period PERIOD = Period.ofSeconds(0.001);
    private static final AxisLimits AXIS = new AxisLimits(500, 2000, 50_000);
    private static final Machine MILL = Machine.of(Map.of(Axis.X, AXIS, Axis.Y, AXIS), 0.001);
    private static final PlayerOptions SMALL =
            PlayerOptions.defaults().withBuffer(Duration.ofMillis(100)).withMaxSegmentBytes(2048);
    private static final FittedToolpath PATH = path();
    private static final PlannedFeed PLANNED =
            FeedPlanner.of(MILL, PERIOD).plan(PATH, Feed.constant(60), Work.serial());
    private static final List<double[]> POINTS = points();
    private static final List<Event> EVENTS = events();
    private static final List<Segment> PAGES = pages(42, true);
    private static final List<Segment> FOREIGN = pages(43, true);

    private final List<double[]> commanded = new ArrayList<>();
    private final List<Event> delivered = new ArrayList<>();
    private final LivePoint point = new LivePoint();
    private MockPlanServer server;
    private EvenfeedClient client;

    @BeforeEach
    void start() throws IOException {
        server = new MockPlanServer(PAGES, FOREIGN);
        client = EvenfeedClient.forTarget(server.target());
    }

    @AfterEach
    void stop() {
        client.close();
        server.close();
    }

    /** No stream gives more than two segments, so several break off inside the events of one tick. */
    @ParameterizedTest
    @EnumSource(names = {"DROP", "CORRUPT", "SKIP", "REPEAT", "END_EARLY"})
    void faultsLoseAndRepeatNoEventAndKeepTheLimits(Fault fault) {
        server.script = index -> index == 2 ? fault : Fault.NONE;
        try (LivePlayer player = client.playLive(ID, SMALL)) {
            assertThat(playOn(player)).isEqualTo(LiveState.FINISHED);
            assertThat(player.reconnectCount()).isGreaterThan(5);
            assertThat(player.failure()).isEmpty();
        }
        assertThat(delivered).isEqualTo(EVENTS);
        assertThat(commanded).startsWith(POINTS.get(0)).endsWith(POINTS.get(POINTS.size() - 1));
        assertWithinLimits();
    }

    @ParameterizedTest
    @CsvSource({"CORRUPT, DATA_LOSS", "FOREIGN, DATA_LOSS", "DELETED, NOT_FOUND", "DROP, UNAVAILABLE"})
    void aLastingFaultFailsOnceTheToolStands(Fault fault, Code code) {
        AtomicInteger sent = new AtomicInteger();
        server.script = index -> sent.incrementAndGet() <= 7 ? Fault.NONE : index == 0 ? fault : Fault.DROP;
        Duration window = Duration.ofMillis(code == Code.UNAVAILABLE ? 200 : 60_000);
        try (LivePlayer player = client.playLive(ID, SMALL.withRetryWindow(window))) {
            assertThat(playOn(player)).isEqualTo(LiveState.FAILED);
            assertThat(point.planTick()).isPositive();
            assertThat(point.feedMmPerS()).isZero();
            assertThat(player.failure().orElseThrow().status().getCode()).isEqualTo(code);
        }
        assertThat(delivered)
                .isEqualTo(EVENTS.stream()
                        .filter(event -> event.tick() <= point.planTick())
                        .toList());
        assertWithinLimits();
    }

    @Test
    void closingBrakesAndNoResumeUndoesIt() {
        LivePlayer player = client.playLive(ID, SMALL);
        while (point.feedMmPerS() < 30) {
            step(player);
        }
        player.close();
        player.resume();
        assertThat(step(player)).isEqualTo(LiveState.BRAKING);
        assertThat(playOn(player)).isEqualTo(LiveState.FAILED);
        assertThat(step(player)).isEqualTo(LiveState.FAILED);
        assertThat(player.failure().orElseThrow()).hasMessage("the player is closed");
        assertWithinLimits();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPlayerThatIsClosedAtOnceStandsAtTheStart(boolean exact) {
        LivePlayer player = client.playLive(ID, SMALL.withExactPoints(exact));
        player.close();
        assertThat(playOn(player)).isEqualTo(LiveState.FAILED);
        assertThat(commanded).containsOnly(POINTS.get(0));
    }

    @Test
    void aHoldKeepsTheOverride() {
        try (LivePlayer player = client.playLive(ID, SMALL.withBuffer(Duration.ofHours(1)))) {
            assertThat(player.periodS()).isEqualTo(0.001);
            assertThat(player.maxOverride()).isOne();
            assertThatThrownBy(() -> player.setOverride(1.1)).hasMessageContaining("max_override");
            player.setOverride(0.5);
            while (point.planTick() < 300) {
                step(player);
            }
            player.hold();
            while (step(player) != LiveState.HELD) {
                assertThat(point.override()).isLessThanOrEqualTo(0.5);
            }
            player.resume();
            while (point.planTick() < 900) {
                step(player);
            }
            assertThat(point.override()).isEqualTo(0.5);
            assertThat(playOn(player)).isEqualTo(LiveState.FINISHED);
        }
        assertWithinLimits();
    }

    @Test
    void itStartsFromRestInsideAPlanButNotPastItsEnd() {
        for (int from : new int[] {1, 700, POINTS.size() - 2, POINTS.size() - 1}) {
            commanded.clear();
            delivered.clear();
            try (LivePlayer player = client.playLive(ID, SMALL.withFromTick(from))) {
                assertThat(playOn(player)).isEqualTo(LiveState.FINISHED);
            }
            assertThat(commanded.get(0))
                    .containsExactly(POINTS.get(Math.min(from + 1, POINTS.size() - 1)), within(0.0004));
            assertThat(delivered)
                    .isEqualTo(EVENTS.stream()
                            .filter(event -> event.tick() >= from)
                            .toList());
            assertWithinLimits();
        }
        assertThatThrownBy(() -> client.playLive(ID, SMALL.withFromTick(POINTS.size())))
                .hasMessageContaining("past the plan's last tick");
    }

    @Test
    void aPlanWithoutAMachineNeedsExactPointsAndGetsItsOwn() throws IOException {
        try (var plain = new MockPlanServer(pages(42, false), FOREIGN);
                var other = EvenfeedClient.forTarget(plain.target())) {
            assertThatThrownBy(() -> other.playLive(ID, SMALL)).hasMessageContaining("withExactPoints");
            try (LivePlayer player = other.playLive(ID, SMALL.withExactPoints(true))) {
                assertThat(playOn(player)).isEqualTo(LiveState.FINISHED);
                assertThatThrownBy(player::hold).hasMessageContaining("own ticks");
            }
        }
        assertThat(commanded).containsExactlyElementsOf(POINTS);
        assertThat(delivered).isEqualTo(EVENTS);
    }

    @Test
    void versionOneIsRefusedUnlessAnotherReplicaIsNewer() throws IOException {
        List<Segment> units =
                PAGES.stream().flatMap(page -> Version1.units(page).stream()).toList();
        try (var older = new MockPlanServer(units, FOREIGN);
                var alone = EvenfeedClient.forTarget(older.target());
                var both = EvenfeedClient.forTargets(List.of(older.target(), server.target()))) {
            assertThatThrownBy(() -> alone.playLive(ID, SMALL))
                    .hasMessageContaining("upgrade the server, then delete the plan and create it again");
            try (LivePlayer player = both.playLive(ID, SMALL)) {
                assertThat(playOn(player)).isEqualTo(LiveState.FINISHED);
            }
        }
    }

    @Test
    void ticksEventsAndCommandsAllocateNothing() {
        var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long least = Long.MAX_VALUE;
        // The JVM itself allocates a little on a thread as it links and compiles.
        for (int run = 0; run < 8 && least > 0; run++) {
            try (LivePlayer player = client.playLive(ID, PlayerOptions.defaults())) {
                long before = threads.getCurrentThreadAllocatedBytes();
                for (int tick = 0; player.next(point) != LiveState.FINISHED; tick++) {
                    player.setOverride(tick % 500 < 250 ? 1 : 0.3);
                    for (Event event = player.pollEvent(); event != null; event = player.pollEvent()) {
                        player.acknowledge(event);
                    }
                }
                least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
            }
        }
        assertThat(least).isZero();
    }

    private LiveState playOn(LivePlayer player) {
        LiveState state = step(player);
        while (state != LiveState.FINISHED && state != LiveState.FAILED) {
            state = step(player);
        }
        return state;
    }

    /** With exact points, the periods that only repeat a point are left out. */
    private LiveState step(LivePlayer player) {
        LiveState state = player.next(point);
        double[] at = {point.xMm(), point.yMm()};
        boolean repeats = !commanded.isEmpty() && Arrays.equals(at, commanded.get(commanded.size() - 1));
        if (state == LiveState.RUNNING || !repeats || player.brakingTickCount() > 0) {
            commanded.add(at);
        }
        for (Event event = player.pollEvent(); event != null; event = player.pollEvent()) {
            delivered.add(event);
            assertThat(player.acknowledge(event)).isEqualTo(event.waits());
        }
        if (state == LiveState.STARVED) {
            LockSupport.parkNanos(200_000);
        }
        return state;
    }

    /** From rest to rest. */
    private void assertWithinLimits() {
        double[] most = {1.001 * AXIS.maxVelocity(), 1.01 * AXIS.maxAcceleration(), 1.01 * AXIS.maxJerk()};
        for (int axis = 0; axis < 2; axis++) {
            double[] values = new double[commanded.size() + 6];
            for (int i = 0; i < values.length; i++) {
                values[i] = commanded.get(Math.max(0, Math.min(commanded.size() - 1, i - 3)))[axis];
            }
            for (int order = 1; order <= 3; order++) {
                double peak = 0;
                for (int i = 0; i < values.length - order; i++) {
                    values[i] = (values[i + 1] - values[i]) / PERIOD.seconds();
                    peak = Math.max(peak, Math.abs(values[i]));
                }
                assertThat(peak).as("difference %d of axis %d", order, axis).isLessThan(most[order - 1]);
            }
        }
    }

    private static FittedToolpath path() {
        double[] knots = new double[34];
        Arrays.setAll(knots, i -> Math.max(0, Math.min(27, i - 3)));
        double[] weights = new double[30];
        Arrays.fill(weights, 1);
        NurbsCurve curve =
                NurbsCurve.of(3, knots, 2, new Random(6).doubles(60, 5, 35).toArray(), weights);
        return ToolpathFitter.fit(Toolpath.of(List.of(Block.of(curve))), FitOptions.defaults(), Work.serial());
    }

    private static List<double[]> points() {
        List<double[]> points = new ArrayList<>();
        Player player = Player.of(PATH, PLANNED.profile(), PERIOD);
        for (Tick tick = new Tick(); player.next(tick); ) {
            points.add(new double[] {tick.xMm(), tick.yMm()});
        }
        return points;
    }

    /** Those of each of three ticks fill three segments. The tool rests at the first and the last, so some wait there. */
    private static List<Event> events() {
        List<Event> events = new ArrayList<>();
        int last = POINTS.size() - 1;
        for (int tick : new int[] {0, last / 2, last}) {
            for (int i = 0; i < 14; i++) {
                events.add(
                        new Event(events.size(), tick, i, "M".repeat(400 - i), tick % last == 0 && i % 5 == 0, false));
            }
        }
        return events;
    }

    private static List<Segment> pages(long planTag, boolean withBounds) {
        Iterator<Segment> whole = new SegmentPacker(PATH, PLANNED.profile(), PERIOD, EVENTS, planTag);
        if (withBounds) {
            whole = new BoundsSurvey(whole, new LiveLimits(MILL, 1, PERIOD, PLANNED.uses()));
        }
        List<Segment> pages = new ArrayList<>();
        SegmentCutter.intoPages(whole).forEachRemaining(page -> pages.add(Segment.parse(page.bytes())));
        return pages;
    }
}
