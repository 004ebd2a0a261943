package dev.evenfeed.bench;

import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.curve.Toolpath;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** A seeded program like a CAM system's surfacing output: zigzag passes of short lines over a wavy surface. */
final class SurfacingProgram {
    private static final double PASS_MM = 120;
    private static final double STEPOVER_MM = 0.5;
    private static final double SHORTEST_MM = 0.1;
    private static final double LONGEST_MM = 1;
    private static final double STEPS_PER_MM = 1000;
    private static final double FEED_MM_PER_S = 50;

    private final List<Block> blocks = new ArrayList<>();
    private final SplittableRandom random = new SplittableRandom(1);
    private double[] position = onSurface(0, 0);

    private SurfacingProgram() {}

    static Toolpath of(int blockCount) {
        SurfacingProgram program = new SurfacingProgram();
        for (int pass = 0; program.blocks.size() < blockCount; pass++) {
            program.addPass(pass);
        }
        return Toolpath.of(program.blocks.subList(0, blockCount));
    }

    /** Passes are linked by a half circle at one side, and by a straight step at the other. */
    private void addPass(int pass) {
        boolean outward = pass % 2 == 0;
        double y = pass * STEPOVER_MM;
        double done = 0;
        while (done < PASS_MM) {
            done += random.nextDouble(SHORTEST_MM, LONGEST_MM - SHORTEST_MM);
            if (done > PASS_MM - SHORTEST_MM) {
                done = PASS_MM;
            }
            lineTo(onSurface(outward ? done : PASS_MM - done, y));
        }
        if (outward) {
            double radius = STEPOVER_MM / 2;
            double[] end = onSurface(PASS_MM, y + STEPOVER_MM);
            double z = rounded((position[2] + end[2]) / 2);
            quarterTo(PASS_MM + radius, y, new double[] {PASS_MM + radius, y + radius, z});
            quarterTo(PASS_MM + radius, y + STEPOVER_MM, end);
        } else {
            lineTo(onSurface(0, y + STEPOVER_MM));
        }
    }

    private void lineTo(double[] end) {
        double[] points = {position[0], position[1], position[2], end[0], end[1], end[2]};
        add(NurbsCurve.of(1, new double[] {0, 0, 1, 1}, 3, points, new double[] {1, 1}), end);
    }

    private void quarterTo(double cornerX, double cornerY, double[] end) {
        double cornerZ = (position[2] + end[2]) / 2;
        double[] points = {position[0], position[1], position[2], cornerX, cornerY, cornerZ, end[0], end[1], end[2]};
        add(NurbsCurve.of(2, new double[] {0, 0, 0, 1, 1, 1}, 3, points, new double[] {1, Math.sqrt(0.5), 1}), end);
    }

    private void add(NurbsCurve curve, double[] end) {
        blocks.add(Block.of(curve).withFeedMmPerS(FEED_MM_PER_S));
        position = end;
    }

    private static double[] onSurface(double x, double y) {
        double z = 4 * Math.sin(x / 15) * Math.cos(y / 5) + Math.sin((x + y) / 6);
        return new double[] {rounded(x), rounded(y), rounded(z)};
    }

    private static double rounded(double mm) {
        return Math.rint(mm * STEPS_PER_MM) / STEPS_PER_MM;
    }
}
