package dev.evenfeed.bench;

import static dev.evenfeed.bench.PlanningRatios.CURVE_FEED_MM_PER_S;
import static dev.evenfeed.bench.PlanningRatios.PERIOD;

import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.live.LiveMotion;
import dev.evenfeed.core.live.LivePoint;
import dev.evenfeed.core.live.LiveState;
import dev.evenfeed.core.planning.Axis;
import dev.evenfeed.core.planning.AxisLimits;
import dev.evenfeed.core.playback.Segment;
import dev.evenfeed.core.smoothing.PathSmoother;
import dev.evenfeed.core.smoothing.SmoothingOptions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.openjdk.jmh.util.ListStatistics;
import org.openjdk.jmh.util.Statistics;

/** How long a hold takes, beside the quickest stop on a line. It counts periods, so no computer's speed is in it. */
final class HoldRatios {
    private static final int HOLDS = 5000;
    private static final int PASSES = 2000;
    private static final int MEAN_GAP_TICKS = 500;
    private static final int SURFACING_BLOCKS = 3000;
    private static final double LINE_MM = 1000;

    /** A plan's feed passes its ceiling by this share at most. */
    private static final double FEED_SLACK = 0.001;

    private static final AxisLimits AXIS = PlanningRatios.MACHINE.limits(Axis.X).orElseThrow();
    private static final double STRAIGHT_STOP_S =
            CURVE_FEED_MM_PER_S / AXIS.maxAcceleration() + AXIS.maxAcceleration() / AXIS.maxJerk();

    /** 0.35 s. */
    private static final Target ANYWHERE = Target.atMost(3.88);

    /** 0.15 s. */
    private static final Target ON_A_LINE = Target.atMost(1.66);

    /** By input, since two ratios need each. */
    private static final Map<String, Statistics> SECONDS = new HashMap<>();

    static final List<Ratio> ALL = Stream.of(
                    Ratio.once("hold_line", ON_A_LINE, harness -> hold("line", HoldRatios::line, 50)),
                    Ratio.perCurve(
                            "hold_curve_median",
                            Target.NONE,
                            (harness, file) -> hold("curve " + file, () -> Inputs.read(file), 50)),
                    Ratio.perCurve(
                            "hold_curve_worst",
                            ANYWHERE,
                            (harness, file) -> hold("curve " + file, () -> Inputs.read(file), 100)),
                    Ratio.once(
                            "hold_surfacing_median",
                            Target.NONE,
                            harness -> hold("surfacing", HoldRatios::surfacing, 50)),
                    Ratio.once(
                            "hold_surfacing_worst", ANYWHERE, harness -> hold("surfacing", HoldRatios::surfacing, 100)),
                    Ratio.once("hold_relief_median", Target.NONE, harness -> hold("relief", HoldRatios::relief, 50)),
                    Ratio.once("hold_relief_worst", ANYWHERE, harness -> hold("relief", HoldRatios::relief, 100)))
            .map(Ratio::tooSlowForQuickRun)
            .toList();

    private HoldRatios() {}

    private static Result hold(String input, Supplier<Toolpath> toolpath, double percentile) {
        Statistics seconds = SECONDS.computeIfAbsent(input, unused -> holdSeconds(toolpath.get()));
        return Result.of(1000 * seconds.getPercentile(percentile), 1000 * STRAIGHT_STOP_S, "ms")
                .noting(seconds.getN() + " holds");
    }

    private static Statistics holdSeconds(Toolpath toolpath) {
        List<Segment> plan = LivePlans.segments(toolpath);
        SplittableRandom random = new SplittableRandom(1);
        ListStatistics seconds = new ListStatistics();
        for (int pass = 0; pass < PASSES && seconds.getN() < HOLDS; pass++) {
            LiveMotion motion = LivePlans.motion(plan);
            LivePoint point = new LivePoint();
            while (motion.next(point) != LiveState.FINISHED) {
                boolean cuts = point.override() == 1 && point.feedMmPerS() <= (1 + FEED_SLACK) * CURVE_FEED_MM_PER_S;
                if (cuts && random.nextInt(MEAN_GAP_TICKS) == 0) {
                    motion.setHeld(true);
                    int periods = 0;
                    while (motion.next(point) == LiveState.RUNNING) {
                        periods++;
                    }
                    seconds.addValue(periods * PERIOD.seconds());
                    motion.setHeld(false);
                }
            }
        }
        if (seconds.getN() == 0) {
            throw new NotMeasuredException("it has no cut to hold in");
        }
        return seconds;
    }

    private static Toolpath line() {
        return Toolpath.of(List.of(Block.of(
                NurbsCurve.of(1, new double[] {0, 0, 1, 1}, 2, new double[] {0, 0, LINE_MM, 0}, new double[] {1, 1}))));
    }

    private static Toolpath surfacing() {
        return smoothed(SurfacingProgram.of(SURFACING_BLOCKS));
    }

    private static Toolpath relief() {
        return smoothed(Inputs.read(Inputs.example("rosette.nc")));
    }

    private static Toolpath smoothed(Toolpath toolpath) {
        return PathSmoother.smooth(toolpath, SmoothingOptions.within(0.01), Work.serial());
    }
}
