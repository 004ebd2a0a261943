package dev.evenfeed.formats.dxf;

import static dev.evenfeed.formats.dxf.Drawings.MM;
import static dev.evenfeed.formats.dxf.Drawings.at;
import static dev.evenfeed.formats.dxf.Drawings.blocks;
import static dev.evenfeed.formats.dxf.Drawings.cutLength;
import static dev.evenfeed.formats.dxf.Drawings.cuts;
import static dev.evenfeed.formats.dxf.Drawings.entities;
import static dev.evenfeed.formats.dxf.Drawings.line;
import static dev.evenfeed.formats.dxf.Drawings.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.formats.FormatException;
import dev.evenfeed.formats.LengthUnit;
import dev.evenfeed.formats.ReadOptions;
import dev.evenfeed.formats.Reading;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelSpaceTest {
    private static final String DASH = "0 BLOCK 2 Dash 10 1 20 0" + line(1, 0, 2, 0) + "0 ENDBLK ";

    @Test
    void placesNestedBlocksAndLeavesOthersAlone() {
        Reading reading = read(MM
                + blocks(DASH + "0 BLOCK 2 Outer 0 INSERT 2 DASH 10 0 20 1 41 3 50 90 0 ENDBLK"
                        + " 0 BLOCK 2 Unused 0 LINE 10 bad 0 ENDBLK")
                + entities("0 INSERT 2 Outer 10 10 20 0 42 2 230 -1"));

        assertThat(cuts(reading)).hasSize(1);
        assertThat(cuts(reading).get(0).coordinates())
                .containsExactly(new double[] {-10, 2, 0, -10, 8, 0}, within(0.0));
    }

    @Test
    void theSpacingOfAnArrayTurnsButIsNotScaled() {
        Reading reading = read(MM + blocks(DASH) + entities("0 INSERT 2 Dash 41 2 50 90 70 2 71 2 44 5 45 7"));

        assertThat(cuts(reading))
                .extracting(curve -> Math.round(at(curve, 1)[0]) + " " + Math.round(at(curve, 1)[1]))
                .containsExactly("0 2", "0 7", "-7 2", "-7 7");
    }

    @Test
    void filtersByLayerAndLayerZeroInherits() {
        String drawing = MM
                + blocks("0 BLOCK 2 B" + line(0, 0, 1, 0) + line(0, 1, 2, 1) + "8 Holes 0 ENDBLK")
                + entities("0 INSERT 2 B 8 Cut 0 MLINE 8 Walls");

        assertThat(cutLength(read(drawing, layers("CUT")))).isCloseTo(1, within(1e-9));
        assertThat(cutLength(read(drawing, layers("holes")))).isCloseTo(2, within(1e-9));
        assertThatThrownBy(() -> read(drawing, layers("Cut", "Hole")))
                .hasMessageStartingWith("nothing is on the layer \"Hole\"; the drawing uses \"Cut\", \"Walls\"");
    }

    @Test
    void theFilterLeadsPastAFaultyInsert() {
        Reading reading = read(MM + entities(line(0, 0, 1, 0) + "0 INSERT 8 Frame 2 Missing"), layers("0"));

        assertThat(reading.warnings()).singleElement().asString().contains("1 INSERT on another layer");
    }

    @Test
    void accountsForAllThatIsNotCut() {
        Reading reading = read(MM
                + entities(line(0, 0, 1, 0) + "0 TEXT 0 TEXT 0 HATCH 0 REGION 0 POLYLINE 70 64 0 VERTEX 0 SEQEND"
                        + line(0, 0, 0, 1) + "67 1" + line(0, 0, 0, 2) + "60 1" + line(1, 1, 1, 1)));

        assertThat(cuts(reading)).hasSize(1);
        assertThat(reading.warnings()).hasSize(3);
        assertThat(String.join("\n", reading.warnings()))
                .contains("2 TEXT (from line 26), 1 HATCH (line 30)", "1 REGION (line 32), 1 POLYLINE mesh")
                .contains("1 in paper space", "1 marked invisible", "1 of zero length");
    }

    @Test
    void warnsOfCurvesOnFrozenLayers() {
        Reading reading =
                read(MM + "0 SECTION 2 TABLES 0 LAYER 2 Old 70 1 0 ENDSEC " + entities(line(0, 0, 1, 0) + "8 old"));

        assertThat(reading.warnings()).singleElement().asString().contains("off or frozen", "1 on \"old\"");
    }

    @ParameterizedTest
    @CsvSource({"1, 25.4", "2, 304.8", "5, 10", "6, 1000", "9, 0.0254", "13, 0.001", "21, 304.8006096"})
    void convertsUnits(int code, double mm) {
        Reading reading = read(MM.replace("70 4", "70 " + code) + entities(line(0, 0, 1, 0)));

        assertThat(at(cuts(reading).get(0), 1)[0]).isCloseTo(mm, within(1e-7));
    }

    @Test
    void givenUnitsServeOnlyADrawingWithoutAny() {
        String drawing = entities(line(0, 0, 1, 0));
        ReadOptions inches = ReadOptions.defaults().withUnits(LengthUnit.INCH);

        assertThat(read(drawing).warnings()).singleElement().asString().contains("mm is assumed");
        assertThat(read(drawing, inches).warnings()).isEmpty();
        assertThat(cutLength(read(drawing, inches))).isCloseTo(25.4, within(1e-9));
        assertThat(read(MM + drawing, inches).warnings())
                .singleElement()
                .asString()
                .contains("are not used");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0 LINE 10 0 20 0 11 1                      | line 6: LINE: its end's y (group code 21) is missing
            0 LINE 10 0 20 NaN 11 1 21 1               | line 10: group code 20 needs a finite number
            0 LINE 10 0 20 0 11 1 21 1 10 5            | line 6: LINE: group code 10 has a second, different value
            0 LINE 10 20 0.5 11 1                      | line 9: expected a DXF group code, found "0.5"
            0 LINE 10 0 20 0 11 1e12 21 0              | line 6: LINE: control_points: x =
            0 ARC 10 0 20 0 40 -1 50 0 51 90           | line 6: ARC: its radius is -1
            0 SPLINE 71 3                              | line 6: SPLINE: it has neither control points nor fit points
            0 SPLINE 70 1 11 1 21 1                    | line 6: SPLINE: a spline needs at least two different
            0 SPLINE 71 1 40 0 10 0 20 0 10 1 20 1     | line 6: SPLINE: knots: 1 knots do not match
            0 MLINE                                    | line 6: MLINE: this curve is not supported
            0 VERTEX 10 0 20 0                         | line 6: VERTEX: it belongs to no POLYLINE
            0 INSERT 2 A                               | line 6: INSERT: the block "A" is not defined
            0 INSERT 2 A 0 BLOCK 2 A 70 4              | line 6: INSERT: the block "A" refers to another file
            0 INSERT 2 A 41 0 0 BLOCK 2 A              | line 6: INSERT: the block "A" has a scale of 0
            0 INSERT 2 A 0 BLOCK 2 A 0 INSERT 2 a      | line 14: INSERT: the block "a" contains itself
            0 INSERT 5 1 2 A 0 BLOCK 2 A 0 DICTIONARY 5 2 330 1 0 DICTIONARY 5 3 330 2 0 SPATIAL_FILTER 330 3 | line 6: INSERT: the block "A" is clipped
            0 TEXT                                     | the drawing has no curve to cut; text
            """)
    void refusesWithLineAndCause(String content, String message) {
        assertThatThrownBy(() -> read(entities(content)))
                .isInstanceOf(FormatException.class)
                .hasMessageStartingWith(message);
    }

    @Test
    void limitsDepthEntitiesAndBlocks() {
        StringBuilder nested = new StringBuilder();
        for (int i = 0; i < 40; i++) {
            nested.append(" 0 BLOCK 2 B")
                    .append(i)
                    .append(" 0 INSERT 2 B")
                    .append(i + 1)
                    .append(" 0 ENDBLK");
        }
        String array =
                blocks(DASH) + entities("0 INSERT 2 Dash 44 2 45 2 70 N 71 N").replace(" N", " #");

        assertThatThrownBy(() -> read(blocks(nested.toString()) + entities("0 INSERT 2 B0")))
                .hasMessageContaining("deeper than the limit of 32");
        assertThatThrownBy(() -> read(array.replace("#", "2000000000")))
                .isInstanceOf(LimitExceededException.class)
                .hasMessageContaining("5000000 entities");
        assertThatThrownBy(() ->
                        read(array.replace("#", "100"), ReadOptions.defaults().withLimits(50, 1000)))
                .isInstanceOf(LimitExceededException.class)
                .hasMessageContaining("50 blocks");
    }

    private static ReadOptions layers(String... names) {
        return ReadOptions.defaults().withLayers(List.of(names));
    }
}
