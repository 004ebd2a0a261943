package dev.evenfeed.bench;

import dev.evenfeed.core.Work;
import dev.evenfeed.core.baseline.SecondOrderTaylor;
import dev.evenfeed.core.curve.CurveCursor;
import dev.evenfeed.core.curve.CurvePatches;
import dev.evenfeed.core.feed.Feed;
import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.playback.FeedCursor;
import dev.evenfeed.core.playback.MapCursor;
import dev.evenfeed.core.playback.PathTables;
import dev.evenfeed.core.playback.Player;
import dev.evenfeed.core.playback.Tick;
import dev.evenfeed.core.playback.TickBatch;
import java.nio.file.Path;
import org.openjdk.jmh.annotations.*;
import org.openjdk.jmh.infra.Blackhole;

/**
 * Each method plays one whole curve. All have one shape: rewind a source that keeps its state in fields, ask it for
 * ticks until none is left, and sink u, or x, y and z, at every tick.
 */
@State(Scope.Thread)
public class TickBenchmark {
    static final Feed FEED = Feed.constant(25);
    static final Period PERIOD = Period.ofSeconds(0.001);
    static final int BATCH_SIZE = 1024;

    @Param("examples/maple-leaf.json")
    public String file = "";

    private final Tick tick = new Tick();
    private final TickBatch batch = new TickBatch(BATCH_SIZE);
    private MappedParameters mapped;
    private SecondOrderTaylor taylor;
    private Player player;
    private BareCurve bare;

    @Setup
    public void fit() {
        FittedToolpath path = Inputs.fit(Inputs.read(Path.of(file)), Work.serial());
        FeedProfile profile = FEED.along(path);
        mapped = new MappedParameters(path, profile);
        taylor = new SecondOrderTaylor(path, profile, PERIOD);
        player = Player.of(path, profile, PERIOD);
        double[] parameters = new double[Math.toIntExact(player.tickCount())];
        while (mapped.next()) {
            parameters[(int) mapped.nextTick - 1] = mapped.parameter;
        }
        bare = new BareCurve(CurvePatches.linear(Inputs.onlyCurve(path.toolpath())), parameters);
    }

    @Benchmark
    public void parameter(Blackhole sink) {
        MappedParameters source = mapped;
        source.nextTick = 0;
        while (source.next()) {
            sink.consume(source.parameter);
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
        CurveCursor out = source.curve;
        source.nextTick = 0;
        while (source.next()) {
            consume(sink, out.x(), out.y(), out.z());
        }
    }

    private static void consume(Blackhole sink, double x, double y, double z) {
        sink.consume(x);
        sink.consume(y);
        sink.consume(z);
    }

    /** The player's way from a tick's number to its parameter, without the point. */
    private static final class MappedParameters {
        private final FeedCursor feed;
        private final MapCursor map;
        private final double periodS = PERIOD.seconds();
        private final long tickCount;
        long nextTick;
        double parameter;

        MappedParameters(FittedToolpath path, FeedProfile profile) {
            feed = new FeedCursor(profile);
            map = new MapCursor(new PathTables(path));
            tickCount = profile.tickCount(PERIOD);
        }

        boolean next() {
            long tick = nextTick;
            if (tick >= tickCount) {
                return false;
            }
            nextTick = tick + 1;
            double t = (double) tick * periodS;
            feed.moveTo(t);
            double s = feed.distance(t);
            map.moveTo(s);
            parameter = map.parameter(s);
            return true;
        }
    }

    /** The floor: the curve at parameters that are already known. */
    private static final class BareCurve {
        private final double[] parameters;
        final CurveCursor curve;
        int nextTick;

        BareCurve(CurvePatches patches, double[] parameters) {
            this.curve = new CurveCursor(patches);
            this.parameters = parameters;
        }

        boolean next() {
            int tick = nextTick;
            if (tick >= parameters.length) {
                return false;
            }
            nextTick = tick + 1;
            double u = parameters[tick];
            curve.moveTo(u);
            curve.evaluate(u);
            return true;
        }
    }
}
