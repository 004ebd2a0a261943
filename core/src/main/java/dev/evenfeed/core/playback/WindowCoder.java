package dev.evenfeed.core.playback;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The window of one kind of polynomial through a segment of version 2, for writing or for reading. */
final class WindowCoder {
    private final int kind;
    private final int width;
    private final NumberColumn knots = new NumberColumn();
    private final NumberColumn[] points;
    private @Nullable SplineWindow window;

    WindowCoder(int kind) {
        this.kind = kind;
        width = SplineWindow.width(kind);
        points = new NumberColumn[width];
        Arrays.setAll(points, column -> new NumberColumn());
    }

    int moveTo(SplineWindow next) {
        return window == null ? next.knots.length : next.moveFrom(window, kind);
    }

    void write(ByteBuffer out, SplineWindow next, int move) {
        for (int i = next.knots.length - move; i < next.knots.length; i++) {
            knots.write(out, next.knots[i]);
        }
        for (int i = Math.max(0, next.points.length - move * width); i < next.points.length; i++) {
            points[i % width].write(out, next.points[i]);
        }
        window = next;
    }

    SplineWindow read(ByteBuffer in, int move, double blockStartMm) {
        double[] newKnots = new double[SplineWindow.knotCount(kind)];
        double[] newPoints = new double[SplineWindow.pointCount(kind) * width];
        if (move > newKnots.length || (window == null && move < newKnots.length)) {
            throw new CorruptSegmentException("it moves a window by " + move);
        }
        int keptNumbers = Math.max(0, newPoints.length - move * width);
        if (window != null) {
            System.arraycopy(window.knots, move, newKnots, 0, newKnots.length - move);
            System.arraycopy(window.points, newPoints.length - keptNumbers, newPoints, 0, keptNumbers);
        }
        for (int i = newKnots.length - move; i < newKnots.length; i++) {
            newKnots[i] = knots.read(in);
        }
        for (int i = keptNumbers; i < newPoints.length; i++) {
            newPoints[i] = points[i % width].read(in);
        }
        window = new SplineWindow(newKnots, newPoints, blockStartMm);
        if (!window.hasOrderedKnots()) {
            throw new CorruptSegmentException("its knots are out of order");
        }
        return window;
    }
}
