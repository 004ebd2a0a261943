package dev.evenfeed.core;

import dev.evenfeed.core.curve.NurbsCurve;
import java.util.Arrays;
import java.util.Random;

/** Seeded curves of the kinds that break interpolators. */
public enum RandomCurves {
    PLAIN,
    ANY_ORDER,
    WILD_WEIGHTS,
    CLOSE_KNOTS,
    MULTIPLE_KNOTS,
    UNCLAMPED,
    REPEATED_POINTS,
    CUSP,
    REVERSALS,
    TINY,
    FAR_OFF,
    SHIFTED_KNOTS;

    public NurbsCurve curve(long seed) {
        Random random = new Random(seed * 7919 + name().hashCode());
        int degree = this == ANY_ORDER || (this == REPEATED_POINTS && seed % 4 == 0)
                ? 1 + random.nextInt(15)
                : 2 + random.nextInt(4);
        int count = degree + 4 + random.nextInt(5);
        double scale = this == TINY ? Math.pow(10, -2 - 5 * random.nextDouble()) : 8;
        double[] points = new double[3 * count];
        for (int i = 0; i < points.length; i++) {
            double step = this == REVERSALS && i % 3 > 0 ? 0 : scale * random.nextGaussian();
            points[i] = (i >= 3 ? points[i - 3] : this == FAR_OFF ? 5e4 : 0) + step;
        }
        double decades = this == WILD_WEIGHTS ? 4 : random.nextBoolean() ? 0.5 : 0;
        double[] weights = random.doubles(count)
                .map(r -> Math.pow(10, decades * (r - 0.5)))
                .toArray();
        double[] knots = Shapes.evenKnots(degree, count);
        int inner = degree + 1 + random.nextInt(2);
        switch (this) {
            case CLOSE_KNOTS -> {
                double gap = Math.pow(10, -2 - 2 * random.nextDouble());
                knots[inner + 1] = knots[inner] + gap;
            }
            case MULTIPLE_KNOTS ->
                Arrays.fill(knots, inner, Math.min(count, inner + degree - random.nextInt(2)), knots[inner]);
            case UNCLAMPED -> Arrays.setAll(knots, i -> i + 0.8 * random.nextDouble());
            case SHIFTED_KNOTS -> Arrays.setAll(knots, i -> -4000 + 999_999 * knots[i]);
            case REPEATED_POINTS -> {
                int run = 2 + random.nextInt(degree + 1);
                int first = random.nextBoolean() ? (count - run) * random.nextInt(2) : random.nextInt(count - run);
                for (int point = first + 1; point < first + run; point++) {
                    System.arraycopy(points, 3 * first, points, 3 * point, 3);
                }
            }
            case CUSP -> {
                double size = 1 + 20 * random.nextDouble();
                double miss = random.nextBoolean() ? 0 : Math.pow(10, -1 - 8 * random.nextDouble());
                double[] xy = Shapes.cusp().coordinates();
                Arrays.setAll(xy, i -> xy[i] * size + (i == 5 ? miss : 0));
                return NurbsCurve.of(3, Shapes.evenKnots(3, 4), 3, xy, Shapes.UNWEIGHTED);
            }
            default -> {}
        }
        return NurbsCurve.of(degree, knots, 3, points, weights);
    }
}
