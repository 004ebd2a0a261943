package dev.evenfeed.core.smoothing;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.InvalidInputException;
import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Note;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.core.curve.Replacement;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.smoothing.BlockCutter.Placed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.Stream;

/** Smooths a toolpath within a proven tolerance. */
public final class PathSmoother {
    /** The tube stays this share inside the tolerance, since the proof's bound is a little above the truth. */
    private static final double AIM = 0.998;

    /** Less than this between two blocks is rounding, which no machine feels. */
    private static final double LEAST_GAP_MM = 1e-9;

    private static final int MAX_WARNINGS = 10;

    private final Toolpath toolpath;
    private final SmoothingOptions options;
    private final BlockRange range;
    private final Work work;
    private final List<Placed> placed = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private int unprovenCount;

    /** A stretch to be smoothed, and where it belongs. */
    private record Task(Run run, Skeleton skeleton, Stretch stretch) {}

    /** A run's new blocks. Where a stretch failed there are none, and {@code unproven} has the source blocks. */
    private record Outcome(Run run, List<Placed> blocks, List<Run> unproven) {}

    private PathSmoother(Toolpath toolpath, SmoothingOptions options, BlockRange range, Work work) {
        this.range = range;
        this.toolpath = toolpath;
        this.options = options;
        this.work = work;
    }

    /**
     * Returns a toolpath in which runs of cuts are C2 splines, corners included. Each new block is proven to be within the
     * tolerance of the programmed path, both ways and in order, and its {@link Replacement} has the bound. A stretch that
     * cannot be proven stays as it was, with a warning. The result has the same bits however {@code work} runs.
     *
     * <p>Rapids, moves that end in an exact stop, and every place with a dwell or a note stay put. So do lines of 10 mm or
     * more, and an axis that keeps its value for as long, except within 3 mm of their ends.
     *
     * @throws InvalidInputException if a block's tolerance is out of range
     */
    public static Toolpath smooth(Toolpath toolpath, SmoothingOptions options, Work work) {
        return smooth(toolpath, options, new BlockRange(0, toolpath.blocks().size(), null, null), work);
    }

    /** The smoothed blocks of a range. It joins the range's neighbours smoothly, or where that fails by a short line. */
    @Internal
    public static Toolpath smooth(Toolpath toolpath, SmoothingOptions options, BlockRange range, Work work) {
        PathSmoother smoother = new PathSmoother(toolpath, options, range, work);
        List<Run> runs = Run.of(toolpath, options).stream()
                .filter(run -> run.end() > range.from() && run.first() < range.to())
                .toList();
        for (Outcome outcome : smoother.attempt(runs, work)) {
            smoother.place(outcome, true);
        }
        smoother.meetNeighbours();
        if (smoother.unprovenCount > MAX_WARNINGS) {
            smoother.warnings.add(smoother.unprovenCount - MAX_WARNINGS + " more stretches stay as programmed");
        }
        work.report(1);
        return toolpath.reshaped(
                smoother.placed.stream().map(Placed::block).toList(),
                smoother.placed.stream()
                        .mapToInt(block -> toolpath.sourceIndex(block.source()))
                        .toArray(),
                smoother.warnings);
    }

    private List<Outcome> attempt(List<Run> runs, Work shared) {
        Work alone = shared.alone();
        AtomicReferenceArray<List<Task>> byRun = new AtomicReferenceArray<>(runs.size());
        shared.forEach(runs.size(), run -> byRun.set(run, tasks(runs.get(run), alone)));
        List<Task> tasks = new ArrayList<>();
        for (int run = 0; run < runs.size(); run++) {
            tasks.addAll(byRun.get(run));
        }
        AtomicReferenceArray<Optional<List<Placed>>> results = new AtomicReferenceArray<>(tasks.size());
        AtomicLong done = new AtomicLong();
        shared.forEach(tasks.size(), task -> {
            results.set(task, smooth(tasks.get(task), alone));
            synchronized (done) {
                shared.report((double) done.incrementAndGet() / tasks.size());
            }
        });
        List<Outcome> outcomes = new ArrayList<>();
        int next = 0;
        for (int run = 0; run < runs.size(); run++) {
            Outcome outcome = new Outcome(runs.get(run), new ArrayList<>(), new ArrayList<>());
            for (Task task : byRun.get(run)) {
                results.get(next++).ifPresentOrElse(outcome.blocks::addAll, () -> outcome.unproven.add(sources(task)));
            }
            outcomes.add(outcome);
        }
        return outcomes;
    }

    private List<Task> tasks(Run run, Work alone) {
        if (run.toleranceMm() == 0) {
            return List.of();
        }
        Polyline line = Flattener.flatten(toolpath, run, options.mmPerDegree(run.toleranceMm()), alone);
        if (line.pieceCount() == 0 || line.channels == 0) {
            return List.of();
        }
        Skeleton skeleton = new Skeleton(line, toolpath.blocks(), run.toleranceMm(), range);
        return skeleton.stretches.stream()
                .map(stretch -> new Task(run, skeleton, stretch))
                .toList();
    }

    private Optional<List<Placed>> smooth(Task task, Work alone) {
        BlockCutter cutter = new BlockCutter(toolpath, task.run, task.skeleton);
        if (task.stretch.exact()) {
            return cutter.cut(task.stretch, null);
        }
        double radius = AIM * task.run.toleranceMm() - task.skeleton.line.slackMm;
        return radius < task.run.toleranceMm() / 4
                ? Optional.empty()
                : new StretchSmoother(task.skeleton, radius, alone)
                        .smooth(task.stretch)
                        .flatMap(spline -> cutter.cut(task.stretch, spline));
    }

