package dev.evenfeed.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.evenfeed.api.CScript.Push;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.live.LiveMotion;
import dev.evenfeed.core.live.LivePoint;
import dev.evenfeed.core.live.LiveState;
import dev.evenfeed.core.live.SegmentQueue;
import dev.evenfeed.core.planning.AxisLimits;
import dev.evenfeed.core.playback.CorruptSegmentException;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.Version1;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Gives the live players of C and Java the same segments and commands. */
class CLivePlayerTest {
    private static final int SEEDS = Integer.getInteger("seeds", 16);
    private static final int SMALL = 2048;

    /** Most plans are larger, so it wraps around. */
    private static final int RING_BYTES = 1 << 15;

    /** .ci/fuzz starts from these. */
    private static final Path FUZZ_SEEDS = Path.of("target/fuzz-seeds");

    @TempDir
    static Path folder;

    private static Path program;
    private static List<RandomPlan> plans;

    @BeforeAll
    static void compile() throws Exception {
        program = folder.resolve("player");
        CCompiler.compile("play_live.c", program);
        plans = IntStream.range(0, SEEDS).mapToObj(RandomPlan::of).toList();
    }

    @Test
    void agreesWithJavaAndKeepsTheLimitsUnderRandomCommandsAndOutages() throws Exception {
        Set<LiveState> seen = EnumSet.noneOf(LiveState.class);
        for (int seed = 0; seed < SEEDS; seed++) {
            for (boolean exact : new boolean[] {false, true}) {
                Run run = new Run(plans.get(seed), exact, new Random(seed));
                try {
                    run.play(seen);
                    List<double[]> points = run.script.run(program, RING_BYTES, exact);
                    assertThat(run.delivered).isEqualTo(run.plan.events());
                    if (run.motion.limits().allowsOverride()) {
                        assertWithinLimits(points, run.plan);
                    }
                } catch (AssertionError failure) {
                    throw new AssertionError("seed " + seed + (exact ? ", exact" : ""), failure);
                }
            }
        }
        assertThat(seen).isEqualTo(EnumSet.complementOf(EnumSet.of(LiveState.FAILED)));
    }

    @Test
    void refusesTheSameChangedSegmentsAsJava() throws Exception {
        Random random = new Random(1);
        Set<Push> seen = EnumSet.noneOf(Push.class);
        for (RandomPlan plan : plans.subList(0, 8)) {
            CScript script = new CScript();
            byte[] bytes = plan.segment(0, 0, SMALL);
            script.push(bytes, Push.PUSHED);
            for (Segment before = Segment.parse(bytes); !before.isLast(); before = Segment.parse(bytes)) {
                bytes = plan.segment(before.endTick(), before.endEvent(), SMALL);
                for (int change = 0; change < 100; change++) {
                    byte[] changed = changed(bytes, random);
                    // A foreign tag keeps one that is valid from being taken.
                    changed[32] ^= 1;
                    Push expected = isValid(sealed(changed)) ? Push.OUT_OF_SEQUENCE : Push.DAMAGED;
                    script.push(changed, expected);
                    seen.add(expected);
                }
                script.push(bytes, Push.PUSHED);
            }
            script.run(program, 1 << 20, false);
        }
        assertThat(seen).hasSize(2);
    }

    @Test
    void refusesWhatDoesNotFollowOrFitAndStaysAsItWas() throws Exception {
        RandomPlan plan = plans.get(1);
        byte[] first = plan.segment(0, 0, SMALL);
        Segment start = Segment.parse(first);
        byte[] second = plan.segment(start.endTick(), start.endEvent(), SMALL);
        CScript script = new CScript();
        script.setHold(true, false);
        script.setOverride(0.5, false);
        script.push(Version1.units(plan.pages().get(0)).get(0).toBytes(), Push.NOT_VERSION_2);
        script.push(Arrays.copyOf(first, 20), Push.DAMAGED);
        script.push(Arrays.copyOf(first, first.length - 1), Push.DAMAGED);
        script.push(second, Push.OUT_OF_SEQUENCE);
        script.demand(0, 0, false);
        script.push(first, Push.PUSHED);
        script.push(first, Push.OUT_OF_SEQUENCE);
        // The first tick, the period, the tag, the first event, the braking ticks and the settling ticks.
        for (int offset : new int[] {16, 24, 32, 40, 57, 61}) {
            byte[] other = second.clone();
            other[offset] ^= 4;
            script.push(sealed(other), Push.OUT_OF_SEQUENCE);
        }
        script.push(plan.segment(start.endTick(), start.endEvent(), 2 * SMALL), Push.NO_ROOM);
        script.demand(start.endTick(), start.endEvent(), false);
        script.push(second, Push.PUSHED);
        script.setOverride(Double.NaN, false);
        script.run(program, 2 * SMALL, false);
    }

