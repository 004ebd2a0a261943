package dev.evenfeed.core.planning;

import static dev.evenfeed.core.planning.Constraints.B;
import static dev.evenfeed.core.planning.Constraints.BY_SPEED;
import static dev.evenfeed.core.planning.Constraints.BY_SQUARE;
import static dev.evenfeed.core.planning.Constraints.CONSTANT;
import static dev.evenfeed.core.planning.Constraints.P;
import static dev.evenfeed.core.planning.Constraints.Q;
import static dev.evenfeed.core.planning.Constraints.SIZE;
import static dev.evenfeed.core.planning.Constraints.WEIGHT;

import dev.evenfeed.core.Work;
import dev.evenfeed.core.fit.BandedSystem;

/**
 * Minimises the time, the sum of weight / sqrt(c), within {@link Constraints}, by a primal-dual interior-point method.
 * Each step is one banded solve, so the cost is linear in size.
 *
 * <p>A jerk row is not convex. Divided by v it reads |P . c| <= R(b) with R convex, so R's tangent is a safe stand-in,
 * and it is taken afresh at every step. The result is a local optimum, reached from inside the limits.
 */
final class InteriorPoint {
    private static final int MAX_STEPS = 120;

    /** Each row that binds costs about this share of its span's time at the end. */
    private static final double FINAL_BARRIER = 4e-5;

    private static final double FIRST_BARRIER = 0.1;
    private static final double TO_BOUNDARY = 0.95;

    /** The first guess is slowed until it uses this share of what each row has to give. */
    private static final double FIRST_USE = 0.8;

    /** Per row: the gradients of its signed part and of its load, then the residuals of its two sides. */
    private static final int LINEAR_SIZE = 8;

    private final Constraints constraints;
    private final double[] c;
    private final double[] timeWeights;
    private final int offset;
    private final int firstFree;
    private final int endFree;
    private final BandedSystem system = new BandedSystem();
    private final double[] linear;

    /** Two to a row, for its upper and lower side. */
    private final double[] slacks;

    private final double[] multipliers;
    private final double[] slackSteps;

    /** Works on {@code c}, a guess at the coefficients from {@code offset} on, of which {@code [firstFree, endFree)} count. */
    InteriorPoint(Constraints constraints, double[] c, double[] timeWeights, int offset, int firstFree, int endFree) {
        this.constraints = constraints;
        this.c = c;
        this.timeWeights = timeWeights;
        this.offset = offset;
        this.firstFree = firstFree;
        this.endFree = endFree;
        linear = new double[LINEAR_SIZE * constraints.count];
        slacks = new double[2 * constraints.count];
        multipliers = new double[2 * constraints.count];
        slackSteps = new double[2 * constraints.count];
    }

    void solve(Work work) {
        slowUntilInside();
        double barrier = FIRST_BARRIER;
        for (int step = 0; step < MAX_STEPS; step++) {
            work.checkCancelled();
            assemble(barrier, step == 0);
            if (!system.solve(firstFree, endFree)) {
                return;
            }
            double length = stepLength();
            double reached = advance(length, barrier);
            if (barrier == FINAL_BARRIER && length > 0.5 && reached < 2 * FINAL_BARRIER) {
                return;
            }
            // After a short step the iterate is off the central path, and the barrier waits for it.
            double rest = 1 - length;
            barrier = Math.max(FINAL_BARRIER, Math.min(FIRST_BARRIER, reached * Math.max(0.15, rest * rest)));
        }
    }

    /** Scaling the speed by f scales every term of a row by f or a higher power. */
    private void slowUntilInside() {
        double[] rows = constraints.rows;
        double factor = 1;
        for (int row = 0; row < constraints.count; row++) {
            int at = SIZE * row;
            int first = constraints.firstCoefficients[row] - offset;
            double b = dot(rows, at + B, first);
            double v = Math.sqrt(b);
            double cubic = Math.abs(v * dot(rows, at + P, first));
            double square = Math.abs(dot(rows, at + Q, first)) + rows[at + BY_SQUARE] * b;
            double room = FIRST_USE * (1 - rows[at + CONSTANT]);
            while (factor * (rows[at + BY_SPEED] * v + factor * (square + factor * cubic)) > room) {
                factor *= 0.9;
            }
        }
        for (int i = firstFree; i < endFree; i++) {
            c[i] *= factor * factor;
        }
    }

