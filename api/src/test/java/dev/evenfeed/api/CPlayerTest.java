package dev.evenfeed.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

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
import dev.evenfeed.core.planning.Axis;
import dev.evenfeed.core.planning.AxisLimits;
import dev.evenfeed.core.planning.FeedPlanner;
import dev.evenfeed.core.planning.Machine;
import dev.evenfeed.core.playback.Player;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.playback.SegmentCutter;
import dev.evenfeed.core.playback.SegmentPacker;
import dev.evenfeed.core.playback.Tick;
import dev.evenfeed.core.playback.Version1;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the C player of version 1 to the Java one. */
class CPlayerTest {
    private static final Period PERIOD = Period.ofSeconds(0.001);

    @TempDir
    static Path folder;

    private record Output(int status, String text) {}

    private record Motion(FittedToolpath path, FeedProfile profile) {}

    @BeforeAll
    static void compile() throws Exception {
        CCompiler.compile("print_points.c", folder.resolve("player"));
    }

    @ParameterizedTest
    @CsvSource({"1, 3, 1, 0", "3, 2, 4, 3", "3, 6, 1, 0", "7, 3, 2, 1", "15, 3, 1, 0", "15, 6, 4, 2"})
    void playsWhatTheJavaPlayerPlays(int degree, int dimension, int kibibytes, int fromTick) throws Exception {
        Motion motion = motion(degree, dimension);
        Output output = play(fromTick, segments(motion, kibibytes));
        assertThat(output.status()).isZero();
        Player player = Player.of(motion.path(), motion.profile(), PERIOD);
        player.seek(fromTick);
        Tick tick = new Tick();
        for (String line : output.text().lines().toList()) {
            assertThat(player.next(tick)).isTrue();
            double[] expected = {
                (double) tick.index(),
                tick.block(),
                tick.timeS(),
                tick.distanceMm(),
                tick.feedMmPerS(),
                tick.parameter(),
                tick.xMm(),
                tick.yMm(),
                tick.zMm(),
                tick.aDeg(),
                tick.bDeg(),
                tick.cDeg()
            };
            assertThat(Arrays.stream(line.split(" ", -1))
                            .mapToDouble(Double::parseDouble)
                            .toArray())
                    .containsExactly(expected, within(1e-9));
        }
        assertThat(player.next(tick)).isFalse();
    }

    @Test
    void refusesDamageGapsAndSeeksOutside() throws Exception {
        List<byte[]> segments = segments(motion(3, 3), 1);
        byte[] first = segments.get(0);
        assertThat(play(0, List.of(Arrays.copyOf(first, 20)))).isEqualTo(new Output(1, ""));
        assertThat(play(0, List.of(changed(first, 100, false)))).isEqualTo(new Output(2, ""));
        assertThat(play(0, List.of(changed(first, 4, true)))).isEqualTo(new Output(3, ""));
        // The size, then the first record's tick, kind, degree and flags.
        for (int offset : new int[] {8, 40, 44, 45, 46}) {
            assertThat(play(0, List.of(changed(first, offset, true)))).isEqualTo(new Output(4, ""));
        }
        assertThat(play(1_000_000, List.of(first))).isEqualTo(new Output(5, ""));
        assertThat(play(0, List.of(first, segments.get(2))).status()).isEqualTo(10);
    }

    private static byte[] changed(byte[] segment, int offset, boolean mendChecksum) {
        byte[] bytes = segment.clone();
        bytes[offset] ^= 0x40;
        if (mendChecksum) {
            CRC32 crc = new CRC32();
            crc.update(bytes, 0, bytes.length - 4);
            ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(bytes.length - 4, (int) crc.getValue());
        }
        return bytes;
    }

    private static Motion motion(int degree, int dimension) {
        Random random = new Random(31L * degree + dimension);
        int count = degree + 5;
        double[] knots = new double[count + degree + 1];
        Arrays.setAll(knots, i -> Math.max(0, Math.min(5, i - degree)));
        NurbsCurve curve = NurbsCurve.of(
                degree,
                knots,
                dimension,
                random.doubles((long) count * dimension, 100, 120).toArray(),
                random.doubles(count, 0.5, 2).toArray());
        FittedToolpath path = ToolpathFitter.fit(
                Toolpath.of(curve.splitAt(2.5).stream().map(Block::of).toList()), FitOptions.defaults(), Work.serial());
        Machine machine = Machine.of(
                Arrays.stream(Axis.values())
                        .collect(Collectors.toMap(axis -> axis, axis -> new AxisLimits(500, 3000, 1e5))),
                0.001);
        return new Motion(
                path,
                FeedPlanner.of(machine, PERIOD)
                        .plan(path, Feed.constant(80), Work.serial())
                        .profile());
    }

    private static List<byte[]> segments(Motion motion, int kibibytes) {
        List<Segment> parts = new ArrayList<>();
        SegmentCutter.intoPages(new SegmentPacker(motion.path(), motion.profile(), PERIOD, List.of(), 42))
                .forEachRemaining(page -> parts.addAll(Version1.units(Segment.parse(page.bytes()))));
        List<byte[]> segments = new ArrayList<>();
        for (int first = 0; first < parts.size(); first += kibibytes) {
            segments.add(Version1.join(parts.subList(first, Math.min(parts.size(), first + kibibytes)))
                    .toBytes());
        }
        return segments;
    }

    private static Output play(long fromTick, List<byte[]> segments) throws Exception {
        List<String> command = new ArrayList<>(List.of(folder.resolve("player").toString(), Long.toString(fromTick)));
        for (byte[] segment : segments) {
            command.add(Files.write(folder.resolve("segment" + command.size()), segment)
                    .toString());
        }
        return run(command);
    }

    private static Output run(List<String> command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String text = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        return new Output(process.waitFor(), text);
    }
}