    @Test
    void takesTheSegmentsThatTheFuzzerStartsFrom() throws Exception {
        Files.createDirectories(FUZZ_SEEDS);
        for (int seed = 0; seed < SEEDS; seed++) {
            RandomPlan plan = plans.get(seed);
            CScript script = new CScript();
            var response = new ByteArrayOutputStream();
            byte[] bytes = plan.segment(0, 0, SMALL);
            for (int count = 0; count <= seed % 4; count++) {
                response.writeBytes(bytes);
                script.push(bytes, Push.PUSHED);
                Segment before = Segment.parse(bytes);
                if (before.isLast()) {
                    break;
                }
                bytes = plan.segment(before.endTick(), before.endEvent(), SMALL);
            }
            script.run(program, 4 * SMALL, false);
            Files.write(FUZZ_SEEDS.resolve("version-2-" + seed), response.toByteArray());
            Files.write(
                    FUZZ_SEEDS.resolve("version-1-" + seed),
                    Version1.units(plan.pages().get(0)).get(0).toBytes());
        }
    }

    /** Plays in Java, and writes each call and its answer into the script. */
    private static final class Run {
        final CScript script = new CScript();
        final List<Event> delivered = new ArrayList<>();
        final RandomPlan plan;
        final LiveMotion motion;
        private final SegmentQueue queue = new SegmentQueue(0);
        private final Random random;
        private long nextEvent;
        private boolean connected = true;

        Run(RandomPlan plan, boolean exact, Random random) {
            this.plan = plan;
            this.random = random;
            motion = new LiveMotion(queue, plan.pages().get(0), exact);
        }

        void play(Set<LiveState> seen) {
            LivePoint point = new LivePoint();
            int patience = 5 + random.nextInt(150);
            for (LiveState state = null; state != LiveState.FINISHED; ) {
                state = motion.next(point);
                script.next(state, point);
                seen.add(state);
                if (connected
                        && !queue.isComplete()
                        && queue.tickCount() <= motion.limits().brakingTicks()) {
                    receive();
                }
                boolean moves = state == LiveState.RUNNING || state == LiveState.BRAKING;
                if (state != LiveState.BUFFERING && random.nextInt(moves ? patience : 5) == 0) {
                    command();
                }
                while (poll()) {}
            }
        }

        private void receive() {
            script.demand(queue.endTick(), nextEvent, false);
            byte[] bytes = plan.segment(queue.endTick(), nextEvent, SMALL + random.nextInt(SMALL));
            Segment segment = Segment.parse(bytes);
            queue.add(segment);
            script.push(bytes, Push.PUSHED);
            nextEvent = segment.endEvent();
            script.demand(segment.endTick(), nextEvent, segment.isLast());
        }

        private void command() {
            double factor = random.nextBoolean() ? plan.maxOverride() : random.nextInt(14) / 10.0;
            boolean hold = random.nextInt(3) == 0;
            switch (random.nextInt(4)) {
                case 0 -> script.setHold(hold, isAllowed(() -> motion.setHeld(hold)));
                case 1 -> script.setOverride(factor, isAllowed(() -> motion.setOverride(factor)));
                case 2 -> connected = random.nextBoolean();
                default -> {
                    if (!delivered.isEmpty()) {
                        Event event = delivered.get(Math.max(0, delivered.size() - 1 - random.nextInt(2)));
                        script.acknowledge(event.index(), motion.acknowledge(event));
                    }
                }
            }
        }

        private boolean poll() {
            Event event = motion.pollEvent();
            script.poll(event);
            return event != null && delivered.add(event);
        }

        private static boolean isAllowed(Runnable command) {
            try {
                command.run();
                return true;
            } catch (InvalidInputException refused) {
                return false;
            }
        }
    }

    private static void assertWithinLimits(List<double[]> points, RandomPlan plan) {
        AxisLimits limits = plan.limits();
        double[] most = {limits.maxVelocity(), limits.maxAcceleration(), limits.maxJerk()};
        for (int axis = 0; axis < 6; axis++) {
            int column = axis;
            double[] values = new double[points.size() + 6];
            Arrays.setAll(values, i -> points.get(Math.max(0, Math.min(points.size() - 1, i - 3)))[column]);
            for (int order = 1; order <= 3; order++) {
                double peak = 0;
                for (int i = 0; i < values.length - order; i++) {
                    values[i] = (values[i + 1] - values[i]) / plan.periodS();
                    peak = Math.max(peak, Math.abs(values[i]));
                }
                assertThat(peak).as("difference %d of axis %d", order, axis).isLessThan(1.01 * most[order - 1]);
            }
        }
    }

    /** With one byte after the version changed, often in the header. */
    private static byte[] changed(byte[] segment, Random random) {
        byte[] bytes = segment.clone();
        int offset = random.nextInt(6, random.nextInt(4) == 0 ? 72 : bytes.length - 4);
        if (offset != 32) {
            bytes[offset] = (byte) (random.nextBoolean() ? random.nextInt() : bytes[offset] ^ (1 << random.nextInt(8)));
        }
        return bytes;
    }

    private static byte[] sealed(byte[] bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes, 0, bytes.length - 4);
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(bytes.length - 4, (int) crc.getValue());
        return bytes;
    }

    private static boolean isValid(byte[] bytes) {
        try {
            Segment.parse(bytes);
            return true;
        } catch (CorruptSegmentException refused) {
            return false;
        }
    }
}
