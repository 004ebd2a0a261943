package dev.evenfeed.core.parts;

import dev.evenfeed.core.Shapes;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Note;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.curve.Toolpath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** A seeded toolpath of a few metres, in passages of unlike kinds, so that seams fall on anything. */
final class LongPath {
    private final Random random;
    private final int dimension;
    private final List<Block> blocks = new ArrayList<>();
    private final double[] at = new double[4];
    private double heading;
    private double feed = 200;

    private LongPath(Random random, boolean rotary) {
        this.random = random;
        dimension = rotary ? 4 : 3;
    }

    static Toolpath of(Random random, boolean rotary) {
        LongPath path = new LongPath(random, rotary);
        while (path.blocks.size() < 500) {
            path.addPassage();
        }
        return Toolpath.of(path.blocks);
    }

    private void addPassage() {
        int kind = random.nextInt(6);
        double stepMm = Math.pow(20, random.nextDouble());
        double bend = 0.1 * random.nextGaussian();
        double climb = random.nextBoolean() ? 0 : 0.05 * random.nextGaussian();
        double turn = dimension > 3 && random.nextBoolean() ? 0.3 * random.nextGaussian() : 0;
        feed = random.nextInt(4) == 0 ? 100 + 200 * random.nextDouble() : feed;
        for (int move = kind == 0 ? 1 : 5 + random.nextInt(25); move > 0; move--) {
            heading += switch (kind) {
                case 1 -> 0;
                case 2 -> 1.5 * random.nextGaussian();
                default -> bend;
            };
            int degree = kind == 3 ? 3 : 1;
            double[] points = Arrays.copyOf(at, dimension * (degree + 1));
            for (int point = 1; point <= degree; point++) {
                double lengthMm = (kind == 0 ? 15 : 1) * stepMm / degree;
                heading += point == 2 ? bend : 0;
                at[0] += lengthMm * Math.cos(heading);
                at[1] += lengthMm * Math.sin(heading);
                at[2] += lengthMm * climb;
                at[3] += lengthMm * turn;
                System.arraycopy(at, 0, points, dimension * point, dimension);
            }
            add(
                    NurbsCurve.of(degree, Shapes.evenKnots(degree, degree + 1), dimension, points, Shapes.UNWEIGHTED),
                    kind == 0);
        }
    }

    private void add(NurbsCurve curve, boolean rapid) {
        int line = blocks.size() + 1;
        Block block = Block.of(curve).withSourceLine(line).withFeedMmPerS(feed);
        block = switch (random.nextInt(80)) {
            case 0 -> block.withPauseBeforeS(0.3 * random.nextDouble());
            case 1 -> block.withNotes(List.of(new Note(line, "M3", false)));
            case 2 -> block.withNotes(List.of(new Note(line, "M0", true)));
            case 3, 4, 5 -> block.withNotes(List.of(new Note(line, "S" + line, false)));
            default -> block;
        };
        blocks.add(rapid ? block.asRapid() : block);
    }
}
