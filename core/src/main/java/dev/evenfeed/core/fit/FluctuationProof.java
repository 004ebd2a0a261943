package dev.evenfeed.core.fit;

import static dev.evenfeed.core.Numbers.ROUNDOFF;
import static dev.evenfeed.core.curve.LocalExpansion.WEIGHT;

import dev.evenfeed.core.curve.LocalExpansion;
import dev.evenfeed.core.curve.NurbsCurve;

/**
 * Proves an upper bound on abs(norm(C'(u(s))) u'(s) - 1) over every s of a map's span. The argument is in
 * docs/methods.md.
 *
 * <p>It reads only the curve and the map as they are delivered, and shares no table with the fit. An instance is a
 * workspace for one thread.
 */
final class FluctuationProof {
    /** Terms below this share of the tolerance are bounded, not carried. */
    private static final double NEGLIGIBLE_SHARE = 2e-5;

    /** An interval whose enclosure is wider than this share of the tolerance is halved for a tighter bound. */
    private static final double LOOSE_SHARE = 0.01;

    private static final int TIGHTENING_DEPTH = 2;
    private static final int MAX_DEPTH = 40;

    /** The intervals that one pair of a map span and a curve span may take before the proof gives up. */
    private static final int MAX_INTERVALS = 2048;

    private static final int ROOT_STEPS = 12;

    /** The slope's Bernstein coefficients, and what is formed from them below, take fewer roundings than this. */
    private static final double RATE_ROUNDING = 128 * ROUNDOFF;

    private final NurbsCurve curve;
    private final double tolerance;
    private final LocalExpansion expansion;
    private final MapSpan span = new MapSpan();
    private final double[] range = new double[2];
    private final Enclosure weight;
    private final Enclosure weightSlope;
    private final Enclosure squaredSpeed;
    private final Enclosure a;
    private final Enclosure b;
    private final Enclosure c;
    private final Enclosure d;
    private int intervalsLeft;

    FluctuationProof(NurbsCurve curve, double tolerance) {
        this.curve = curve;
        this.tolerance = tolerance;
        expansion = new LocalExpansion(curve);
        double negligible = NEGLIGIBLE_SHARE * tolerance;
        weight = new Enclosure(negligible);
        weightSlope = new Enclosure(negligible);
        squaredSpeed = new Enclosure(negligible);
        a = new Enclosure(negligible);
        b = new Enclosure(negligible);
        c = new Enclosure(negligible);
        d = new Enclosure(negligible);
    }

    /** A proven bound for the span that starts at knot {@code index}, or infinity if none is within the tolerance. */
    double bound(ParameterMap map, int index) {
        span.load(map, index);
        if (!(span.leastRate() > 0
                && map.coefficients[index - 3] <= map.coefficients[index - 2]
                && map.coefficients[index - 1] <= map.coefficients[index]
                && span.lowestCoefficient() >= curve.startParameter()
                && span.highestCoefficient() <= curve.endParameter())) {
            return Double.POSITIVE_INFINITY;
        }
        double lowest = Math.max(span.lowestCoefficient(), span.parameter(0) - span.parameterError());
        double highest = Math.min(span.highestCoefficient(), span.parameter(1) + span.parameterError());
        double bound = 0;
        double from = 0;
        for (int knot = curve.spanAt(lowest); bound <= tolerance; knot++) {
            double end = curve.knot(knot + 1);
            if (end == curve.knot(knot)) {
                continue;
            }
            intervalsLeft = MAX_INTERVALS;
            if (end >= highest) {
                return Math.max(bound, boundOn(knot, from, 1, 0));
            }
            // The place where u crosses the knot is known only within a margin, so both sides cover the margin.
            double crossing = crossing(end);
            double miss = Math.abs(span.parameter(crossing) - end) + span.parameterError();
            double margin = 2 * miss / (span.leastRate() * span.width()) + 4 * ROUNDOFF;
            bound = Math.max(bound, boundOn(knot, from, Math.min(1, crossing + margin), 0));
            from = Math.max(from, Math.min(1, crossing - margin));
        }
        return bound;
    }

