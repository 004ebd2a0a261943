package dev.evenfeed.formats.dxf;

import static dev.evenfeed.formats.dxf.Drawings.MM;
import static dev.evenfeed.formats.dxf.Drawings.at;
import static dev.evenfeed.formats.dxf.Drawings.cutLength;
import static dev.evenfeed.formats.dxf.Drawings.cuts;
import static dev.evenfeed.formats.dxf.Drawings.entities;
import static dev.evenfeed.formats.dxf.Drawings.read;
import static dev.evenfeed.formats.dxf.Drawings.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.formats.Reading;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ShapesTest {
    private static final String SQUARE = " 10 0 20 0 10 6 20 0 10 6 20 6 10 0 20 6";

    /** Lengths are a + b pi. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            LINE 10 1 20 1 30 1 11 2 21 3 31 3                             | 3  | 0   | 1 1 1  | 2 3 3
            CIRCLE 10 1 20 2 40 -3                                         | 0  | 6   | 4 2 0  | 4 2 0
            ARC 10 0 20 0 40 2 50 270 51 180                               | 0  | 3   | 0 -2 0 | -2 0 0
            ARC 10 0 20 0 40 2 50 0 51 360                                 | 0  | 4   | 2 0 0  | 2 0 0
            ARC 10 5 20 0 30 1 40 2 50 0 51 90 230 -1                      | 0  | 1   | -7 0 -1 | -5 2 -1
            ARC 10 0 20 0 30 3 40 2 50 0 51 90 210 1 220 0 230 0           | 0  | 1   | 3 2 0  | 3 0 2
            ELLIPSE 10 0 20 0 11 0 21 2 40 1 41 0 42 6.2832                | 0  | 4   | 0 2 0  | 0 2 0
            ELLIPSE 10 5 20 0 11 2 21 0 40 1 42 1.5707963267949 230 -1     | 0  | 1   | 7 0 0  | 5 -2 0
            LWPOLYLINE 70 1 38 2 10 0 20 0 10 5 20 0 42 1 10 5 20 2 10 0 20 2 42 1 | 10 | 2 | 0 0 2 | 0 0 2
            LWPOLYLINE 10 2 20 0 42 -0.41421356237309503 10 0 20 2         | 0  | 1   | 2 0 0  | 0 2 0
            LWPOLYLINE 10 0 20 0 42 1e-9 10 9 20 0                         | 9  | 0   | 0 0 0  | 9 0 0
            POLYLINE 30 4 0 VERTEX 10 0 20 0 42 1 0 VERTEX 10 2 20 0 0 SEQEND | 0 | 1 | 0 0 4  | 2 0 4
            POLYLINE 70 9 0 VERTEX 10 0 20 0 0 VERTEX 10 0 20 3 30 4 0 SEQEND | 10 | 0 | 0 0 0 | 0 0 0
            POLYLINE 70 4 0 VERTEX 10 9 20 9 70 16 0 VERTEX 10 0 20 0 70 8 0 VERTEX 10 1 20 0 70 8 | 1 | 0 | 0 0 0 | 1 0 0
            SPLINE 40 0 40 0 40 0 40 1 40 1 40 1 10 2 20 0 41 1 10 2 20 2 41 1 10 0 20 2 41 2 | 0 | 1 | 2 0 0 | 0 2 0
            SPLINE 71 2 40 0 40 1 40 2 40 3 40 4 40 5 10 0 20 0 10 2 20 0 10 8 20 0 | 4 | 0 | 1 0 0 | 5 0 0
            SPLINE 71 1 40 0 40 0 40 1 40 1 10 0 10 3 20 0 20 4 11 9 21 9  | 5  | 0   | 0 0 0  | 3 4 0
            SPLINE 11 0 21 0 11 0 21 0 11 3 21 4                           | 5  | 0   | 0 0 0  | 3 4 0
            HELIX 71 1 40 0 40 0 40 1 40 1 10 0 20 0 10 3 20 4 100 AcDbHelix 10 7 20 7 40 9 | 5 | 0 | 0 0 0 | 3 4 0
            """)
    void readsEachEntity(String entity, double plain, double pis, String start, String end) {
        Reading reading = read(MM + entities("0 " + entity));
        List<NurbsCurve> cuts = cuts(reading);

        assertThat(cutLength(reading)).isCloseTo(plain + pis * Math.PI, within(1e-5));
        assertThat(at(cuts.get(0), 0)).containsExactly(numbers(start), within(1e-9));
        assertThat(at(cuts.get(cuts.size() - 1), 1)).containsExactly(numbers(end), within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(doubles = {-3, -1, -0.2, 1e-7, 0.3, 0.5, 1, 10})
    void aBulgeIsTheSagittaOverHalfTheChordAndPositiveToTheRight(double bulge) {
        NurbsCurve arc = only("0 LWPOLYLINE 10 -2 20 0 42 " + bulge + " 10 2 20 0");

        assertThat(at(arc, 0.5)).containsExactly(new double[] {0, -2 * bulge, 0}, within(1e-12));
    }

    @Test
    void anEllipseRunsByParameter() {
        NurbsCurve arc = only("0 ELLIPSE 10 0 20 0 11 4 21 0 40 0.5 41 1 42 2");

        assertThat(at(arc, 0.5)).containsExactly(new double[] {4 * Math.cos(1.5), 2 * Math.sin(1.5), 0}, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "40 0 40 1 40 2 40 3 40 4 40 5 40 6 40 7 40 8 40 9 40 10" + SQUARE + " 10 0 20 0 10 6 20 0 10 6 20 6",
                "40 0 40 1 40 2 40 3 40 4" + SQUARE,
                SQUARE
            })
    void readsAPeriodicSplineHoweverItIsStored(String data) {
        NurbsCurve loop = only("0 SPLINE 70 3 71 3 " + data);

        // At a knot, a uniform cubic is (P0 + 4 P1 + P2) / 6.
        assertThat(at(loop, 0)).containsExactly(new double[] {5, 1, 0}, within(1e-12));
        assertThat(at(loop, 0.75)).containsExactly(new double[] {1, 1, 0}, within(1e-12));
        assertThat(at(loop, 1)).containsExactly(new double[] {5, 1, 0}, within(1e-12));
    }

    @Test
    void theClosedFlagDoesNotChangeStoredGeometry() {
        Reading reading = read(MM + entities("0 SPLINE 70 1 71 1 40 0 40 0 40 1 40 2 40 3 40 3" + SQUARE));

        assertThat(cutLength(reading)).isCloseTo(18, within(1e-9));
        assertThat(reading.warnings()).singleElement().asString().contains("its ends do not meet");
    }

    @Test
    void fitPointsGiveTheNaturalCubic() {
        NurbsCurve curve = only("0 SPLINE 71 5 11 0 21 0 11 3 21 4 11 6 21 0");

        // Over the first half, y = 4 (3 t - t^3) / 2.
        assertThat(curve.knots()).containsExactly(0, 0, 0, 0, 0.5, 1, 1, 1, 1);
        assertThat(at(curve, 0.25)).containsExactly(new double[] {1.5, 2.75, 0}, within(1e-12));
    }

    @Test
    void endTangentsAreScaledByTheChords() {
        NurbsCurve curve = only("0 SPLINE 12 0 22 7 13 2 23 0 11 0 21 0 11 3 21 4 11 3 21 6");

        assertThat(curve.derivatives(0, 1)[1]).containsExactly(new double[] {0, 7, 0}, within(1e-12));
        assertThat(curve.derivatives(1, 1)[1]).containsExactly(new double[] {7, 0, 0}, within(1e-12));
        assertThat(curve.point(5.0 / 7)).containsExactly(new double[] {3, 4, 0}, within(1e-12));
    }

    @Test
    void closedFitPointsAreSmoothAtTheSeam() {
        NurbsCurve curve = only("0 SPLINE 70 1 11 0 21 0 11 3 21 0 11 3 21 4");

        assertThat(curve.point(7.0 / 12)).containsExactly(new double[] {3, 4, 0}, within(1e-12));
        for (int order = 0; order <= 2; order++) {
            assertThat(curve.derivatives(1, 2)[order]).containsExactly(curve.derivatives(0, 2)[order], within(1e-9));
        }
    }

    @Test
    void mergesKnotsThatDifferByRounding() {
        NurbsCurve curve = only("0 SPLINE 71 3 42 1e-7 40 0 40 0 40 1e-12 40 0 40 0.5 40 0.50000001 40 0.50000002"
                + " 40 1 40 1 40 1 40 1" + SQUARE + " 10 0 20 7 10 1 20 8 10 2 20 8");

        assertThat(curve.knots()).containsExactly(0, 0, 0, 0, 0.5, 0.5, 0.5, 1, 1, 1, 1);
    }

    @Test
    void keepsANarrowSpanThatMoves() {
        NurbsCurve curve = only("0 SPLINE 71 1 40 0 40 0 40 1e-8 40 1 40 2 40 2" + SQUARE);

        assertThat(curve.knots()).containsExactly(0, 0, 1e-8, 1, 2, 2);
    }

    @Test
    void closesARoundingGapInsideASpline() {
        NurbsCurve curve =
                only("0 SPLINE 71 1 40 0 40 0 40 1 40 1 40 2 40 2 10 0 20 0 10 1 20 0 10 1.0004 20 0 10 1 20 1");

        assertThat(curve.point(1)).containsExactly(1, 0, 0);
    }

    private static NurbsCurve only(String entity) {
        List<NurbsCurve> cuts = cuts(read(MM + entities(entity)));
        assertThat(cuts).hasSize(1);
        return cuts.get(0);
    }

    private static double[] numbers(String text) {
        return Arrays.stream(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
    }
}