    private void assemble(double barrier, boolean first) {
        double[] rows = constraints.rows;
        system.clear(c.length);
        for (int i = firstFree; i < endFree; i++) {
            double gradient = timeWeights[i] / (2 * c[i] * Math.sqrt(c[i]));
            system.addDiagonal(i, 1.5 * gradient / c[i], gradient);
        }
        for (int row = 0; row < constraints.count; row++) {
            int at = SIZE * row;
            int index = constraints.firstCoefficients[row] - offset;
            double b = dot(rows, at + B, index);
            double v = Math.sqrt(b);
            double signed = v * dot(rows, at + P, index) + dot(rows, at + Q, index);
            double room = 1 - rows[at + CONSTANT] - rows[at + BY_SPEED] * v - rows[at + BY_SQUARE] * b;
            boolean jerk = rows[at + P + 1] != 0 || rows[at + BY_SQUARE] != 0;
            double loadSlope =
                    (jerk ? (1 - rows[at + CONSTANT]) + rows[at + BY_SQUARE] * b : rows[at + BY_SPEED] * v) / (2 * b);
            int to = LINEAR_SIZE * row;
            for (int k = 0; k < 3; k++) {
                linear[to + k] = v * rows[at + P + k] + rows[at + Q + k];
                linear[to + 3 + k] = loadSlope * rows[at + B + k];
            }
            double target = barrier * rows[at + WEIGHT];
            for (int side = 0; side < 2; side++) {
                double sign = 1 - 2 * side;
                int own = 2 * row + side;
                // A step may leave less slack than its linear model promised; the difference is made up next time.
                double actual = room - sign * signed;
                double slack = actual > slacks[own] / 2 ? actual : slacks[own] / 2;
                double inverse = 1 / slack;
                slacks[own] = slack;
                linear[to + 6 + side] = slack - actual;
                if (first) {
                    multipliers[own] = target * inverse;
                }
                double stiffness = multipliers[own] * inverse;
                system.addNarrowRow(
                        index,
                        sign * linear[to] + linear[to + 3],
                        sign * linear[to + 1] + linear[to + 4],
                        sign * linear[to + 2] + linear[to + 5],
                        stiffness,
                        -(target * inverse + stiffness * (slack - actual)));
            }
        }
    }

    private double stepLength() {
        double length = 1;
        for (int i = firstFree; i < endFree; i++) {
            length = Math.min(length, 0.5 * c[i] / Math.max(-system.solution(i), 0.5 * c[i]));
        }
        for (int row = 0; row < constraints.count; row++) {
            int index = constraints.firstCoefficients[row] - offset;
            int at = LINEAR_SIZE * row;
            double d0 = index < firstFree ? 0 : system.solution(index);
            double d1 = system.solution(index + 1);
            double d2 = system.solution(index + 2);
            double signed = linear[at] * d0 + linear[at + 1] * d1 + linear[at + 2] * d2;
            double load = linear[at + 3] * d0 + linear[at + 4] * d1 + linear[at + 5] * d2;
            for (int side = 0; side < 2; side++) {
                double change = -linear[at + 6 + side] - load - (1 - 2 * side) * signed;
                slackSteps[2 * row + side] = change;
                if (-change * length > TO_BOUNDARY * slacks[2 * row + side]) {
                    length = -TO_BOUNDARY * slacks[2 * row + side] / change;
                }
            }
        }
        return length;
    }

    /** Takes the step, and returns the barrier that the new slacks and multipliers amount to. */
    private double advance(double length, double barrier) {
        for (int i = firstFree; i < endFree; i++) {
            c[i] += length * system.solution(i);
        }
        double products = 0;
        double weights = 0;
        for (int own = 0; own < slacks.length; own++) {
            double weight = constraints.rows[SIZE * (own / 2) + WEIGHT];
            double multiplier = multipliers[own];
            double aimed = (barrier * weight - multiplier * slackSteps[own]) / slacks[own];
            // Each multiplier keeps itself positive, so that one of them cannot hold back all the others.
            double next = multiplier + length * (aimed - multiplier);
            multipliers[own] = next > 0.05 * multiplier ? next : 0.05 * multiplier;
            slacks[own] += length * slackSteps[own];
            products += multipliers[own] * slacks[own];
            weights += weight;
        }
        return products / weights;
    }

    private double dot(double[] rows, int at, int first) {
        return rows[at] * c[first] + rows[at + 1] * c[first + 1] + rows[at + 2] * c[first + 2];
    }
}
