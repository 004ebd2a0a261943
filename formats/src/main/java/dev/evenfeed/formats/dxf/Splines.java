package dev.evenfeed.formats.dxf;

import dev.evenfeed.core.curve.FitPointSpline;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.curve.Reshaping;
import dev.evenfeed.formats.Reading;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** SPLINE, and the spline that a HELIX carries. Control points define it if there are any, and else fit points. */
final class Splines {
    private static final int CLOSED_OR_PERIODIC = 1 | 2;
    private static final int USUAL_DEGREE = 3;

    /** Of the spline's size. */
    private static final double SAME_FIT_POINT = 1e-9;

    private static final double ENDS_MEET = 1e-5;
    private static final double SAME_STEP = 1e-6;

    private Splines() {}

    static NurbsCurve read(Entity entity, Reading reading) {
        boolean closed = (entity.wholeNumber(70, 0) & CLOSED_OR_PERIODIC) != 0;
        List<Vector> points = entity.points(10);
        if (points.isEmpty()) {
            return throughFitPoints(entity, closed, reading);
        }
        reading.requireRoom(1, points.size());
        Shapes.checkCount(entity, 73, points.size(), "control points", reading);
        NurbsCurve curve = Reshaping.clamped(ofControlPoints(entity, points, closed, reading));
        if (closed && Curves.start(curve).distanceTo(Curves.end(curve)) > ENDS_MEET * Curves.reach(curve)) {
            reading.warn(entity.line(), "SPLINE is marked closed, but its ends do not meet; it is cut open, as stored");
        }
        return curve;
    }

    private static NurbsCurve ofControlPoints(Entity entity, List<Vector> points, boolean closed, Reading reading) {
        double[] knots = entity.numbers(40);
        if (knots.length == 0) {
            reading.warn(entity.line(), "SPLINE has no knots; evenly spaced ones are assumed");
            return uniform(entity, points, closed, false);
        }
        // With uneven knots the shape would depend on which point each belongs to, and the format does not say.
        if (closed && entity.has(71) && knots.length == points.size() + 1 && areEvenlySpaced(knots)) {
            reading.warn(
                    entity.line(), "SPLINE is closed and has the knots of one period; its points are wrapped around");
            return uniform(entity, points, true, true);
        }
        int degree = entity.wholeNumber(71, knots.length - points.size() - 1);
        if (degree > 0 && knots.length == (long) points.size() + degree + 1) {
            KnotRounding.merge(knots, degree, points, entity.number(42, 0));
        }
        return NurbsCurve.of(degree, knots, Vector.AXES, coordinates(points), entity.numbers(41));
    }

    private static boolean areEvenlySpaced(double[] knots) {
        double step = knots[1] - knots[0];
        return step > 0
                && IntStream.range(1, knots.length)
                        .allMatch(i -> Math.abs(knots[i] - knots[i - 1] - step) <= SAME_STEP * step);
    }

    /** A closed spline whose last point repeats its first is clamped there, unless it is known to be periodic. */
    private static NurbsCurve uniform(Entity entity, List<Vector> given, boolean closed, boolean knownPeriodic) {
        int count = given.size();
        int degree = entity.wholeNumber(71, Math.max(1, Math.min(USUAL_DEGREE, count - 1)));
        if (degree < 1 || degree >= count) {
            throw entity.error(count + " control points do not make a curve of degree " + degree);
        }
        List<Vector> points = new ArrayList<>(given);
        double[] weights = entity.numbers(41);
        boolean wrapped = closed && given.subList(0, degree).equals(given.subList(count - degree, count));
        boolean periodic = knownPeriodic || wrapped || (closed && given.get(0).distanceTo(given.get(count - 1)) > 0);
        if (periodic && !wrapped) {
            points.addAll(given.subList(0, degree));
            if (weights.length == count) {
                weights = Arrays.copyOf(weights, count + degree);
                System.arraycopy(weights, 0, weights, count, degree);
            }
        }
        double[] knots = new double[points.size() + degree + 1];
        for (int i = 0; i < knots.length; i++) {
            knots[i] = (periodic ? i : Math.max(degree, Math.min(i, count))) - degree;
        }
        return NurbsCurve.of(degree, knots, Vector.AXES, coordinates(points), weights);
    }

    private static NurbsCurve throughFitPoints(Entity entity, boolean closed, Reading reading) {
        List<Vector> given = entity.points(11);
        if (given.isEmpty()) {
            throw entity.error("it has neither control points nor fit points");
        }
        reading.requireRoom(1, given.size());
        Shapes.checkCount(entity, 74, given.size(), "fit points", reading);
        reading.warn(
                entity.line(),
                "SPLINE has only fit points; a cubic by chord length is laid through them, and the CAD program may"
                        + " draw another");
        double[] points = coordinates(withoutRepeats(given, closed));
        Vector start = entity.point(12, Vector.ZERO);
        Vector end = entity.point(13, Vector.ZERO);
        if (start.length() > 0 && end.length() > 0) {
            return FitPointSpline.withTangents(
                    points, start.unit().toArray(), end.unit().toArray());
        }
        if (start.length() > 0 || end.length() > 0) {
            reading.warn(entity.line(), "SPLINE gives the tangent at only one end, which is not used");
        }
        return closed ? FitPointSpline.periodic(points) : FitPointSpline.natural(points);
    }

    /** If closed, the last point is exactly the first. */
    private static List<Vector> withoutRepeats(List<Vector> given, boolean closed) {
        Vector first = given.get(0);
        double same = SAME_FIT_POINT
                * given.stream().mapToDouble(first::distanceTo).max().orElse(0);
        List<Vector> points = new ArrayList<>(List.of(first));
        for (Vector point : given) {
            if (point.distanceTo(points.get(points.size() - 1)) > same) {
                points.add(point);
            }
        }
        if (closed) {
            if (first.distanceTo(points.get(points.size() - 1)) <= same) {
                points.remove(points.size() - 1);
            }
            points.add(first);
        }
        return points;
    }

    private static double[] coordinates(List<Vector> points) {
        double[] coordinates = new double[points.size() * Vector.AXES];
        for (int i = 0; i < points.size(); i++) {
            points.get(i).storeAt(coordinates, i);
        }
        return coordinates;
    }
}
