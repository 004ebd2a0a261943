package dev.evenfeed.bench;

import dev.evenfeed.core.Work;
import dev.evenfeed.core.baseline.SecondOrderTaylor;
import dev.evenfeed.core.curve.CurveCursor;
import dev.evenfeed.core.curve.CurvePatches;
import dev.evenfeed.core.feed.Feed;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.playback.ParameterSource;
import dev.evenfeed.core.playback.PathTables;
import dev.evenfeed.core.playback.Player;
import dev.evenfeed.core.playback.Tick;
import dev.evenfeed.core.playback.TickBatch;
import java.nio.file.Path;
import org.openjdk.jmh.annotations.*;
import org.openjdk.jmh.infra.Blackhole;

/** Each method plays one whole curve, and sinks u, or x, y and z, at every tick. */
@State(Scope.Thread)
public class TickBenchmark {
    static final Feed FEED = Feed.constant(25);
    static final Period PERIOD = Period.ofSeconds(0.001);
    static final int BATCH_SIZE = 1024;

    @Param("examples/maple-leaf.json")
    public String file = "";

    private final Tick tick = new Tick();
    private final TickBatch batch = new TickBatch(BATCH_SIZE);
    private final TickBatch ahead = new TickBatch(Player.LOOK_AHEAD_TICKS);
    private ParameterSource mapped;
    private SecondOrderTaylor taylor;
    private Player player;
    private BareCurve bare;

    @Setup
    public void fit() {
        FittedToolpath path = Inputs.fit(Inputs.read(Path.of(file)), Work.serial());
        FeedProfile profile = FEED.along(path);
        mapped = new ParameterSource(new PathTables(path), profile, PERIOD);
        taylor = new SecondOrderTaylor(path, profile, PERIOD);
        player = Player.of(path, profile, PERIOD);
        double[] parameters = new double[Math.toIntExact(player.tickCount())];
        for (int index = 0; player.next(tick); index++) {
            parameters[index] = tick.parameter();
        }
        bare = new BareCurve(CurvePatches.linear(Inputs.onlyCurve(path.toolpath())), parameters);
    }

    @Benchmark
    public void parameter(Blackhole sink) {
        ParameterSource source = mapped;
        TickBatch out = ahead;
        for (long first = 0; source.fill(first, out) > 0; first += out.size()) {
            for (int row = 0; row < out.size(); row++) {
                sink.consume(out.parameter(row));
            }
        }
    }

    @Benchmark
    public void taylorParameter(Blackhole sink) {
        SecondOrderTaylor source = taylor;
        source.rewind();
        while (source.nextParameter()) {
            sink.consume(source.parameter());
        }
    }

    @Benchmark
    public void point(Blackhole sink) {
        Player source = player;
        Tick out = tick;
        source.seek(0);
        while (source.next(out)) {
            consume(sink, out.xMm(), out.yMm(), out.zMm());
        }
    }

    @Benchmark
    public void batchedPoint(Blackhole sink) {
        Player source = player;
        TickBatch out = batch;
        source.seek(0);
        while (source.fill(out) > 0) {
            for (int row = 0; row < out.size(); row++) {
                consume(sink, out.xMm(row), out.yMm(row), out.zMm(row));
            }
        }
    }

    @Benchmark
    public void taylorPoint(Blackhole sink) {
        SecondOrderTaylor source = taylor;
        source.rewind();
        while (source.nextPoint()) {
            consume(sink, source.xMm(), source.yMm(), source.zMm());
        }
    }

    @Benchmark
    public void barePoint(Blackhole sink) {
        BareCurve source = bare;
        source.rewind();
        while (source.next()) {
            consume(sink, source.x, source.y, source.z);
        }
    }

    private static void consume(Blackhole sink, double x, double y, double z) {
        sink.consume(x);
        sink.consume(y);
        sink.consume(z);
    }

    /** The floor: the curve at parameters that are already known, by the same vector code and look-ahead as the player. */
    private static final class BareCurve {
        private static final int ROWS = Player.LOOK_AHEAD_TICKS;

        private final double[] known;
        private final CurveCursor curve;
        private final double[] parameters = new double[ROWS];
        private final double[] xs = new double[ROWS];
        private final double[] ys = new double[ROWS];
        private final double[] zs = new double[ROWS];
        private int firstTick;
        private int size;
        private int row;
        double x;
        double y;
        double z;

        BareCurve(CurvePatches patches, double[] known) {
            this.curve = new CurveCursor(patches);
            this.known = known;
        }

        void rewind() {
            firstTick = 0;
            size = 0;
            row = 0;
        }

        boolean next() {
            if (row == size && !lookAhead()) {
                return false;
            }
            int at = row++;
            x = xs[at];
            y = ys[at];
            z = zs[at];
            return true;
        }

        private boolean lookAhead() {
            firstTick += size;
            size = Math.min(ROWS, known.length - firstTick);
            row = 0;
            System.arraycopy(known, firstTick, parameters, 0, size);
            for (int at = 0; at < size; ) {
                curve.moveTo(parameters[at]);
                at = curve.evaluateRun(parameters, at, size, xs, ys, zs);
            }
            return size > 0;
        }
    }
}
