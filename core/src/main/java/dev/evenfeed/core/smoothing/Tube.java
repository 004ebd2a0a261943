package dev.evenfeed.core.smoothing;

import static dev.evenfeed.core.smoothing.CubicSpline.ORDER;

import dev.evenfeed.core.Doubles;
import java.util.Arrays;

/**
 * What it takes for a spline to stay near a polyline, as conditions on its control points.
 *
 * <p>The two share a parameter, so between a knot and a vertex their difference is one cubic. That lies in the hull of its
 * Bernstein coefficients, and each of those is a <i>probe</i>: a weighted sum of four control points, less a point of the
 * polyline. A spline whose probes are all within the radius is so everywhere.
 */
final class Tube {
    /** The hull is tight on an interval this many times shorter than its span. */
    private static final double INTERVALS_PER_SPAN = 2;

    /** A piece that the spline is likely to bow over by this share of the radius is halved, for the same reason. */
    private static final double BOW_SHARE = 0.1;

    /** So that a product of rounding cannot decide between two counts of intervals. */
    private static final double COUNT_ROUNDING = 1e-6;

    /** Span s has the probes from {@code firstProbes[s]} up to those of the next. The first is at its start. */
    final int[] firstProbes;

    /** For each probe: its four weights, and the length that it stands for. */
    final double[] weights;

    final double[] lengths;

    /** For each probe and channel, in radii. */
    final double[] offsets;

    final double radius;
    private final CubicSpline spline;
    private final double[] targets;
    private final double[] squares;

    Tube(CubicSpline spline, Polyline line, double radius) {
        this.spline = spline;
        this.radius = radius;
        firstProbes = new int[spline.spanCount() + 1];
        Probes probes = new Probes(line);
        int piece = line.pieceAt(spline.breaks[0]);
        for (int span = 0; span < spline.spanCount(); span++) {
            for (double from = spline.breaks[span]; from < spline.breaks[span + 1]; ) {
                double to = Math.min(spline.breaks[span + 1], line.places[piece + 1]);
                probes.addPart(span, piece, from, to);
                piece += to == line.places[piece + 1] ? 1 : 0;
                from = to;
            }
            firstProbes[span + 1] = probes.lengths.size();
        }
        weights = probes.weights.toArray();
        lengths = probes.lengths.toArray();
        targets = probes.targets.toArray();
        offsets = new double[targets.length];
        squares = new double[lengths.length];
    }

    /** Works out {@link #offsets} from the spline's control points. */
    void measure() {
        int channels = spline.channels;
        double[] points = spline.points;
        Arrays.fill(squares, 0);
        for (int span = 0; span < spline.spanCount(); span++) {
            for (int channel = 0; channel < channels; channel++) {
                int at = channels * span + channel;
                double first = points[at];
                double second = points[at + channels] - first;
                double third = points[at + 2 * channels] - first;
                double fourth = points[at + 3 * channels] - first;
                for (int probe = firstProbes[span]; probe < firstProbes[span + 1]; probe++) {
                    int w = ORDER * probe;
                    double step = weights[w + 1] * second + weights[w + 2] * third + weights[w + 3] * fourth;
                    double offset = (first - targets[channels * probe + channel] + step) / radius;
                    offsets[channels * probe + channel] = offset;
                    squares[probe] += offset * offset;
                }
            }
        }
    }

    /** The square of a probe's offset, in radii. */
    double square(int probe) {
        return squares[probe];
    }

    /** The largest offset on a span, both its ends included, in radii. */
    double worst(int span) {
        double worst = 0;
        for (int probe = firstProbes[span]; probe <= Math.min(firstProbes[span + 1], lengths.length - 1); probe++) {
            worst = Math.max(worst, square(probe));
        }
        return Math.sqrt(worst);
    }

    /** The probes while they are collected. */
    private final class Probes {
        final Doubles weights = new Doubles();
        final Doubles lengths = new Doubles();
        final Doubles targets = new Doubles();
        private final Polyline line;
        private final double[] value = new double[ORDER];
        private final double[] slope = new double[ORDER];
        private double lastWidth;

        Probes(Polyline line) {
            this.line = line;
        }

        /** Where two intervals of one piece and span meet, the coefficient is a mean of its neighbours and needs no probe. */
        void addPart(int span, int piece, double from, double to) {
            double bow = Math.min(line.turn(piece), line.turn(piece + 1)) * line.length(piece) / 8;
            double longest = Math.min(
                    spline.width(span) / INTERVALS_PER_SPAN, line.length(piece) / (bow > BOW_SHARE * radius ? 2 : 1));
            int count = (int) Math.max(1, Math.ceil((to - from) / longest - COUNT_ROUNDING));
            double width = (to - from) / count;
            add(span, piece, from, 0, (lastWidth + width) / 8);
            for (int interval = 0; interval < count; interval++) {
                add(span, piece, from + interval * width, width / 3, width * 3 / 8);
                add(span, piece, from + (interval + 1) * width, -width / 3, width * 3 / 8);
            }
            lastWidth = width;
        }

        private void add(int span, int piece, double t, double along, double length) {
            spline.weigh(span, t, 0, value);
            spline.weigh(span, t, 1, slope);
            for (int i = 0; i < ORDER; i++) {
                weights.add(value[i] + along * slope[i]);
            }
            for (int channel = 0; channel < line.channels; channel++) {
                targets.add(line.value(piece, t + along, channel));
            }
            lengths.add(length);
        }
    }
}
