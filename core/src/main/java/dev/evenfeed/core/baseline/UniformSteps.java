package dev.evenfeed.core.baseline;

import dev.evenfeed.core.feed.FeedProfile;
import dev.evenfeed.core.feed.Period;

/** Takes u to be proportional to the distance within each block. */
final class UniformSteps extends Interpolator {
    private double startMm;
    private double endMm;
    private double startParameter;
    private double rate;

    UniformSteps(Course course, FeedProfile profile, Period period) {
        super(course, profile, period);
    }

    /** Each block's length. */
    @Override
    public long storedNumberCount() {
        return course.blockCount();
    }

    @Override
    void restart() {
        select(0);
    }

    @Override
    void advance(double distanceMm) {
        while (distanceMm >= endMm) {
            select(block + 1);
        }
        parameter = startParameter + rate * (distanceMm - startMm);
    }

    private void select(int index) {
        enter(index);
        startMm = course.path.startMm(index);
        endMm = index + 1 < course.blockCount() ? course.path.startMm(index + 1) : Double.POSITIVE_INFINITY;
        startParameter = course.startParameter(index);
        rate = (course.endParameter(index) - startParameter) / course.lengthMm(index);
    }
}
