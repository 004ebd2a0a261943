package dev.evenfeed.core.baseline;

import dev.evenfeed.core.Doubles;
import dev.evenfeed.core.arclength.ArcLengthTable;
import dev.evenfeed.core.curve.CurveCursor;
import java.util.Arrays;

/**
 * One polynomial u(x), with x from 0 to 1 along the arc between two parameters, and its sampled fluctuation.
 *
 * <p>A cubic matches u and du/ds at both ends. A seventh-order piece matches d2u/ds2 too, and spends its other two
 * coefficients on least squares in u.
 */
final class TrialPiece {
    static final int CUBIC = 3;
    static final int SEVENTH = 7;

    private static final int FITTED_SAMPLES = 12;

    /** The error has as many lobes as the degree, or fewer. Eight samples to each come within 2 % of its peak. */
    private static final int SAMPLES_PER_DEGREE = 8;

    private final Ruler ruler;
    private final CurveCursor curve;
    private final int degree;
    private final double[] c;
    private double from;
    private double to;
    private double lengthMm;

    TrialPiece(Ruler ruler, int degree) {
        this.ruler = ruler;
        this.degree = degree;
        curve = new CurveCursor(ruler.table.patches());
        c = new double[degree + 1];
    }

    double lengthMm() {
        return lengthMm;
    }

    void fit(double start, double end) {
        from = start;
        to = end;
        lengthMm = ruler.lengthMm(from, to);
        curve.moveTo(from);
        double startSpeed = curve.speedAndSlope(from);
        double startRate = lengthMm / startSpeed;
        double startBend = -startRate * startRate * curve.speedSlope() / startSpeed;
        curve.moveTo(Math.nextDown(to));
        double endSpeed = curve.speedAndSlope(to);
        double endRate = lengthMm / endSpeed;
        double endBend = -endRate * endRate * curve.speedSlope() / endSpeed;
        Arrays.fill(c, 0);
        c[1] = startRate;
        if (degree == CUBIC) {
            c[2] = 3 * (to - from) - 2 * startRate - endRate;
            c[3] = startRate + endRate - 2 * (to - from);
            return;
        }
        c[2] = startBend / 2;
        double value = (to - from) - c[1] - c[2];
        double slope = endRate - c[1] - 2 * c[2];
        double bend = endBend / 2 - c[2];
        c[3] = 10 * value - 4 * slope + bend;
        c[4] = -15 * value + 7 * slope - 2 * bend;
        c[5] = 6 * value - 3 * slope + bend;
        addLeastSquares();
    }

    /** Makes u proportional to s, for a piece at a stall, where du/ds has no bound. */
    void straighten() {
        Arrays.fill(c, 0);
        c[1] = to - from;
    }

    /** The largest fluctuation at even steps and at the arc-length table's nodes, which crowd where the speed varies. */
    double fluctuation() {
        double worst = 0;
        int samples = SAMPLES_PER_DEGREE * degree;
        for (int sample = 1; sample < samples; sample++) {
            worst = Math.max(worst, fluctuationAt((double) sample / samples));
        }
        ArcLengthTable table = ruler.table;
        int first = ruler.nodeAt(from) + 1;
        double offsetMm = ruler.lengthMm(from, table.parameter(first)) - table.distance(first);
        for (int node = first; node < table.nodeCount() && table.parameter(node) < to; node++) {
            worst = Math.max(worst, fluctuationAt((table.distance(node) + offsetMm) / lengthMm));
        }
        return Double.isNaN(worst) ? Double.POSITIVE_INFINITY : worst;
    }

    /** Appends the piece in powers of the distance from its start. */
    void appendTo(Doubles terms) {
        terms.add(from);
        double scale = 1;
        for (int power = 1; power <= degree; power++) {
            scale /= lengthMm;
            terms.add(c[power] == 0 ? 0 : c[power] * scale);
        }
    }

    /** Adds x^3 (1 - x)^3 (a + b x), which leaves the ends alone. */
    private void addLeastSquares() {
        double gg = 0;
        double ggx = 0;
        double ggxx = 0;
        double gr = 0;
        double grx = 0;
        for (int sample = 1; sample <= FITTED_SAMPLES; sample++) {
            double u = from + (to - from) * sample / (FITTED_SAMPLES + 1);
            double x = ruler.lengthMm(from, u) / lengthMm;
            double hump = x * (1 - x);
            double g = hump * hump * hump;
            double residual = (u - from) - advanceAt(x);
            gg += g * g;
            ggx += g * g * x;
            ggxx += g * g * x * x;
            gr += g * residual;
            grx += g * residual * x;
        }
        double determinant = gg * ggxx - ggx * ggx;
        double a = (gr * ggxx - grx * ggx) / determinant;
        double b = (grx * gg - gr * ggx) / determinant;
        c[3] += a;
        c[4] += b - 3 * a;
        c[5] += 3 * a - 3 * b;
        c[6] += 3 * b - a;
        c[7] -= b;
    }

    private double advanceAt(double x) {
        double sum = 0;
        for (int power = degree; power > 0; power--) {
            sum = (sum + c[power]) * x;
        }
        return sum;
    }

    private double fluctuationAt(double x) {
        double slope = 0;
        for (int power = degree; power > 0; power--) {
            slope = slope * x + power * c[power];
        }
        double u = from + advanceAt(x);
        curve.moveTo(u);
        return Math.abs(curve.speed(u) * slope / lengthMm - 1);
    }
}
