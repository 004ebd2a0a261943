package dev.evenfeed.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.NurbsCurve;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OtherProgramsJsonTest {
    private static final String QUARTER = """
            {"type": "spline", "rational": false, "dimension": 2, "degree": 2, "knotvector": [0, 0, 0, 1, 1, 1],
             "control_points": {"points": [[5, 0], [5, 5], [0, 5]], "weights": [1, 1, 2]},
             "delta": 0.01, "name": "arc", "id": 0, "reversed": false}""";

    @Test
    void readsGeomdlWithItsWeightsWhateverRationalSays() {
        NurbsCurve arc = read(shape(QUARTER)).get(0).curve();

        assertThat(arc.point(0.5)).containsExactly(new double[] {3, 4, 0}, within(1e-12));
    }

    @Test
    void joinsGeomdlCurvesExactlyOrByRapids() {
        String next =
                "{\"degree\": 1, \"knotvector\": [0, 1], \"control_points\": {\"points\": [[0, 5.0005], [0, 9]]}}";

        List<Block> blocks = read(shape(QUARTER + "," + next + "," + QUARTER));

        assertThat(blocks).extracting(Block::rapid).containsExactly(false, false, true, false);
        assertThat(blocks.get(1).curve().coordinates()).containsExactly(new double[] {0, 5, 0, 0, 9, 0}, within(1e-12));
        assertThat(blocks.get(2).curve().coordinates()).containsExactly(new double[] {0, 9, 0, 5, 0, 0}, within(1e-12));
    }

    @Test
    void geomdlHasNoUnitsSoTheGivenOnesApply() {
        ReadOptions centimetres = ReadOptions.defaults().withUnits(LengthUnit.CM);

        ToolpathFile file = ToolpathFile.read(shape(QUARTER).getBytes(UTF_8), centimetres, Work.serial());

        assertThat(file.blocks().get(0).curve().point(0.5)).containsExactly(new double[] {30, 40, 0}, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "curve"    | "surface"  | line 1: shape.type: "surface" is not supported
            0, 1, 1, 1 | 2, 1, 1, 1 | line 1: shape.data[0].knotvector[3]: 1 is below
            "weights"  | "weight"   | line 2: shape.data[0].control_points.weight: unknown key
            """)
    void refusesGeomdlWithLineAndCause(String good, String bad, String message) {
        assertThatThrownBy(() -> read(shape(QUARTER).replace(good, bad))).hasMessageStartingWith(message);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"0, 0, 0, 1, 1, 1 | 0 | 0", "0, 1, 2, 3, 4, 5 | 5 | 1"})
    void readsOpenNurbsKnotsClampedOrNot(String knots, double startX, double startY) {
        String file = "{\"degree\": 3, \"knots\": [" + knots + "], \"control_points\": [[0,0], [6,0], [6,6], [0,6]]}";

        NurbsCurve curve = read(file).get(0).curve();

        // A Bezier curve starts at P0, and a uniform cubic at (P0 + 4 P1 + P2) / 6.
        assertThat(curve.point(curve.startParameter()))
                .containsExactly(new double[] {startX, startY, 0}, within(1e-12));
        assertThat(curve.point(curve.endParameter()))
                .containsExactly(new double[] {startX, 6 - startY, 0}, within(1e-12));
    }

    private static String shape(String curves) {
        return "{\"shape\": {\"type\": \"curve\", \"data\": [" + curves + "]}}";
    }

    private static List<Block> read(String text) {
        return ToolpathFile.read(text.getBytes(UTF_8)).blocks();
    }
}
