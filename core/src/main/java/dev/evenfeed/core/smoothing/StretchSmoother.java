package dev.evenfeed.core.smoothing;

import dev.evenfeed.core.Doubles;
import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.smoothing.Skeleton.Kind;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the spline for one stretch of a run.
 *
 * <p>Stretches meet with the same position, slope and curvature, so each can be solved alone. Beside an exact line those
 * are the line's. At a seam they come from solving a short stretch across it, which both sides do alike.
 */
final class StretchSmoother {
    /** Knots are added until least squares is within this share of the radius. The rest is room for smoothing. */
    private static final double FIT_SHARE = 0.4;

    /** The speed changes gradually around a corner, so a span is also halved if it is this much wider than those beside it. */
    private static final double MAX_WIDTH_RATIO = 2.1;

    /** Spans are not halved below this many radii. A right-angled corner needs about four. */
    private static final double SHORTEST_SPAN = 0.25;

    /** A corner takes a few spans for each halving toward it. Far more mean that rounding is wider than the tube. */
    private static final int MAX_SPANS_PER_PIECE = 128;

    /** An estimate of the heap for a span of the result, in its block and in the blocks' copies. */
    private static final int BYTES_PER_SPAN = 200;

    /** A spline that is no nearer than this on the shortest spans has no room to move. */
    private static final double INSIDE = 0.99;

    /** The skeleton's spans to each side of a seam that have a say in it. */
    private static final int SEAM_SPANS = 12;

    /** A seam is solved in a tube this much narrower, so that the stretches beside it start inside theirs. */
    private static final double SEAM_RADIUS = 0.95;

    private static final double FIT_SHARE_AT_SEAMS = 0.98;

    /** A line's end takes three control points, and must leave others to the level beside it. */
    private static final int SPANS_BESIDE_LINE = 4;

    private final Skeleton skeleton;
    private final Polyline line;
    private final double fullRadius;
    private final Work work;

    /** A spline inside its tube, and the solver that can improve it. */
    private record Fit(CubicSpline spline, TubeSolver solver) {}

    /** {@code radius} is how far the spline may be from the polyline. */
    StretchSmoother(Skeleton skeleton, double radius, Work work) {
        this.skeleton = skeleton;
        this.line = skeleton.line;
        this.fullRadius = radius;
        this.work = work;
    }

    /** Empty if no spline was found inside the tube. */
    Optional<CubicSpline> smooth(Stretch stretch) {
        int first = stretch.firstKnot();
        int last = stretch.lastKnot();
        // The knots are chosen with a view across the seams, so that they are what they would be without any.
        Optional<Fit> fit = fit(beyond(first, -1), beyond(last, 1), fullRadius);
        if (!skeleton.separates(first) || !skeleton.separates(last)) {
            fit = fit.flatMap(wide -> {
                double[] breaks = Arrays.stream(wide.spline.breaks)
                        .filter(t -> t >= skeleton.knots[first] && t <= skeleton.knots[last])
                        .toArray();
                return refine(breaks, state(first, 1), state(last, -1), fullRadius, FIT_SHARE_AT_SEAMS);
            });
        }
        fit.ifPresent(found -> work.reserve((long) BYTES_PER_SPAN * found.spline.spanCount()));
        return fit.map(found -> minimise(found, first, last));
    }

    /** The knot up to which the path beyond a knot has a say in the shape there. */
    private int beyond(int knot, int direction) {
        int reached = knot;
        while (Math.abs(reached - knot) < SEAM_SPANS && !skeleton.separates(reached)) {
            reached += direction;
        }
        return reached;
    }

    /** What is given at an end, as {@link CubicSpline#state}. Null if it is only to lie on the polyline. */
    private double @Nullable [] state(int knot, int inward) {
        if (skeleton.separates(knot)) {
            return lineState(knot, inward);
        }
        NurbsCurve given = inward > 0
                ? (skeleton.knots[knot] == skeleton.rangeFrom ? skeleton.range.splineBefore() : null)
                : (skeleton.knots[knot] == skeleton.rangeTo ? skeleton.range.splineAfter() : null);
        if (given != null) {
            return line.state(given, inward > 0 ? given.endParameter() : given.startParameter());
        }
        int first = beyond(knot, -1);
        int last = beyond(knot, 1);
        return fit(first, last, SEAM_RADIUS * fullRadius)
                .map(across -> minimise(across, first, last).state(skeleton.knots[knot]))
                .orElse(null);
    }

    private double @Nullable [] lineState(int knot, int inward) {
        if (skeleton.kind(knot) == Kind.CORNER || !skeleton.separates(knot)) {
            return null;
        }
        double t = skeleton.knots[knot];
        int piece = inward < 0 ? line.pieceAt(t) : line.pieceBefore(t);
        double[] state = new double[3 * line.channels];
        for (int channel = 0; channel < line.channels; channel++) {
            state[channel] = line.value(piece, t, channel);
            state[line.channels + channel] = line.slope(piece, channel);
        }
        return state;
    }

    private CubicSpline minimise(Fit fit, int first, int last) {
        fit.solver.minimise(skeleton.kind(first) == Kind.CORNER, skeleton.kind(last) == Kind.CORNER, work);
        return fit.spline;
    }

