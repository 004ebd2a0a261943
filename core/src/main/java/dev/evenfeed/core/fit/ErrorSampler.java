package dev.evenfeed.core.fit;

import static dev.evenfeed.core.fit.ParameterMap.DEGREE;

import dev.evenfeed.core.arclength.ArcLengthTable;
import dev.evenfeed.core.curve.CurveCursor;

/** Estimates each span's fluctuation from samples. It steers the fit; only the proof is reported. */
final class ErrorSampler {
    private static final int STEPS = 8;

    /** The error given to a span that runs backwards or off its piece, as a multiple of the aim. */
    private static final double BROKEN = 64;

    private final CurveCursor curve;
    private final double firstParameter;
    private final double lastParameter;
    private final double aim;
    private final MapSpan span = new MapSpan();

    ErrorSampler(ArcLengthTable table, Piece piece, double aim) {
        this.curve = new CurveCursor(table.patches());
        this.firstParameter = table.parameter(piece.firstNode());
        // The piece's last parameter itself belongs to the patch after it.
        this.lastParameter = Math.nextDown(table.parameter(piece.lastNode()));
        this.aim = aim;
    }

    /**
     * Writes the fluctuation of the spans {@code [firstSpan, endSpan)}, as a multiple of what the allowance for rounding leaves
     * of the aim. Returns a span that is so narrow that it fails with rounding taking half the aim, or -1.
     */
    int measure(ParameterMap spline, int firstSpan, int endSpan, SpanParts parts, double[] errors) {
        double[] c = spline.coefficients;
        int exhaustedSpan = -1;
        int part = 0;
        for (int index = firstSpan; index < endSpan; index++) {
            span.load(spline, index + DEGREE);
            double worst = 0;
            for (double from = 0; from < 1; from = parts.end(part++)) {
                worst = Math.max(worst, peak(from, parts.end(part)));
            }
            boolean rises = c[index] < c[index + 1] && c[index + 1] < c[index + 2] && c[index + 2] < c[index + 3];
            double allowance = rises ? span.evaluationAllowance() : 0;
            errors[index] = worst / (aim - Math.min(allowance, aim / 2));
            if (!rises || Double.isNaN(worst)) {
                errors[index] = errors[index] > BROKEN ? errors[index] : BROKEN;
            }
            if ((allowance > aim / 2 && worst + allowance > aim && worst < 0.5)
                    || (c[index] == c[index + 1] && c[index + 1] == c[index + 2])) {
                exhaustedSpan = index;
            }
        }
        return exhaustedSpan;
    }

    /** The largest error on evenly spaced samples, with each local peak sharpened by a parabola. */
    private double peak(double from, double to) {
        double step = (to - from) / STEPS;
        double before = error(from);
        double here = error(from + step);
        double peak = Math.abs(before);
        for (int point = 2; point <= STEPS; point++) {
            double after = error(from + step * point);
            double slope = after - before;
            double bend = after - 2 * here + before;
            double value = Math.abs(slope) < 2 * Math.abs(bend) ? here - slope * slope / (8 * bend) : here;
            peak = Math.max(peak, Math.abs(value));
            before = here;
            here = after;
        }
        return Math.max(peak, Math.abs(here));
    }

    private double error(double x) {
        double u = span.parameter(x);
        u = u > lastParameter ? lastParameter : u;
        u = u < firstParameter ? firstParameter : u;
        curve.moveTo(u);
        return curve.speed(u) * span.rate(x) - 1;
    }
}
