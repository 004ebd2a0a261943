package dev.evenfeed.service.report;

import dev.evenfeed.core.review.MotionWalk;
import dev.evenfeed.core.review.Step;
import dev.evenfeed.core.smoothing.DeviationGauge;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A path as strokes or as a cloud, coloured by its speed, and the programmed path beside it if both can be shown. */
final class PathSketch implements MotionWalk.Observer {
    private static final int MOST_POINTS = 24_000;
    private static final int MOST_CLOSE_UP_POINTS = 1500;

    /** Of the points, one in so many is spent on even steps in time, so that a ramp on a straight line shows. */
    private static final int ONE_FOR_TIME_IN = 6;

    /** Strokes must be this much finer than the tolerance to be compared with the programmed path. */
    private static final int FINER_THAN_TOLERANCE = 4;

    /** Whether the colour is the percentage of the programmed feed, and not the feed itself. */
    final boolean showsShare;

    /** With sums from the start; in a cloud, with their own. */
    List<PathPoint> points = List.of();

    /** Of a cloud; else 0. */
    double cubeMm;

    /** Each run is of x, y and z. */
    final List<List<double[]>> programmed = new ArrayList<>();

    private final Subject subject;
    private final int mostPoints;
    private final long ticksApart;
    private final Strokes strokes;
    private final Cloud cloud;
    private final boolean mayBeDense;
    private double cutS;
    private double measure;
    private boolean wasCut;
    private @Nullable DeviationGauge gauge;
    private int nextVertex;
    private int vertexCount;

    private PathSketch(Subject subject, long tickCount, int mostPoints, boolean showsShare) {
        this.subject = subject;
        this.mostPoints = mostPoints;
        this.showsShare = showsShare;
        ticksApart = ONE_FOR_TIME_IN * tickCount / mostPoints + 1;
        strokes = new Strokes(mostPoints);
        cloud = new Cloud(mostPoints);
        mayBeDense = tickCount > mostPoints;
    }

    static PathSketch ofWhole(Subject subject, boolean showsShare) {
        return new PathSketch(subject, subject.header().getTickCount(), MOST_POINTS, showsShare);
    }

    static PathSketch ofCloseUp(Subject subject, long tickCount, boolean showsShare) {
        return new PathSketch(subject, tickCount, MOST_CLOSE_UP_POINTS, showsShare);
    }

    @Override
    public void step(Step step) {
        if (step.lengthMm == 0 && step.periods > 0) {
            return;
        }
        boolean isCut = step.cutS > 0;
        double own = showsShare
                ? 100 * step.programmedS()
                : subject.perMinute(step.rotaryOnly ? 0 : step.feedMmPerS() * step.cutS);
        cutS += step.cutS;
        measure += own;
        if (isCut != wasCut) {
            strokes.keepLast();
        }
        wasCut = isCut;
        double[] at = step.point;
        strokes.add(
                new PathPoint(at[0], at[1], at[2], cutS, measure, step.block, step.line),
                isCut && step.tick % ticksApart == 0);
        if (isCut && mayBeDense) {
            cloud.add(new PathPoint(at[0], at[1], at[2], step.cutS, own, step.block, step.line));
        }
        followProgrammed(step.gauge);
    }

    void finish() {
        points = strokes.finish();
        if (points.isEmpty()) {
            points = cloud.finish();
            cubeMm = cloud.sideMm();
        }
        double toleranceMm = subject.header().getFitReport().getSmoothing().getToleranceMm();
        if (cubeMm > 0 || vertexCount > mostPoints || FINER_THAN_TOLERANCE * strokes.errorMm() > toleranceMm) {
            programmed.clear();
        }
        gauge = null;
    }

    /** The step to which coordinates may be rounded. */
    double grainMm() {
        return cubeMm > 0 ? cubeMm / 8 : strokes.errorMm() / 4;
    }

    private void followProgrammed(@Nullable DeviationGauge next) {
        if (next != null && vertexCount <= mostPoints) {
            if (next != gauge) {
                programmed.add(new ArrayList<>());
                nextVertex = next.chord();
            }
            for (; nextVertex <= next.chord() + 1; nextVertex++, vertexCount++) {
                programmed.get(programmed.size() - 1).add(next.vertex(nextVertex));
            }
        }
        gauge = next;
    }
}
