package dev.evenfeed.core.planning;

import dev.evenfeed.core.Shapes;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.feed.Feed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;

/** A seeded short program of very unequal moves that turn slightly, on a machine whose axes may be very unlike. */
public record RandomJob(List<Block> blocks, Map<Axis, AxisLimits> axes, double periodS) {
    public enum Moves {
        LINES,
        ROTARY_LINES,
        CURVES,
        ROTARY_CURVES
    }

    private static final List<Axis> AXES = List.of(Axis.X, Axis.Y, Axis.Z, Axis.A);

    public static RandomJob of(Moves moves, int seed) {
        Random random = new Random(new Random(31L * seed + moves.name().hashCode()).nextLong());
        boolean rotary = moves == Moves.ROTARY_LINES || moves == Moves.ROTARY_CURVES;
        boolean curves = moves == Moves.CURVES || moves == Moves.ROTARY_CURVES;
        double feed = between(random, 10, 200);
        double[] at = new double[4];
        double[] heading = {1, 0, 0, 0};
        List<Block> blocks = new ArrayList<>();
        for (int count = 3 + random.nextInt(6); blocks.size() < count; ) {
            double length = between(random, 0.005, 30);
            int degree = curves ? 1 + random.nextInt(3) : 1;
            double[] points = Arrays.copyOf(at, 4 * (degree + 1));
            for (int point = 1; point <= degree; point++) {
                if (point > 1 || !curves || random.nextBoolean()) {
                    turn(heading, random, point > 1 ? between(random, 0.01, 1) : between(random, 3e-4, 0.2), rotary);
                }
                for (int axis = 0; axis < 4; axis++) {
                    at[axis] += heading[axis] * length / degree;
                    points[4 * point + axis] = at[axis];
                }
            }
            feed = random.nextInt(8) == 0 ? between(random, 3, 200) : feed;
            blocks.add(
                    Block.of(NurbsCurve.of(degree, Shapes.evenKnots(degree, degree + 1), 4, points, Shapes.UNWEIGHTED))
                            .withFeedMmPerS(feed));
        }
        return new RandomJob(blocks, axes(random), random.nextInt(4) == 0 ? between(random, 2.5e-4, 4e-3) : 0.001);
    }

    double cycleTimeS() {
        return Drive.run(Toolpath.of(blocks), Feed.programmed(OptionalDouble.empty()), Machine.of(axes, 0.001), periodS)
                .plan
                .cycleTimeS();
    }

    RandomJob stoppingAtEveryJoint() {
        return new RandomJob(
                blocks.stream().map(block -> block.withPauseAfterS(0)).toList(), axes, periodS);
    }

    /** With one kind of limit up to 40 times as high, on one axis or on all. */
    RandomJob withAHigherLimit(Random random) {
        double[] factors = {1, 1, 1};
        factors[random.nextInt(3)] = between(random, 1.02, 40);
        int only = random.nextInt(2 * AXES.size());
        Map<Axis, AxisLimits> raised = new EnumMap<>(axes);
        raised.replaceAll((axis, limits) -> only < AXES.size() && axis != AXES.get(only)
                ? limits
                : new AxisLimits(
                        factors[0] * limits.maxVelocity(),
                        factors[1] * limits.maxAcceleration(),
                        factors[2] * limits.maxJerk()));
        return new RandomJob(blocks, raised, periodS);
    }

    /** With about half of the blocks cut in two, some very near an end. */
    RandomJob withSplitBlocks(Random random) {
        List<Block> parts = new ArrayList<>();
        for (Block block : blocks) {
            double share = between(random, 1e-3, 0.5);
            List<NurbsCurve> curves = random.nextBoolean()
                    ? List.of(block.curve())
                    : block.curve().splitAt(random.nextBoolean() ? share : 1 - share);
            curves.forEach(curve -> parts.add(block.withCurve(curve)));
        }
        return new RandomJob(parts, axes, periodS);
    }

    private static void turn(double[] heading, Random random, double size, boolean rotary) {
        double squares = 0;
        for (int axis = 0; axis < 3; axis++) {
            heading[axis] += size * random.nextGaussian();
            squares += heading[axis] * heading[axis];
        }
        for (int axis = 0; axis < 3; axis++) {
            heading[axis] /= Math.sqrt(squares);
        }
        if (rotary && random.nextBoolean()) {
            heading[3] = random.nextInt(3) == 0 ? 0 : heading[3] + random.nextGaussian() * between(random, 0.003, 30);
        }
    }

    private static Map<Axis, AxisLimits> axes(Random random) {
        double acceleration = between(random, 300, 1e4);
        double jerk = acceleration * between(random, 10, 1000);
        Map<Axis, AxisLimits> axes = new EnumMap<>(Axis.class);
        for (Axis axis : AXES) {
            double share = axis != Axis.X && random.nextInt(3) == 0 ? between(random, 0.003, 0.5) : 1;
            axes.put(axis, new AxisLimits(500 * share, acceleration * share, jerk * share));
        }
        return axes;
    }

    /** Even in the logarithm. */
    static double between(Random random, double least, double most) {
        return least * Math.pow(most / least, random.nextDouble());
    }
}
