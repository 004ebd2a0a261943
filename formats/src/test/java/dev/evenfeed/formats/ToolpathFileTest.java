package dev.evenfeed.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.NurbsCurve;
import dev.evenfeed.formats.FitJsonWriter.BlockFit;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ToolpathFileTest {
    private static final String LINEAR = "\"degree\": 1, \"knots\": [0, 0, 1, 1]";
    private static final String LINE = LINEAR + ", \"control_points\": [[0, 0], [3, 4]]";

    @Test
    void readsACurveWithKeysInAnyOrderCommentsAndTrailingCommas() {
        ToolpathFile file = read("""
                // a line
                {"weights": null, "control_points": [[0, 0], [3, 4],], "knots": [0, 0, 2, 2], "degree": 1.0, "name": "l"}
                """);

        NurbsCurve curve = file.blocks().get(0).curve();
        assertThat(curve.degree()).isEqualTo(1);
        assertThat(curve.knots()).containsExactly(0, 0, 2, 2);
        assertThat(curve.coordinates()).containsExactly(0, 0, 0, 3, 4, 0);
        assertThat(curve.weights()).containsExactly(1, 1);
        assertThat(file.warnings()).isEmpty();
    }

    @Test
    void readsANameInShiftJisWhoseSecondByteIsABackslash() {
        byte[] content = ("{\"name\": \"表面\", " + LINE + "}").getBytes(Charset.forName("Shift_JIS"));

        assertThat(ToolpathFile.read(content).blocks().get(0).curve().coordinates())
                .containsExactly(0, 0, 0, 3, 4, 0);
    }

    @Test
    void dividesHomogeneousPointsByTheirWeights() {
        ToolpathFile file = read("{LINE, \"weights\": [1, 2], \"homogeneous\": true}");

        assertThat(file.blocks().get(0).curve().coordinates()).containsExactly(0, 0, 0, 1.5, 2, 0);
    }

    @Test
    void warnsThatAFourthCoordinateIsNoWeight() {
        ToolpathFile file = read("{LINEAR, \"control_points\": [[0, 0, 0, 1], [3, 4, 0, 2]]}");

        assertThat(file.blocks().get(0).curve().coordinates()).containsExactly(0, 0, 0, 1, 0, 0, 3, 4, 0, 2, 0, 0);
        assertThat(file.warnings()).singleElement().asString().contains("A axis");
    }

    @Test
    void readsFeedsRapidsAndTheirLines() {
        ToolpathFile file = read(
                "{\"blocks\": [~{\"curve\": {LINE}, \"rapid\": true},~~{\"feed_mm_per_s\": 5, \"curve\": {LINE}}]}");

        assertThat(file.blocks()).extracting(Block::rapid).containsExactly(true, false);
        assertThat(file.blocks().get(1).feedMmPerS()).hasValue(5);
        assertThat(file.line(1)).isEqualTo(4);
    }

    @Test
    void aFitIsOneLineThatReadsBackExactly() throws IOException {
        NurbsCurve curve = NurbsCurve.of(
                1, new double[] {0, 0, 1, 1}, 2, new double[] {0, 0, 0.1 + 0.2, 1e-300}, new double[] {1, 2});
        BlockFit fit = new BlockFit(
                Block.of(curve).withFeedMmPerS(25),
                5,
                List.of(0.0, 5.0),
                List.of(1.0),
                0.5,
                List.of(List.of(0.0, 1.0)));
        ByteArrayOutputStream out = new ByteArrayOutputStream();

        new FitJsonWriter(out).writeFit("a\"\n.json", 5, 0.25, List.of("w"), List.of(fit));

        assertThat(out.toString(UTF_8)).isEqualTo("""
                        {"source":"a\\"\\n.json","length_mm":5.0,"fit_seconds":0.25,"warnings":["w"],"blocks":[{\
                        "curve":{"degree":1,"knots":[0.0,0.0,1.0,1.0],\
                        "control_points":[[0.0,0.0,0.0],[0.30000000000000004,1.0E-300,0.0]],"weights":[1.0,2.0]},\
                        "length_mm":5.0,"rapid":false,"feed_mm_per_s":25.0,\
                        "map":{"knots":[0.0,5.0],"coefficients":[1.0]},"fluctuation_bound":0.5,"stalls":[[0.0,1.0]]}]}
                        """);
        Block block = ToolpathFile.read(out.toByteArray()).blocks().get(0);
        assertThat(block.curve()).isEqualTo(curve);
        assertThat(block.feedMmPerS()).hasValue(25);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {LINE,~"weigths": [1, 2]}                          | line 2: weigths: unknown key
            {LINE,~"degree": 1}                                | line 2: degree: this key is given twice
            {LINE,~"weights": [1, NaN]}                        | line 2: weights[1]: expected a finite number, found NaN
            {LINE, "weights": [1, 1e999]}                      | line 1: weights[1]: expected a finite number
            {LINE, "weights": [1, "2"]}                        | line 1: weights[1]: expected a number, found the text "2"
            {LINE,~"weights": [1, 0]~}                         | line 2: weights[1]:
            {LINE, "homogeneous": true}                        | line 1: homogeneous: homogeneous points need "weights"
            {"degree": 1.5}                                    | line 1: degree: expected a small whole number, found 1.5
            {LINEAR}                                           | line 1: the curve has no "control_points"
            {LINEAR, "control_points": []}                     | line 1: control_points: the list is empty
            {LINEAR, "control_points": [0, 0]}                 | line 1: control_points[0]: expected a list
            {LINEAR, "control_points": [[0]]}                  | line 1: control_points[0]: a point has 2 to 6
            {LINEAR, "control_points": [[0, 0, 1], [3, 4]]}    | line 1: control_points[1]: 2 coordinates, but
            {"blocks": []}                                     | line 1: blocks: the list is empty
            {"blocks": [{}]}                                   | line 1: blocks[0]: the block has no "curve"
            {"blocks": [{"curve": {LINE}, "feed": 5}]}         | line 1: blocks[0].feed: unknown key
            {"blocks": [{"curve": {LINE}, "feed_mm_per_s": 0}]} | line 1: blocks[0].feed_mm_per_s:
            {"blocks": [{"curve": {LINE, "weights": [1]}}]}    | line 1: blocks[0].curve.weights:
            {"blocks": [{"curve": {LINE}}], LINE}              | line 1: the file has both
            {"source": "a", "error": "b"}                      | line 1: error: this is the record of a failed fit
            {LINE}~{LINE}                                      | line 2: a second JSON value
            {LINEAR,~"control_points": [[0, 0                  | line 2: not valid JSON: the file ends
            {LINEAR~"name": "a"}                               | line 2: not valid JSON: Unexpected character
            [{LINE}]                                           | line 1: expected an object
            // nothing                                         | line 1: expected an object
            Dear all                                           | the format is not recognised
            """)
    void refusesWithPlaceAndCause(String text, String message) {
        assertThatThrownBy(() -> read(text)).isInstanceOf(FormatException.class).hasMessageStartingWith(message);
    }

    @Test
    void refusesEndlessNesting() {
        assertThatThrownBy(() -> read("{\"name\": " + "[".repeat(100_000)))
                .isInstanceOf(FormatException.class)
                .hasMessageContaining("nesting depth");
    }

    private static ToolpathFile read(String text) {
        String json = text.replace("LINEAR", LINEAR).replace("LINE", LINE).replace('~', '\n');
        return ToolpathFile.read(json.getBytes(UTF_8));
    }
}
