package dev.evenfeed.core.review;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Replacement;
import dev.evenfeed.core.feed.Feed;
import dev.evenfeed.core.feed.Period;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.planning.Machine;
import dev.evenfeed.core.planning.SpeedCaps;
import dev.evenfeed.core.smoothing.DeviationGauge;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Adds to a step what only the path can tell. It holds one piece of the path at a time, until it is closed. */
@Internal
public final class PathGuide implements AutoCloseable {
    /** Room for the rounding of another processor, and for no other difference. */
    private static final double SAME_WITHIN_MM = 1e-6;

    /** An estimate of the heap for the tables and cells of the caps. */
    private static final int BYTES_PER_COEFFICIENT = 200;

    /** Keeps the gauge from cutting curves without end where smoothing has moved nothing. */
    private static final double LEAST_BOUND_MM = 1e-3;

    private static final int TICKS_BETWEEN_CHECKS = 256;

    /** A path's pieces in order. Each can be made again. */
    public interface Pieces {
        /** For a motion whose path is not known. All its steps count as cuts at their programmed feed. */
        Pieces NONE = new Pieces() {
            @Override
            public int count() {
                return 0;
            }

            @Override
            public PathPiece make(int index, Work work) {
                throw new IndexOutOfBoundsException(index);
            }
        };

        int count();

        PathPiece make(int index, Work work);
    }

    /** The ticks are not those of the path. */
    public static final class OtherPathException extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private record Start(int block, double distanceMm) {}

    private record Held(
            int index,
            FittedToolpath path,
            @Nullable SpeedCaps caps,
            @Nullable DeviationGauge gauge) {}

    private final Pieces pieces;
    private final Feed feed;
    private final Optional<Machine> machine;
    private final Period period;
    private final Work work;

    /** Of the pieces that were made so far, and of the one after them. */
    private final List<Start> starts = new ArrayList<>(List.of(new Start(0, 0)));

    private @Nullable Held held;
    private long heldBytes;
    private int describedBlock = -1;

    /** @param machine the one that the feed was planned for */
    public PathGuide(Pieces pieces, Feed feed, Optional<Machine> machine, Period period, Work work) {
        this.pieces = pieces;
        this.feed = feed;
        this.machine = machine;
        this.period = period;
        this.work = work.reportingTo(fraction -> {});
    }

    @Override
    public void close() {
        held = null;
        work.reserve(-heldBytes);
        heldBytes = 0;
    }

    /** For a step that has its point, and comes from a distance. {@code block} counts the motion's fitted blocks. */
    void describe(Step step, double fromMm, int block) {
        boolean wasCutting = step.cutS > 0;
        step.lengthMm = Math.max(0, step.distanceMm() - fromMm);
        step.allowed.clear();
        step.block = block;
        if (pieces.count() > 0) {
            describeOnPath(step, fromMm, block);
        }
        if (step.caps == null && !step.rapid && step.lengthMm > 0) {
            step.allowed.cutMm = step.lengthMm;
            step.allowed.programmedS = period.seconds();
            step.allowed.withinAxesS = period.seconds();
            step.allowed.withinCurvesS = period.seconds();
        }
        step.cutS = period.seconds() * cutShare(step, wasCutting);
        if (step.cutS == 0) {
            step.allowed.clear();
        }
    }

    /** A rounded distance may reach a hair past the path's end, or into the block on the other side of a stop. */
    private static double cutShare(Step step, boolean wasCutting) {
        if (step.lengthMm <= SAME_WITHIN_MM) {
            // The tick of a stop already names the next block.
            boolean cuts = step.stops() ? wasCutting : step.lengthMm > 0 && !step.rapid;
            return cuts ? 1 : 0;
        }
        double share = step.allowed.cutMm / step.lengthMm;
        boolean isMixed = Math.min(step.allowed.cutMm, step.lengthMm - step.allowed.cutMm) > SAME_WITHIN_MM;
        return isMixed ? share : Math.rint(share);
    }

    private void describeOnPath(Step step, double fromMm, int block) {
        Held piece = held;
        if (piece == null || step.periods == 0) {
            int index = 0;
            while (index + 1 < Math.min(starts.size(), pieces.count()) && starts.get(index + 1).block <= block) {
                index++;
            }
            piece = piece != null && piece.index == index ? piece : hold(index);
        }
        allow(piece, step, fromMm);
        while (block >= starts.get(piece.index + 1).block) {
            if (piece.index + 1 == pieces.count()) {
                throw new OtherPathException();
            }
            piece = hold(piece.index + 1);
            allow(piece, step, fromMm);
        }
        Start start = starts.get(piece.index);
        int own = block - start.block;
        Block source = piece.path.blocks().get(own).block();
        double u = step.point[Step.PARAMETER];
        if (block != describedBlock || step.periods == 0 || step.tick % TICKS_BETWEEN_CHECKS == 0) {
            requireOn(source, u, step.point);
            step.rotaryOnly = source.curve().isRotaryOnly();
            describedBlock = block;
        }
        step.rapid = source.rapid();
        step.block = piece.path.toolpath().sourceIndex(own, u);
        step.line = piece.path.toolpath().sourceLine(own, u);
        step.caps = piece.caps;
        step.capsOriginMm = start.distanceMm;
        Optional<Replacement> replacement = source.replacement();
        step.gauge = replacement.isPresent() ? piece.gauge : null;
        step.deviationMm = step.gauge == null
                ? 0
                : step.gauge.distanceMm(
                        step.point, step.block, replacement.orElseThrow().deviationBoundMm());
    }

    private void allow(Held piece, Step step, double fromMm) {
        if (piece.caps != null) {
            double originMm = starts.get(piece.index).distanceMm;
            piece.caps.add(fromMm - originMm, step.distanceMm() - originMm, step.allowed);
        }
    }

    private static void requireOn(Block block, double u, double[] point) {
        double[] own = block.curve()
                .point(Math.max(
                        block.curve().startParameter(), Math.min(block.curve().endParameter(), u)));
        for (int axis = 0; axis < own.length; axis++) {
            if (!(Math.abs(own[axis] - point[axis]) <= SAME_WITHIN_MM)) {
                throw new OtherPathException();
            }
        }
    }

    private Held hold(int index) {
        close();
        Work own = work.reservingFrom(bytes -> {
            work.reserve(bytes);
            synchronized (this) {
                heldBytes += bytes;
            }
        });
        PathPiece piece = pieces.make(index, own);
        FittedToolpath path = piece.fitted();
        if (index + 1 == starts.size()) {
            Start start = starts.get(index);
            starts.add(new Start(start.block + path.blocks().size(), start.distanceMm + path.lengthMm()));
        }
        own.reserve(machine.isPresent() ? BYTES_PER_COEFFICIENT * path.coefficientCount() : 0);
        double[] boundsMm = path.toolpath().blocks().stream()
                .flatMap(block -> block.replacement().stream())
                .mapToDouble(Replacement::deviationBoundMm)
                .toArray();
        held = new Held(
                index,
                path,
                machine.map(limits -> new SpeedCaps(path, feed, limits, period)).orElse(null),
                boundsMm.length == 0
                        ? null
                        : new DeviationGauge(
                                piece.programmed(), Arrays.stream(boundsMm).reduce(LEAST_BOUND_MM, Math::max), own));
        return held;
    }
}