    private static Run sources(Task task) {
        Polyline line = task.skeleton.line;
        double[] knots = task.skeleton.knots;
        return new Run(
                line.block(line.pieceAt(knots[task.stretch.firstKnot()])),
                line.block(line.pieceBefore(knots[task.stretch.lastKnot()])) + 1,
                0);
    }

    /** The blocks around an unproven stretch are smoothed again as runs of their own, but only once. */
    private void place(Outcome outcome, boolean mayRetry) {
        Run run = new Run(
                Math.max(range.from(), outcome.run.first()),
                Math.min(range.to(), outcome.run.end()),
                outcome.run.toleranceMm());
        if (outcome.unproven.isEmpty()) {
            if (run.first() == outcome.run.first()) {
                bridge(run.first());
            }
            if (outcome.blocks.isEmpty()) {
                keep(run.first(), run.end());
            }
            placed.addAll(outcome.blocks);
            return;
        }
        int first = run.first();
        for (Run unproven : mayRetry ? outcome.unproven : List.of(run)) {
            retry(new Run(first, unproven.first(), run.toleranceMm()));
            if (unproven.end() > first) {
                first = Math.max(first, unproven.first());
                warn(first, unproven.end(), run.toleranceMm());
                bridge(first);
                keep(first, unproven.end());
                first = unproven.end();
            }
        }
        retry(new Run(first, run.end(), run.toleranceMm()));
    }

    private void retry(Run run) {
        if (run.first() < run.end()) {
            place(attempt(List.of(run), work.reportingTo(fraction -> {})).get(0), false);
        }
    }

    private void keep(int first, int end) {
        for (int index = first; index < end; index++) {
            if (index > first) {
                bridge(index);
            }
            placed.add(new Placed(toolpath.blocks().get(index), index));
        }
    }

    /** Closes a gap before a block whose start stays put, by a line of its own, if that is within the tolerance. */
    private void bridge(int index) {
        double toleranceMm = options.toleranceMm(toolpath.sourceIndex(index));
        if (index == 0 || toleranceMm == 0) {
            return;
        }
        double mmPerDegree = options.mmPerDegree(toleranceMm);
        double gap = Run.gapBefore(toolpath, index, mmPerDegree);
        if (gap < LEAST_GAP_MM || gap / 2 > toleranceMm) {
            return;
        }
        Block before = toolpath.blocks().get(index - 1);
        Block next = toolpath.blocks().get(index);
        Placed line = line(before.curve().end(), next.curve().start(), index, gap / 2, gap / 2 / mmPerDegree);
        // The stop that was to go with the notes of the move before must not slip to the far end of the line.
        boolean stops =
                next.pauseBeforeS().isPresent() && before.notes().stream().anyMatch(Note::afterMove);
        placed.add(stops ? new Placed(line.block().withPauseBeforeS(0), index) : line);
    }

    /** Both ends of such a line are within the tolerance of one programmed point, and so all of it is. */
    private void meetNeighbours() {
        if (range.before() != null) {
            meet(range.before(), placed.get(0).block(), range.from()).ifPresent(line -> placed.add(0, line));
        }
        if (range.after() != null) {
            meet(placed.get(placed.size() - 1).block(), range.after(), range.to())
                    .ifPresent(placed::add);
        }
    }

    private Optional<Placed> meet(Block before, Block after, int index) {
        double[] from = before.curve().end();
        double[] to = after.curve().start();
        List<Replacement> bounds = Stream.of(before, after)
                .flatMap(block -> block.replacement().stream())
                .toList();
        double toleranceMm = options.toleranceMm(toolpath.sourceIndex(index));
        double gap = Polyline.distance(from, 0, to, 0, 1);
        // A gap that the program itself has, and that was too wide to close, is for the planner to judge.
        if (gap < LEAST_GAP_MM
                || bounds.isEmpty()
                || toleranceMm == 0
                || Run.gapBefore(toolpath, index, options.mmPerDegree(toleranceMm)) > toleranceMm / 2) {
            return Optional.empty();
        }
        double[] joint = toolpath.blocks().get(index).curve().start();
        double[] linear = {Polyline.distance(from, 0, joint, 0, 0), Polyline.distance(to, 0, joint, 0, 0)};
        double rotaryDeg = bounds.stream()
                .mapToDouble(Replacement::rotaryDeviationBoundDeg)
                .reduce(0, Math::max);
        return Optional.of(line(from, to, index, Math.max(linear[0], linear[1]), rotaryDeg));
    }

    private Placed line(double[] from, double[] to, int index, double boundMm, double boundDeg) {
        Block source = toolpath.blocks().get(index);
        int dimension = toolpath.hasRotaryAxes() ? Polyline.AXES : Polyline.LINEAR_AXES;
        double[] points = Arrays.copyOf(from, 2 * dimension);
        System.arraycopy(to, 0, points, dimension, dimension);
        NurbsCurve line = NurbsCurve.of(1, new double[] {0, 0, 1, 1}, dimension, points, new double[0]);
        Replacement replacement = new Replacement(
                boundMm,
                toolpath.hasRotaryAxes() ? boundDeg : 0,
                true,
                new double[1],
                new int[] {toolpath.sourceIndex(index)},
                new int[] {source.sourceLine().orElse(0)});
        return new Placed(source.movingAlong(line).withReplacement(replacement), index);
    }

    private void warn(int first, int end, double toleranceMm) {
        if (unprovenCount++ < MAX_WARNINGS) {
            warnings.add(toolpath.name(first) + (end - first > 1 ? " to " + toolpath.name(end - 1) : "")
                    + ": no spline could be proven to be within " + Numbers.exact(toleranceMm)
                    + " mm, so the path stays as programmed there");
        }
    }
}
