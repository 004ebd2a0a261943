package dev.evenfeed.core.smoothing;

import dev.evenfeed.core.Numbers;
import dev.evenfeed.core.curve.NurbsCurve;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A run as straight pieces over its own length t. Piece i starts at vertex i.
 *
 * <p>Smoothing works on the <i>channels</i>: the axes that move in the run, with degrees scaled to millimetres of
 * tolerance. The other axes keep their value to the last bit.
 */
final class Polyline {
    static final int AXES = 6;
    static final int LINEAR_AXES = 3;

    final double[] places;
    final int channels;
    final double mmPerDegree;

    /** The run and this polyline are within this of each other, both ways and in order. */
    final double slackMm;

    private final double[] points;
    private final int[] blocks;
    private final int[] axes;
    private final int dimension;

    /** {@code points} has six axes to a vertex, and {@code blocks} the toolpath's block for each piece. */
    Polyline(double[] places, double[] points, int[] blocks, int dimension, double mmPerDegree, double slackMm) {
        this.places = places;
        this.points = points;
        this.blocks = blocks;
        this.dimension = dimension;
        this.mmPerDegree = mmPerDegree;
        this.slackMm = slackMm;
        axes = IntStream.range(0, AXES)
                .filter(axis ->
                        IntStream.range(1, places.length).anyMatch(i -> points[AXES * i + axis] != points[axis]))
                .toArray();
        channels = axes.length;
    }

    /** Between two points of six axes, at the given offsets of their arrays. */
    static double distance(double[] from, int fromAt, double[] to, int toAt, double mmPerDegree) {
        double squares = 0;
        for (int axis = 0; axis < AXES; axis++) {
            double apart = (to[toAt + axis] - from[fromAt + axis]) * (axis < LINEAR_AXES ? 1 : mmPerDegree);
            squares += apart * apart;
        }
        return Math.sqrt(squares);
    }

    int pieceCount() {
        return blocks.length;
    }

    int block(int piece) {
        return blocks[piece];
    }

    /** The first piece of a block or a later one; the piece count if there is none. */
    int firstPieceOf(int block) {
        int piece = 0;
        while (piece < blocks.length && blocks[piece] < block) {
            piece++;
        }
        return piece;
    }

    /** A curve's point and first two derivatives in channels, as {@link CubicSpline#state} gives them. */
    double[] state(NurbsCurve curve, double u) {
        double[][] derivatives = curve.derivatives(u, 2);
        double[] state = new double[3 * channels];
        Arrays.setAll(state, i -> {
            int axis = axes[i % channels];
            return axis < curve.dimension() ? derivatives[i / channels][axis] * scale(i % channels) : 0;
        });
        return state;
    }

    double length(int piece) {
        return places[piece + 1] - places[piece];
    }

    /** At a vertex, the piece after it. */
    int pieceAt(double t) {
        return Numbers.floorIndex(places, 0, pieceCount(), t);
    }

    int pieceBefore(double t) {
        return pieceAt(Math.nextDown(t));
    }

    double vertex(int vertex, int channel) {
        return points[AXES * vertex + axes[channel]] * scale(channel);
    }

    double slope(int piece, int channel) {
        return (vertex(piece + 1, channel) - vertex(piece, channel)) / length(piece);
    }

    double value(int piece, double t, int channel) {
        return vertex(piece, channel) + (t - places[piece]) * slope(piece, channel);
    }

    /** The change in the unit tangent at a vertex: 2 for a reversal, and 0 at the ends. */
    double turn(int vertex) {
        double squares = 0;
        for (int channel = 0; vertex > 0 && vertex < pieceCount() && channel < channels; channel++) {
            double change = slope(vertex, channel) - slope(vertex - 1, channel);
            squares += change * change;
        }
        return Math.sqrt(squares);
    }

    /** How much of a piece's length is travel in x, y and z. */
    double linearShare(int piece) {
        return distance(points, AXES * piece, points, AXES * (piece + 1), 0) / length(piece);
    }

    /** One of a vertex's x, y and z. */
    double coordinate(int vertex, int axis) {
        return points[AXES * vertex + axis];
    }

    /** The point at t, in the toolpath's axes. At a vertex it is that very vertex. */
    double[] point(double t) {
        int piece = pieceAt(t);
        int from = t == places[piece + 1] ? piece + 1 : piece;
        double share = (t - places[from]) / length(piece);
        double[] point = new double[dimension];
        Arrays.setAll(
                point,
                axis -> points[AXES * from + axis]
                        + share * (points[AXES * (piece + 1) + axis] - points[AXES * piece + axis]));
        return point;
    }

    /** Points in the toolpath's axes, from points in channels. */
    double[] inAxes(double[] values) {
        int count = values.length / channels;
        double[] result = new double[count * dimension];
        for (int point = 0; point < count; point++) {
            System.arraycopy(points, 0, result, point * dimension, dimension);
            for (int channel = 0; channel < channels; channel++) {
                result[point * dimension + axes[channel]] = values[point * channels + channel] / scale(channel);
            }
        }
        return result;
    }

    /** The part between two places as a curve of degree 1, over the parameter t - {@code from}. */
    NurbsCurve curve(double from, double to) {
        int first = pieceAt(from);
        int count = pieceBefore(to) - first + 2;
        double[] knots = new double[count + 2];
        double[] coordinates = new double[count * dimension];
        for (int point = 1; point + 1 < count; point++) {
            knots[point + 1] = places[first + point] - from;
            System.arraycopy(points, AXES * (first + point), coordinates, point * dimension, dimension);
        }
        Arrays.fill(knots, count, count + 2, to - from);
        System.arraycopy(point(from), 0, coordinates, 0, dimension);
        System.arraycopy(point(to), 0, coordinates, (count - 1) * dimension, dimension);
        return NurbsCurve.of(1, knots, dimension, coordinates, new double[0]);
    }

    private double scale(int channel) {
        return axes[channel] < LINEAR_AXES ? 1 : mmPerDegree;
    }
}
