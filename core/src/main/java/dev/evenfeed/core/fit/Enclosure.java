package dev.evenfeed.core.fit;

import static dev.evenfeed.core.Numbers.ROUNDOFF;

import dev.evenfeed.core.curve.LocalExpansion;

/**
 * A function on [-1, 1], known to lie within a radius of a polynomial. Every operation keeps that true, rounding
 * included. They all rest on one fact: the sum of the absolute coefficients (the norm) bounds a polynomial on [-1, 1].
 *
 * <p>Mutable, so that a proof allocates nothing. An operation overwrites this enclosure, which must not be an operand.
 */
final class Enclosure {
    /** Higher terms move into the radius. Where that matters the proof takes a narrower interval. */
    private static final int MAX_DEGREE = 16;

    /** A coefficient sums at most MAX_DEGREE + 2 rounded terms; the rest covers the rounding of norms and radii. */
    private static final double ROUNDING = 32 * ROUNDOFF;

    private static final int GRID_STEPS = 48;
    private static final double[] GRID_SQUARES = gridSquares();

    private final double[] terms = new double[2 * MAX_DEGREE + 1];
    private final double negligible;
    private int degree;
    private double norm;
    private double radius;

    /** Trailing terms below {@code negligible} times the norm move into the radius, which keeps degrees low. */
    Enclosure(double negligible) {
        this.negligible = negligible;
    }

    double radius() {
        return radius;
    }

    /** A component of an expansion (order 0) or its derivative (order 1). */
    void set(LocalExpansion expansion, int curveDegree, int component, int order) {
        for (int power = order; power <= curveDegree; power++) {
            terms[power - order] = expansion.coefficient(component, power) * (order == 0 ? 1 : power);
        }
        finish(curveDegree - order, expansion.error(component, order), 0);
    }

    void set(double constant, double linear, double quadratic, double cubic, double error) {
        terms[0] = constant;
        terms[1] = linear;
        terms[2] = quadratic;
        terms[3] = cubic;
        finish(3, error, 0);
    }

    /** a + sign b, where the sign is 1 or -1. */
    void setSum(Enclosure a, double sign, Enclosure b) {
        int top = Math.max(a.degree, b.degree);
        for (int power = 0; power <= top; power++) {
            terms[power] = (power <= a.degree ? a.terms[power] : 0) + (power <= b.degree ? sign * b.terms[power] : 0);
        }
        finish(top, a.radius + b.radius, a.norm + b.norm);
    }

    /** a b + constant. */
    void setProduct(Enclosure a, Enclosure b, double constant) {
        int top = a.degree + b.degree;
        for (int power = 0; power <= top; power++) {
            double sum = 0;
            for (int i = Math.max(0, power - b.degree); i <= Math.min(power, a.degree); i++) {
                sum += a.terms[i] * b.terms[power - i];
            }
            terms[power] = sum;
        }
        terms[0] += constant;
        finish(top, a.norm * b.radius + a.radius * (b.norm + b.radius), a.norm * b.norm + Math.abs(constant));
    }

    /** a / b. The radius is infinite unless b is shown to be positive. */
    void setQuotient(Enclosure a, Enclosure b, Enclosure product, Enclosure residual) {
        double least = 2 * b.terms[0] - b.norm * (1 + ROUNDING) - b.radius;
        if (!(least > 0)) {
            set(0, 0, 0, 0, Double.POSITIVE_INFINITY);
            return;
        }
        double inverse = 1 / b.terms[0];
        int top = 0;
        for (; ; top++) {
            double sum = top <= a.degree ? a.terms[top] : 0;
            for (int i = 1; i <= Math.min(top, b.degree); i++) {
                sum -= b.terms[i] * terms[top - i];
            }
            terms[top] = sum * inverse;
            boolean settled = top > a.degree && Math.abs(terms[top]) + Math.abs(terms[top - 1]) < negligible * terms[0];
            if (settled || top == MAX_DEGREE) {
                break;
            }
        }
        // The series is only a guess q. What proves it is |a / b - q| = |a - q b| / b.
        finish(top, 0, 0);
        radius = 0;
        product.setProduct(this, b, 0);
        residual.setSum(a, -1, product);
        radius = (residual.norm + residual.radius) / least * (1 + ROUNDING);
    }

    /** outer(inner(x)), by Horner's rule. The true inner function must stay in [-1, 1]. */
    void setComposition(Enclosure outer, Enclosure inner, Enclosure spare) {
        Enclosure current = outer.degree % 2 == 0 ? this : spare;
        Enclosure next = current == this ? spare : this;
        current.set(outer.terms[outer.degree], 0, 0, 0, 0);
        for (int power = outer.degree - 1; power >= 0; power--) {
            next.setProduct(current, inner, outer.terms[power]);
            next.trim(negligible * outer.norm);
            Enclosure done = next;
            next = current;
            current = done;
        }
        radius = (radius + outer.radius) * (1 + ROUNDING);
    }

    /**
     * Writes bounds on the function's least and greatest value into {@code range}. Between two points of a grid of
     * step h, a polynomial departs from its chord by at most h^2 / 8 times its largest second derivative.
     */
    void bound(double[] range) {
        double bend = 0;
        for (int power = 2; power <= degree; power++) {
            bend += power * (power - 1) * Math.abs(terms[power]);
        }
        terms[degree + 1] = 0;
        int steps = bend == 0 ? GRID_STEPS / 2 : 1;
        double least = terms[0];
        double greatest = terms[0];
        for (int point = steps; point <= GRID_STEPS / 2; point += steps) {
            double even = 0;
            double odd = 0;
            for (int power = degree & ~1; power >= 0; power -= 2) {
                even = even * GRID_SQUARES[point] + terms[power];
                odd = odd * GRID_SQUARES[point] + terms[power + 1];
            }
            odd = Math.abs(odd) * (point * (2.0 / GRID_STEPS));
            least = even - odd < least ? even - odd : least;
            greatest = even + odd > greatest ? even + odd : greatest;
        }
        double slack = (radius + bend / (2.0 * GRID_STEPS * GRID_STEPS) + 4 * ROUNDING * norm) * (1 + ROUNDING);
        range[0] = least - slack;
        range[1] = greatest + slack;
    }

    /** Takes the terms up to {@code top}, computed from terms of the summed size {@code operands}. */
    private void finish(int top, double error, double operands) {
        double sum = 0;
        for (int power = 0; power <= top; power++) {
            sum += Math.abs(terms[power]);
        }
        degree = top;
        norm = sum;
        radius = error + ROUNDING * Math.max(sum, operands);
        trim(negligible * sum);
    }

    /** The norm is left as it was; it need only be an upper bound. */
    private void trim(double allowed) {
        double dropped = 0;
        while (degree > 0 && (degree > MAX_DEGREE || dropped + Math.abs(terms[degree]) <= allowed)) {
            dropped += Math.abs(terms[degree--]);
        }
        radius = (radius + dropped) * (1 + ROUNDING);
    }

    private static double[] gridSquares() {
        double[] squares = new double[GRID_STEPS / 2 + 1];
        for (int point = 0; point < squares.length; point++) {
            squares[point] = 4.0 * point * point / (GRID_STEPS * GRID_STEPS);
        }
        return squares;
    }
}
