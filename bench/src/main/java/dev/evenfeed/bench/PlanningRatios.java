package dev.evenfeed.bench;

import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.feed.Feed;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.planning.Axis;
import dev.evenfeed.core.planning.AxisLimits;
import dev.evenfeed.core.planning.FeedPlanner;
import dev.evenfeed.core.planning.Machine;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The time to plan a feed on one thread, beside the machining time that it plans. */
final class PlanningRatios {
    private static final int SHORT_PROGRAM_BLOCKS = 15_000;
    private static final int LONG_PROGRAM_BLOCKS = 150_000;
    static final double CURVE_FEED_MM_PER_S = 100;
    private static final double WARM_UP_S = 1;
    private static final Target SHARE = Target.atMost(1.0 / 50);

    static final Machine MACHINE = Machine.of(
            Arrays.stream(Axis.values())
                    .collect(Collectors.toMap(axis -> axis, axis -> new AxisLimits(500, 2000, 50_000))),
            0.001);
    static final Period PERIOD = Period.ofSeconds(0.001);
    static final FeedPlanner PLANNER = FeedPlanner.of(MACHINE, PERIOD);

    /** By block count, since two ratios need the long program. */
    private static final Map<Integer, Timing> PROGRAMS = new HashMap<>();

    static final List<Ratio> ALL = List.of(
            Ratio.perCurve("planning_vs_machining", SHARE, PlanningRatios::ofCurve),
            Ratio.once(
                            "planning_short_blocks",
                            SHARE,
                            harness -> program(LONG_PROGRAM_BLOCKS, 1).share())
                    .tooSlowForQuickRun(),
            Ratio.once("planning_growth", Target.atMost(12), harness -> growth())
                    .tooSlowForQuickRun());

    private PlanningRatios() {}

    private record Timing(double planningS, double machiningS) {
        Result share() {
            return Result.of(planningS, machiningS, "s");
        }
    }

    private static Result ofCurve(Harness harness, Path file) {
        return median(Inputs.read(file), Feed.constant(CURVE_FEED_MM_PER_S), WARM_UP_S, harness.rounds())
                .share();
    }

    private static Result growth() {
        // The long one first, which warms the short one up.
        double longS = program(LONG_PROGRAM_BLOCKS, 1).planningS();
        return Result.of(longS, program(SHORT_PROGRAM_BLOCKS, 3).planningS(), "s");
    }

    private static Timing program(int blockCount, int rounds) {
        return PROGRAMS.computeIfAbsent(
                blockCount,
                count -> median(SurfacingProgram.of(count), Feed.programmed(OptionalDouble.empty()), 0, rounds));
    }

    private static Timing median(Toolpath toolpath, Feed ceiling, double warmUpS, int rounds) {
        FittedToolpath fitted = Inputs.fit(toolpath, Work.serial());
        double spentS = 0;
        while (spentS < warmUpS) {
            spentS += plan(fitted, ceiling).planningS();
        }
        return Stream.generate(() -> plan(fitted, ceiling))
                .limit(rounds)
                .sorted(Comparator.comparingDouble(Timing::planningS))
                .toList()
                .get(rounds / 2);
    }

    private static Timing plan(FittedToolpath fitted, Feed ceiling) {
        long start = System.nanoTime();
        double cycleTimeS = PLANNER.plan(fitted, ceiling, Work.serial()).cycleTimeS();
        return new Timing((double) (System.nanoTime() - start) / 1e9, cycleTimeS);
    }
}
