package dev.evenfeed.service.report;

import dev.evenfeed.core.Work;
import dev.evenfeed.core.review.CycleAccount;
import dev.evenfeed.core.review.MotionWalk;
import dev.evenfeed.core.review.PathGuide;
import dev.evenfeed.core.review.SlowStretch;
import dev.evenfeed.service.jobs.JobRunner;
import java.util.ArrayList;
import java.util.List;

/**
 * All that a report reads from the ticks.
 *
 * @param knowsPath false if this release computes another path than the one that a stored plan has
 * @param closeUps one for each of the slowest stretches, and then one for the largest deviation, if there is any
 */
record Findings(boolean knowsPath, CycleAccount account, Marks marks, View whole, List<View> closeUps) {
    /** The part of the progress that the whole motion stands for. */
    private static final double WHOLE_SHARE = 0.9;

    private static final int TICKS_AROUND = 60;

    /** Some ticks as a path and as charts. */
    record View(PathSketch path, List<Chart> charts) {}

    static Findings of(Subject subject, Work work) {
        try {
            return read(subject, subject.path(), work);
        } catch (PathGuide.OtherPathException ofAnotherRelease) {
            return read(subject, PathGuide.Pieces.NONE, work);
        }
    }

    private static Findings read(Subject subject, PathGuide.Pieces path, Work work) {
        JobRunner.Order order = subject.order();
        boolean knowsPath = path.count() > 0;
        boolean knowsCaps = knowsPath && subject.isPlanned();
        long tickCount = subject.header().getTickCount();
        try (PathGuide guide =
                new PathGuide(path, order.feed().given(), order.feed().machineToPlanFor(), order.period(), work)) {
            CycleAccount account = new CycleAccount(order.period(), tickCount);
            Marks marks = new Marks(tickCount);
            PathSketch sketch = PathSketch.ofWhole(subject, knowsCaps);
            MotionCharts motion = MotionCharts.ofWhole(subject, knowsCaps);
            new MotionWalk(subject.segments(), guide, work.over(0, WHOLE_SHARE))
                    .run(0, tickCount, List.of(account, marks, sketch, motion));
            account.finish();
            sketch.finish();
            List<Chart> charts = new ArrayList<>(motion.charts());
            subject.maps().ifPresent(maps -> charts.addAll(MapCharts.of(maps, work)));

            MotionWalk again = new MotionWalk(subject.segments(), guide, work.reportingTo(fraction -> {}));
            List<View> closeUps = new ArrayList<>();
            for (SlowStretch stretch : account.slowestStretches()) {
                closeUps.add(closeUp(
                        subject, again, stretch.first().tick(), stretch.last().tick(), knowsCaps));
            }
            marks.farthest()
                    .ifPresent(mark -> closeUps.add(closeUp(subject, again, mark.tick(), mark.tick(), knowsCaps)));
            return new Findings(knowsPath, account, marks, new View(sketch, charts), closeUps);
        }
    }

    private static View closeUp(Subject subject, MotionWalk walk, long first, long last, boolean knowsCaps) {
        long from = Math.max(0, first - TICKS_AROUND);
        long to = Math.min(subject.header().getTickCount(), last + 1 + TICKS_AROUND);
        PathSketch sketch = PathSketch.ofCloseUp(subject, to - from, knowsCaps);
        MotionCharts motion = MotionCharts.ofCloseUp(subject, from, to, knowsCaps);
        walk.run(from, to, List.of(sketch, motion));
        sketch.finish();
        return new View(sketch, motion.charts());
    }
}
