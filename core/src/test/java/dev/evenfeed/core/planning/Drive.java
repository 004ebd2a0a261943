package dev.evenfeed.core.planning;

import static org.assertj.core.api.Assertions.assertThat;

import dev.evenfeed.core.Reference;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.feed.Feed;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FitOptions;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.fit.ToolpathFitter;
import dev.evenfeed.core.playback.Player;
import dev.evenfeed.core.playback.Tick;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Plans a toolpath and checks the points as a drive would see them, sharing no code with the planner's own check. */
final class Drive {
    static final AxisLimits USUAL = new AxisLimits(500, 2000, 50_000);
    static final Machine MILL = machine(USUAL, USUAL);
    static final double PERIOD_S = 0.001;
    private static final double SLACK = 1.001;

    final PlannedFeed plan;
    final List<double[]> points = new ArrayList<>();
    final List<Double> distances = new ArrayList<>();
    private final List<Integer> blocks = new ArrayList<>();
    private final List<Double> parameters = new ArrayList<>();
    private final double periodS;

    private Drive(Toolpath toolpath, Feed ceiling, Machine machine, double periodS) {
        this.periodS = periodS;
        Period period = Period.ofSeconds(periodS);
        FittedToolpath path = ToolpathFitter.fit(toolpath, machine.tighten(FitOptions.defaults()), Work.serial());
        plan = FeedPlanner.of(machine, period).plan(path, ceiling, Work.serial());
        Player player = Player.of(path, plan.profile(), period);
        for (Tick tick = new Tick(); player.next(tick); ) {
            points.add(new double[] {tick.xMm(), tick.yMm(), tick.zMm(), tick.aDeg(), tick.bDeg(), tick.cDeg()});
            distances.add(tick.distanceMm());
            blocks.add(tick.block());
            parameters.add(tick.parameter());
        }
        assertThat(distances).startsWith(0.0).endsWith(path.lengthMm());
        assertThat(plan.cycleTimeS()).isEqualTo((points.size() - 1) * periodS);
        for (Axis axis : Axis.values()) {
            double[] column =
                    points.stream().mapToDouble(point -> point[axis.coordinate]).toArray();
            machine.limits(axis).ifPresent(limits -> {
                assertThat(peak(column, 1)).as("%s velocity", axis).isLessThan(SLACK * limits.maxVelocity());
                assertThat(peak(column, 2)).as("%s acceleration", axis).isLessThan(SLACK * limits.maxAcceleration());
                assertThat(peak(column, 3)).as("%s jerk", axis).isLessThan(SLACK * limits.maxJerk());
            });
        }
        assertThat(chordError(toolpath)).as("chord error").isLessThan(SLACK * machine.chordErrorMm());
    }

    static Drive run(Toolpath path, Feed ceiling, Machine machine, double periodS) {
        return new Drive(path, ceiling, machine, periodS);
    }

    static Drive run(Toolpath path, double feed, Machine machine, double periodS) {
        Drive drive = run(path, Feed.constant(feed), machine, periodS);
        if (path.blocks().stream().noneMatch(block -> block.rapid())) {
            assertThat(drive.peak(drive.travelled(), 1)).as("feed").isLessThan(SLACK * feed);
        }
        return drive;
    }

    static Drive run(Toolpath path, double feed) {
        return run(path, feed, MILL, PERIOD_S);
    }

    /** A machine whose y axis differs from the others. */
    static Machine machine(AxisLimits others, AxisLimits y) {
        Map<Axis, AxisLimits> axes = new EnumMap<>(Axis.class);
        Arrays.stream(Axis.values()).forEach(axis -> axes.put(axis, axis == Axis.Y ? y : others));
        return Machine.of(axes, 0.001);
    }

    /** The running sum of the straight distances between ticks. */
    double[] travelled() {
        double[] sums = new double[points.size()];
        for (int tick = 1; tick < sums.length; tick++) {
            sums[tick] = sums[tick - 1] + Reference.distance(points.get(tick - 1), points.get(tick));
        }
        return sums;
    }

    /** The speed on the step that covers a distance. */
    double speedAt(double distanceMm) {
        int tick = 1;
        while (distances.get(tick) < distanceMm) {
            tick++;
        }
        return Reference.distance(points.get(tick - 1), points.get(tick)) / periodS;
    }

    /** The largest difference quotient of an order, with the tool at rest before and after. */
    double peak(double[] column, int order) {
        double[] values = new double[column.length + 6];
        Arrays.setAll(values, i -> column[Math.max(0, Math.min(column.length - 1, i - 3))]);
        for (int pass = 1; pass <= order; pass++) {
            for (int i = 0; i < values.length - pass; i++) {
                values[i] = (values[i + 1] - values[i]) / periodS;
            }
        }
        return Arrays.stream(values, 0, values.length - order)
                .map(Math::abs)
                .max()
                .orElseThrow();
    }

    private double chordError(Toolpath toolpath) {
        List<Reference> curves = toolpath.blocks().stream()
                .map(block -> new Reference(block.curve()))
                .toList();
        double worst = 0;
        for (int tick = 1; tick < points.size(); tick++) {
            for (int block = blocks.get(tick - 1); block <= blocks.get(tick); block++) {
                double from = block == blocks.get(tick - 1)
                        ? parameters.get(tick - 1)
                        : toolpath.blocks().get(block).curve().startParameter();
                double to = block == blocks.get(tick)
                        ? parameters.get(tick)
                        : toolpath.blocks().get(block).curve().endParameter();
                for (double share : new double[] {0.35, 0.5, 1}) {
                    double[] point = curves.get(block).point(from + share * (to - from));
                    worst = Math.max(worst, Reference.offChord(point, points.get(tick - 1), points.get(tick)));
                }
            }
        }
        return worst;
    }
}