    private double crossing(double u) {
        double x = 0.5;
        for (int step = 0; step < ROOT_STEPS; step++) {
            double miss = span.parameter(x) - u;
            if (Math.abs(miss) <= span.parameterError() / 4) {
                break;
            }
            x = Math.max(0, Math.min(1, x - miss / (span.rate(x) * span.width())));
        }
        return x;
    }

    /** The bound for x from {@code from} to {@code to}, on the polynomial of the curve span at {@code knot}. */
    private double boundOn(int knot, double from, double to, int depth) {
        double middle = (from + to) / 2;
        Enclosure excess = squaredFeedExcess(knot, middle, Math.abs(to - from) / 2 + 4 * ROUNDOFF);
        excess.bound(range);
        double allowance = span.evaluationAllowance() + 8 * ROUNDOFF;
        double bound = Math.max(Math.sqrt(1 + range[1]) - 1, 1 - Math.sqrt(1 + range[0])) + allowance;
        double doubt = excess.radius();
        boolean holds = bound <= tolerance;
        if (holds && (doubt <= LOOSE_SHARE * tolerance || depth >= TIGHTENING_DEPTH)) {
            return bound;
        }
        boolean hopeless = allowance > tolerance || bound - 2 * doubt > 2 * tolerance;
        if (hopeless || depth == MAX_DEPTH || --intervalsLeft < 0) {
            return holds ? bound : Double.POSITIVE_INFINITY;
        }
        double halves = boundOn(knot, from, middle, depth + 1);
        if (halves <= tolerance) {
            halves = Math.max(halves, boundOn(knot, middle, to, depth + 1));
        }
        return holds ? Math.min(bound, halves) : halves;
    }

    /** Encloses (norm(C'(u)) u')^2 - 1 for x = middle + half y, y in [-1, 1]. */
    private Enclosure squaredFeedExcess(int knot, double middle, double half) {
        // du/ds = r0 + r1 y + r2 y^2, and u = centre + reach t(y) with t in [-1, 1].
        double r0 = span.rate(middle);
        double r1 = 2 * half * span.halfRateSlope(middle);
        double r2 = half * half * span.rateCurvature();
        double rateError = RATE_ROUNDING * span.greatestRate();
        double step = half * span.width();
        double parameterError = span.parameterError() + step * rateError;
        double reach = (step * (r0 + Math.abs(r1) / 2 + Math.abs(r2) / 3) + parameterError) * (1 + RATE_ROUNDING);
        expansion.expand(knot, span.parameter(middle), reach, 0);
        encloseSquaredSpeed();

        double scale = step / reach;
        a.set(0, scale * r0, scale * r1 / 2, scale * r2 / 3, parameterError / reach);
        b.setComposition(squaredSpeed, a, c);
        a.set(r0 / reach, r1 / reach, r2 / reach, 0, rateError / reach);
        c.setProduct(a, a, 0);
        a.setProduct(b, c, -1);
        return a;
    }

    /** Encloses norm(dC/dt)^2 = norm(A' w - A w')^2 / w^4 over the current expansion. */
    private void encloseSquaredSpeed() {
        int degree = curve.degree();
        boolean rational = expansion.rational();
        if (rational) {
            weight.set(expansion, degree, WEIGHT, 0);
            weightSlope.set(expansion, degree, WEIGHT, 1);
        }
        Enclosure sum = rational ? d : squaredSpeed;
        Enclosure spare = rational ? squaredSpeed : d;
        for (int axis = 0; axis < WEIGHT; axis++) {
            a.set(expansion, degree, axis, 1);
            if (rational) {
                b.setProduct(a, weight, 0);
                a.set(expansion, degree, axis, 0);
                c.setProduct(a, weightSlope, 0);
                a.setSum(b, -1, c);
            }
            if (axis == 0) {
                sum.setProduct(a, a, 0);
            } else {
                b.setProduct(a, a, 0);
                (axis == 1 ? spare : sum).setSum(axis == 1 ? sum : spare, 1, b);
            }
        }
        if (rational) {
            a.setProduct(weight, weight, 0);
            b.setProduct(a, a, 0);
            squaredSpeed.setQuotient(sum, b, a, c);
        }
    }
}
