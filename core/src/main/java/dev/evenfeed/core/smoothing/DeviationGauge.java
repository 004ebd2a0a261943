package dev.evenfeed.core.smoothing;

import static dev.evenfeed.core.smoothing.Polyline.LINEAR_AXES;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Toolpath;
import java.util.stream.IntStream;

/** Measures how far points of a smoothed path are from the programmed one, in x, y and z. For one thread. */
@Internal
public final class DeviationGauge {
    /** With the flattener's own share, the chords of a programmed curve err by 1/256 of the tolerance. */
    private static final int FINER_THAN_TOLERANCE = 8;

    /** The chords to each side of the best so far that are tried as well. */
    private static final int CHORDS_AROUND = 4;

    private final Polyline programmed;

    /** By chord, rising. */
    private final int[] sourceIndexes;

    private int chord;
    private double squareMm;

    public DeviationGauge(Toolpath toolpath, double toleranceMm, Work work) {
        Run whole = new Run(0, toolpath.blocks().size(), toleranceMm / FINER_THAN_TOLERANCE);
        programmed = Flattener.flatten(toolpath, whole, 1, work);
        sourceIndexes = IntStream.range(0, programmed.pieceCount())
                .map(piece -> toolpath.sourceIndex(programmed.block(piece)))
                .toArray();
    }

    /**
     * The distance to the nearest point around a source block. Other passes of the path do not count, however near.
     *
     * @param boundMm the proven bound; a distance past it means that the search has lost its way in a long block
     */
    public double distanceMm(double[] point, int sourceIndex, double boundMm) {
        int first = firstChordOf(sourceIndex);
        int end = Math.min(sourceIndexes.length, Math.max(first + 1, firstChordOf(sourceIndex + 1)));
        chord = Math.min(end - 1, Math.max(first, chord));
        squareMm = squareTo(chord, point);
        int from = Math.max(0, first - CHORDS_AROUND);
        int to = Math.min(sourceIndexes.length, end + CHORDS_AROUND);
        for (int start = -1; start != chord; ) {
            start = chord;
            search(Math.max(from, start - CHORDS_AROUND), Math.min(to, start + CHORDS_AROUND + 1), point);
        }
        if (squareMm > boundMm * boundMm) {
            search(from, to, point);
        }
        return Math.sqrt(squareMm);
    }

    /** The chord that was last found nearest. It runs from the vertex of its number to the next. */
    public int chord() {
        return chord;
    }

    /** x, y and z. */
    public double[] vertex(int vertex) {
        return IntStream.range(0, LINEAR_AXES)
                .mapToDouble(axis -> programmed.coordinate(vertex, axis))
                .toArray();
    }

    private int firstChordOf(int sourceIndex) {
        int low = 0;
        for (int high = sourceIndexes.length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (sourceIndexes[middle] < sourceIndex) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private void search(int from, int to, double[] point) {
        for (int other = from; other < to; other++) {
            double square = squareTo(other, point);
            if (square < squareMm) {
                squareMm = square;
                chord = other;
            }
        }
    }

    private double squareTo(int piece, double[] point) {
        double along = 0;
        double chordSquare = 0;
        double square = 0;
        for (int axis = 0; axis < LINEAR_AXES; axis++) {
            double start = programmed.coordinate(piece, axis);
            double step = programmed.coordinate(piece + 1, axis) - start;
            along += step * (point[axis] - start);
            chordSquare += step * step;
        }
        double share = chordSquare > 0 ? Math.max(0, Math.min(1, along / chordSquare)) : 0;
        for (int axis = 0; axis < LINEAR_AXES; axis++) {
            double start = programmed.coordinate(piece, axis);
            double apart = point[axis] - start - share * (programmed.coordinate(piece + 1, axis) - start);
            square += apart * apart;
        }
        return square;
    }
}
