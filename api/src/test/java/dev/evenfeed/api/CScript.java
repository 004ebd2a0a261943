package dev.evenfeed.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.evenfeed.core.events.Event;
import dev.evenfeed.core.live.LivePoint;
import dev.evenfeed.core.live.LiveState;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Calls for play_live.c, each with the answer that it must give. */
final class CScript {
    /** In the order of evenfeed_push_result. */
    enum Push {
        PUSHED,
        DAMAGED,
        NOT_VERSION_2,
        OUT_OF_SEQUENCE,
        NO_ROOM
    }

    /** In the order of evenfeed_state. */
    private static final List<String> STATES =
            List.of("BUFFERING", "RUNNING", "HELD", "WAITING", "BRAKING", "STARVED", "FAILED", "FINISHED");

    private static final double TOLERANCE = 1e-9;
    private static final int AXES = 6;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Answer(char call, double[] values) {}

    private final ByteArrayOutputStream calls = new ByteArrayOutputStream();
    private final List<Answer> answers = new ArrayList<>();

    @SuppressWarnings("EnumOrdinal")
    void push(byte[] segment, Push result) {
        add('S', buffer(4 + segment.length).putInt(segment.length).put(segment), result.ordinal());
    }

    void setOverride(double factor, boolean allowed) {
        add('O', buffer(8).putDouble(factor), number(allowed));
    }

    void setHold(boolean hold, boolean allowed) {
        add('H', buffer(1).put((byte) number(hold)), number(allowed));
    }

    void acknowledge(long index, boolean waits) {
        add('A', buffer(8).putLong(index), number(waits));
    }

    void demand(long fromTick, long fromEvent, boolean complete) {
        add('D', buffer(0), (double) fromTick, (double) fromEvent, number(complete));
    }

    void poll(@Nullable Event event) {
        if (event == null) {
            add('E', buffer(0), 0);
            return;
        }
        byte[] words = event.words().getBytes(UTF_8);
        double[] head = {
            1,
            (double) event.index(),
            (double) event.tick(),
            event.sourceLine(),
            number(event.waits()),
            number(event.handover())
        };
        double[] values = new double[head.length + words.length];
        Arrays.setAll(values, i -> i < head.length ? head[i] : Byte.toUnsignedInt(words[i - head.length]));
        add('E', buffer(0), values);
    }

    void next(LiveState state, LivePoint at) {
        add(
                'T',
                buffer(0),
                STATES.indexOf(state.name()),
                (double) at.planTick(),
                at.block(),
                at.sourceLine(),
                at.override(),
                at.distanceMm(),
                at.parameter(),
                at.feedMmPerS(),
                at.xMm(),
                at.yMm(),
                at.zMm(),
                at.aDeg(),
                at.bDeg(),
                at.cDeg());
    }

    /** Checks every answer, and returns the axes that C gave in each period after the buffering. */
    List<double[]> run(Path program, int ringBytes, boolean exact) throws IOException, InterruptedException {
        Path script = Files.write(program.resolveSibling("script"), calls.toByteArray());
        Process process = new ProcessBuilder(program.toString(), Integer.toString(ringBytes), exact ? "exact" : "live")
                .redirectInput(script.toFile())
                .start();
        DoubleBuffer given = ByteBuffer.wrap(process.getInputStream().readAllBytes())
                .order(ByteOrder.nativeOrder())
                .asDoubleBuffer();
        assertThat(process.waitFor()).isZero();
        List<double[]> points = new ArrayList<>();
        for (Answer answer : answers) {
            double[] values = new double[answer.values().length];
            given.get(values);
            for (int i = 0; i < values.length; i++) {
                if (!(Math.abs(values[i] - answer.values()[i]) <= TOLERANCE)) {
                    throw new AssertionError("after %d points, '%c' gives %s and not %s"
                            .formatted(
                                    points.size(),
                                    answer.call(),
                                    Arrays.toString(values),
                                    Arrays.toString(answer.values())));
                }
            }
            if (answer.call() == 'T' && values[0] != STATES.indexOf("BUFFERING")) {
                points.add(Arrays.copyOfRange(values, values.length - AXES, values.length));
            }
        }
        assertThat(given.remaining()).isZero();
        return points;
    }

    private void add(char call, ByteBuffer arguments, double... answer) {
        calls.write(call);
        byte[] bytes = new byte[arguments.position()];
        arguments.get(0, bytes);
        calls.writeBytes(bytes);
        answers.add(new Answer(call, answer));
    }

    private static ByteBuffer buffer(int size) {
        return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static int number(boolean value) {
        return value ? 1 : 0;
    }
}
