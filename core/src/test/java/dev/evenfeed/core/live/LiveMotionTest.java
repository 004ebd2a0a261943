package dev.evenfeed.core.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.evenfeed.core.Shapes;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.planning.Axis;
import dev.evenfeed.core.planning.AxisLimits;
import dev.evenfeed.core.planning.Machine;
import dev.evenfeed.core.planning.RandomJob;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.smoothing.PathSmoother;
import dev.evenfeed.core.smoothing.SmoothingOptions;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LiveMotionTest {
    private static final AxisLimits USUAL = new AxisLimits(500, 2000, 50_000);
    private static final Machine MILL = Machine.of(Map.of(Axis.X, USUAL, Axis.Y, USUAL, Axis.Z, USUAL), 0.001);
    private static final int SEEDS = Integer.getInteger("evenfeed.seeds", 12);

    @ParameterizedTest
    @EnumSource
    void limitsAndPathHoldUnderRandomCommandsAndOutages(RandomJob.Moves moves) {
        for (int seed = 0; seed < SEEDS; seed++) {
            try {
                playAtRandom(RandomJob.of(moves, seed), new Random(seed));
            } catch (AssertionError | RuntimeException failure) {
                throw new AssertionError("seed " + seed, failure);
            }
        }
    }

    private static void playAtRandom(RandomJob job, Random random) {
        List<Block> blocks = job.blocks().stream()
                .map(block -> random.nextInt(4) == 0 ? block.asRapid() : block)
                .map(block -> random.nextInt(6) == 0 ? block.withPauseAfterS(0.02 * random.nextInt(2)) : block)
                .toList();
        Machine machine = Machine.of(job.axes(), 0.001).withOverrideAllowance(random.nextBoolean() ? 0.01 : 0.2);
        LivePlan plan = new LivePlan(Toolpath.of(blocks), machine, job.periodS(), random.nextBoolean() ? 1 : 1.2);
        List<Event> events = new ArrayList<>();
        for (double stop : plan.planned.stopsMm()) {
            events.add(new Event(events.size(), plan.tickAt(stop), 1, "M0", random.nextBoolean(), false));
        }
        LiveRun run = new LiveRun(plan, plan.segments(events, 0), false);
        List<Event> delivered = new ArrayList<>();
        int patience = 1 + plan.points.size() / (1 + random.nextInt(200));
        boolean connected = true;
        for (LiveState state = run.step(); state != LiveState.FINISHED; state = run.step()) {
            boolean stands = state != LiveState.RUNNING && state != LiveState.BRAKING;
            if (random.nextInt(stands ? 10 : patience) == 0) {
                switch (random.nextInt(4)) {
                    case 0 -> run.motion.setHeld(random.nextInt(3) == 0);
                    case 1 -> connected = random.nextBoolean();
                    case 2 -> run.motion.setOverride(plan.maxOverride);
                    default -> run.motion.setOverride(plan.maxOverride * random.nextInt(11) / 10);
                }
            }
            assertThat(state == LiveState.BUFFERING || run.ticksInHand() > 0)
                    .as("stopped in time")
                    .isTrue();
            run.receive(connected ? run.motion.limits().brakingTicks() + 1 : 0);
            for (Event event = run.motion.pollEvent(); event != null; event = run.motion.pollEvent()) {
                delivered.add(event);
            }
            if (state == LiveState.WAITING && random.nextInt(3) == 0) {
                Event waiting = delivered.get(delivered.size() - 1);
                assertThat(run.points).last().isEqualTo(plan.points.get((int) waiting.tick()));
                assertThat(run.motion.acknowledge(waiting)).isTrue();
            }
        }
        assertThat(delivered).isEqualTo(events);
        assertThat(run.points).startsWith(plan.points.get(0)).endsWith(plan.points.get(plan.points.size() - 1));
        run.assertWithinLimits();
        // A spline's knot is a sixth of the second difference from its point.
        double largest = job.axes().values().stream()
                .mapToDouble(AxisLimits::maxAcceleration)
                .max()
                .orElseThrow();
        assertThat(run.deviationMm()).isLessThan(Math.sqrt(3) * largest * job.periodS() * job.periodS() / 6);
    }

    @ParameterizedTest
    @ValueSource(doubles = {10, 100, 400})
    void aHoldOnALineIsNearlyTheQuickestStop(double feed) {
        LiveRun run = LiveRun.of(plan(1, line(0, 3 * feed).withFeedMmPerS(feed)));
        IntStream.range(0, 1000).forEach(tick -> run.step());
        run.motion.setHeld(true);
        double quickestS = feed >= 80 ? feed / 2000 + 0.04 : 2 * Math.sqrt(feed / 50_000);
        assertThat(0.001 * run.stepUntil(LiveState.HELD)).isBetween(0.98 * quickestS, 1.15 * quickestS + 0.002);
        run.motion.setHeld(false);
        IntStream.range(0, (int) (1200 * quickestS) + 3).forEach(tick -> run.step());
        assertThat(run.point.feedMmPerS()).isCloseTo(feed, within(1e-6));
    }

    @Test
    void aHoldAnywhereOnASmoothedZigzagIsQuick() {
        Random random = new Random(5);
        List<Block> blocks = new ArrayList<>();
        double[] at = new double[2];
        for (int move = 0; move < 40; move++) {
            double[] to = {at[0] + 12 * Math.pow(random.nextDouble(), 3), at[1] + 2 * random.nextGaussian()};
            blocks.add(Block.of(Shapes.line(at[0], at[1], to[0], to[1])).withFeedMmPerS(100));
            at = to;
        }
        Toolpath smoothed =
                PathSmoother.smooth(Toolpath.of(blocks), SmoothingOptions.byBlock(i -> 0.05), Work.serial());
        LivePlan plan = new LivePlan(smoothed, MILL, 0.001, 1);
        List<Segment> segments = plan.segments(List.of(), 0);
        for (int from = 0; from < plan.points.size() - 400; from += 97) {
            LiveRun run = new LiveRun(plan, segments, false);
            run.receive(Integer.MAX_VALUE);
            IntStream.range(0, from).forEach(tick -> run.step());
            run.motion.setHeld(true);
            assertThat(run.stepUntil(LiveState.HELD)).as("from tick %d", from).isLessThan(350);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.25, 1, 1.2})
    void anOverrideScalesTheMovesAndNotTheDwell(double factor) {
        LivePlan plan = plan(1.2, line(0, 20).withPauseAfterS(0.5), line(20, 40));
        LiveRun run = LiveRun.of(plan);
        run.motion.setOverride(factor);
        double expected = 500 + (plan.points.size() - 500) / factor;
        assertThat((double) run.stepUntil(LiveState.FINISHED)).isCloseTo(expected, within(5 / factor));
        assertThatThrownBy(() -> run.motion.setOverride(1.21)).hasMessageContaining("max_override");
        assertThatThrownBy(() -> run.motion.setOverride(Double.NaN)).hasMessageContaining("out of range");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eventsThatFillManySegmentsComeOnceAndWaitInTurn(boolean exact) {
        LivePlan plan = plan(
                1,
                line(0, 10).withSourceLine(3).withPauseAfterS(0),
                line(10, 20).withSourceLine(9));
        int stop = plan.tickAt(10);
        List<Event> events = new ArrayList<>();
        for (int tick : new int[] {0, stop, plan.points.size() - 1}) {
            for (int i = 0; i < 30; i++) {
                events.add(new Event(events.size(), tick, i, "é".repeat(200 - i), i % 10 == 0, i == 0));
            }
        }
        LiveRun run = new LiveRun(plan, plan.segments(events, 0), exact);
        run.receive(Integer.MAX_VALUE);
        for (Event expected : events) {
            Event event = run.motion.pollEvent();
            for (; event == null; event = run.motion.pollEvent()) {
                assertThat(run.step()).isEqualTo(LiveState.RUNNING);
                assertThat(run.point.sourceLine()).isEqualTo(run.point.planTick() < stop ? 3 : 9);
            }
            assertThat(event).isEqualTo(expected);
            assertThat(run.points).last().isEqualTo(plan.points.get((int) event.tick()));
            if (event.waits()) {
                assertThat(run.motion.acknowledge(events.get((int) (event.index() + 10) % 90)))
                        .isFalse();
                assertThat(run.step()).isEqualTo(LiveState.WAITING);
                assertThat(run.motion.pollEvent()).isNull();
                assertThat(run.motion.acknowledge(event)).isTrue();
            }
        }
        assertThat(run.step()).isEqualTo(LiveState.FINISHED);
    }

    @Test
    void anExactPlayerGivesThePlansOwnPointsAndRefusesAHold() {
        LivePlan plan = plan(1, Block.of(Shapes.ellipse(10, 3)).withFeedMmPerS(80));
        LiveRun run = new LiveRun(plan, plan.segments(List.of(), 0), true);
        assertThat(run.step()).isEqualTo(LiveState.BUFFERING);
        run.receive(Integer.MAX_VALUE);
        run.stepUntil(LiveState.FINISHED);
        assertThat(run.points).containsExactlyElementsOf(plan.points);
        assertThatThrownBy(() -> run.motion.setHeld(true)).hasMessageContaining("own ticks");
    }

    @Test
    void aStartInTheMiddleOfAMoveIsFromRest() {
        LivePlan plan = plan(1, Block.of(Shapes.ellipse(10, 3)).withFeedMmPerS(80));
        LiveRun run = new LiveRun(plan, plan.segments(List.of(), 200), false);
        run.receive(Integer.MAX_VALUE);
        run.stepUntil(LiveState.FINISHED);
        assertThat(run.points.get(0)).containsExactly(plan.points.get(201), within(0.0004));
        run.assertWithinLimits();
    }

    @Test
    void aTickAllocatesNothing() {
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        LivePlan plan = plan(1, Block.of(Shapes.ellipse(30, 3)).withFeedMmPerS(80));
        long allocated = 0;
        // The first round loads classes.
        for (int round = 0; round < 2; round++) {
            LiveRun run = new LiveRun(plan, plan.segments(List.of(new Event(0, 50, 1, "M8", false, false)), 0), false);
            run.receive(Integer.MAX_VALUE);
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int tick = 0; run.motion.next(run.point) != LiveState.FINISHED; tick++) {
                run.motion.setHeld(tick % 700 > 400);
                run.motion.pollEvent();
            }
            allocated = threads.getCurrentThreadAllocatedBytes() - before;
        }
        // Less than a byte for each tick, which leaves the compiler its few.
        assertThat(allocated).isLessThan(plan.points.size());
    }

    private static LivePlan plan(double maxOverride, Block... blocks) {
        return new LivePlan(Toolpath.of(List.of(blocks)), MILL, 0.001, maxOverride);
    }

    private static Block line(double fromX, double toX) {
        return Block.of(Shapes.line(fromX, 0, toX, 0)).withFeedMmPerS(50);
    }
}