    /** Starts from the skeleton, with ends that are on the polyline. */
    private Optional<Fit> fit(int first, int last, double radius) {
        double[] start = lineState(first, 1);
        double[] end = lineState(last, -1);
        Doubles breaks = new Doubles();
        for (int knot = first; knot < last; knot++) {
            int count = (knot == first && start != null) || (knot + 1 == last && end != null) ? SPANS_BESIDE_LINE : 1;
            for (int i = 0; i < count; i++) {
                breaks.add(skeleton.knots[knot] + (skeleton.knots[knot + 1] - skeleton.knots[knot]) * i / count);
            }
        }
        breaks.add(skeleton.knots[last]);
        return refine(breaks.toArray(), start, end, radius, FIT_SHARE * fullRadius / radius);
    }

    /** Halves spans until least squares is within a share of the radius. */
    private Optional<Fit> refine(
            double[] firstBreaks, double @Nullable [] start, double @Nullable [] end, double radius, double share) {
        double[] breaks = firstBreaks;
        long pieces = line.pieceBefore(breaks[breaks.length - 1]) - line.pieceAt(breaks[0]) + 1L;
        while (breaks.length < MAX_SPANS_PER_PIECE * (pieces + firstBreaks.length)) {
            work.checkCancelled();
            CubicSpline spline = new CubicSpline(breaks, line.channels);
            boolean[] fixed = new boolean[spline.points.length];
            boolean[] pinned = new boolean[spline.spanCount()];
            guess(spline);
            fixEnd(spline, fixed, true, start);
            fixEnd(spline, fixed, false, end);
            fixLevelsAndPins(spline, fixed, pinned);
            Tube tube = new Tube(spline, line, radius);
            TubeSolver solver = new TubeSolver(spline, tube, fixed, pinned);
            if (!solver.fit()) {
                return Optional.empty();
            }
            breaks = halved(spline, tube, share);
            if (breaks.length == spline.breaks.length) {
                boolean inside = IntStream.range(0, spline.spanCount()).allMatch(span -> tube.worst(span) < INSIDE);
                return inside ? Optional.of(new Fit(spline, solver)) : Optional.empty();
            }
        }
        return Optional.empty();
    }

    private double[] halved(CubicSpline spline, Tube tube, double share) {
        Doubles breaks = new Doubles();
        for (int span = 0; span < spline.spanCount(); span++) {
            breaks.add(spline.breaks[span]);
            if ((tube.worst(span) > share || isTooWide(spline, span)) && isDivisible(spline, span)) {
                breaks.add((spline.breaks[span] + spline.breaks[span + 1]) / 2);
            }
        }
        breaks.add(spline.breaks[spline.spanCount()]);
        return breaks.toArray();
    }

    /** Against the mean of two spans, so that one short span between two close knots starts nothing. */
    private static boolean isTooWide(CubicSpline spline, int span) {
        double widest = 2 * spline.width(span) / MAX_WIDTH_RATIO;
        return (span >= 2 && spline.breaks[span] - spline.breaks[span - 2] < widest)
                || (span + 2 < spline.spanCount() && spline.breaks[span + 3] - spline.breaks[span + 1] < widest);
    }

    private boolean isDivisible(CubicSpline spline, int span) {
        return spline.width(span) > 2 * Math.max(SHORTEST_SPAN * fullRadius, 64 * Math.ulp(spline.breaks[span + 1]));
    }

    /** Puts each control point on the polyline. */
    private void guess(CubicSpline spline) {
        for (int point = 0; point < spline.pointCount(); point++) {
            double middle = spline.knot(point - 1);
            double t = middle + (spline.knot(point - 2) - middle + (spline.knot(point) - middle)) / 3;
            int piece = line.pieceAt(t);
            for (int channel = 0; channel < line.channels; channel++) {
                spline.points[line.channels * point + channel] = line.value(piece, t, channel);
            }
        }
    }

    private void fixEnd(CubicSpline spline, boolean[] fixed, boolean atStart, double @Nullable [] state) {
        if (state != null) {
            spline.setEnd(atStart, state);
        }
        int count = line.channels * (state == null ? 1 : 3);
        Arrays.fill(fixed, atStart ? 0 : fixed.length - count, atStart ? count : fixed.length, true);
    }

    private void fixLevelsAndPins(CubicSpline spline, boolean[] fixed, boolean[] pinned) {
        int knot = Numbers.floorIndex(skeleton.knots, 0, skeleton.knots.length, spline.breaks[0]);
        for (int span = 0; span < spline.spanCount(); span++) {
            knot += spline.breaks[span] == skeleton.knots[knot + 1] ? 1 : 0;
            pinned[span] = spline.breaks[span] == skeleton.knots[knot] && skeleton.kind(knot) == Kind.PIN;
            for (int channel = 0; channel < line.channels; channel++) {
                if (skeleton.isLevel(knot, channel)) {
                    double value = line.vertex(line.pieceAt(spline.breaks[span]), channel);
                    for (int point = span; point < span + CubicSpline.ORDER; point++) {
                        spline.points[line.channels * point + channel] = value;
                        fixed[line.channels * point + channel] = true;
                    }
                }
            }
        }
    }
}
