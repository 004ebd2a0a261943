package dev.evenfeed.formats.nc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Note;
import dev.evenfeed.core.events.NoteMark;
import dev.evenfeed.formats.FormatException;
import dev.evenfeed.formats.ReadOptions;
import dev.evenfeed.formats.Reading;
import dev.evenfeed.formats.Setup;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@link AgreementWithLinuxCncTest} cannot see: other controls' spellings, feeds, notes, and no setup. */
class ShopWordsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '>', textBlock = """
        G0 X0 > G0 -300 -20 -5
        G53 Z-9 > G0 -10 -20 -9
        G0 G53 Z-9|G0 G91 G28 Z0 M6|G30 P2 X0 > G0 -10 -20 -9|G0 -10 -20 -5|G0 -400 -20 -5
        G154 P7 G0 X1|G54 P7 Y1|G59 P2 Z1 > G0 -49 -20 -5|G0 -49 -59 -5|G0 -49 -59 -339
        G44 H1 G0 Z0|H2 Z0|H0 Z0 > G0 -10 -20 -430|G0 -10 -20 -462.5|G0 -10 -20 -350
        G10 L2 P3 X5|G56 G0 X1 > G0 6 -20 -5
        G57 G91 G0 X1 > G0 -9 -20 -5
        'G0 X[#501-#5221] Z-#<Depth>' > G0 7 -20 -352
        G0 X0 Y0|G41 D0 G1 X1|G18 Y1 > G0 -300 -200 -5|G1 -299 -200 -5|G1 -299 -199 -5
        """)
    void aSetupGivesMachineCoordinates(String program, String moves) {
        assertThat(Programs.moves(Programs.readWithSetup(program))).isEqualTo(moves);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '>', textBlock = """
        G91 G28 Z0|G90 G0 X1|Z5|G1 Z-1|G0 Z9 > G0 0 0 9|G0 1 0 9|G0 1 0 5|G1 1 0 -1|G0 1 0 9
        G0 Z5|G1 Z-1|G28 X7 Z2|G0 Y3 > G0 0 0 5|G1 0 0 -1|G0 7 0 2|G0 7 0 5|G0 7 3 5
        G0 Z5|G1 Z-1|G53 X-90|G30 > G0 0 0 5|G1 0 0 -1|G0 0 0 5
        G1 X5|G28|G0 X9 > G1 5 0 0|G0 9 0 0
        G10 L2 P2 X50|G55 G0 X1 > G0 1 0 0
        G0 Z5|G0 G91 G99 G81 X2 Z-3 R-4 K2 > G0 0 0 5|G0 2 0 5|G0 2 0 1|G1 2 0 -2|G0 2 0 1|G0 4 0 1|G1 4 0 -2|G0 4 0 1
        G0 Z5|G98 G82 Z-1 R5 L0|X2|G80|Z9 > G0 0 0 5|G0 2 0 5|G1 2 0 -1|G0 2 0 5|G0 2 0 9
        G70 G0 X1|G71 Y1 > G0 25.4 0 0|G0 25.4 1 0
        G41.1 D2 G1 X10|Y10|G40 X0 > G1 9 1 0|G1 9 10 0|G1 0 10 0
        """)
    void withoutASetupTheProgramKeepsItsCoordinates(String program, String moves) {
        assertThat(Programs.moves(Programs.read(program))).isEqualTo(moves);
    }

    @Test
    void aStartGoesBeforeTheHome() {
        ReadOptions options = ReadOptions.defaults().withSetup(Programs.SETUP).withStart(1, 2, 3);
        assertThat(Programs.moves(Programs.read("G28", options))).isEqualTo("G0 -10 -20 -5");
    }

    @Test
    void aHomeWithoutASetupIsHandedOverBeforeTheToolChange() {
        Reading reading = Programs.read("G0 Z5|G1 Z-1|G91 G28 Z0 M6|G90 G0 X4|G53 G0 Y-2.");
        Block next = Programs.last(reading);
        assertThat(next.notes())
                .containsExactly(
                        new Note(3, "G91 G28 Z0 (HANDOVER)", false),
                        new Note(3, "M6", false),
                        new Note(5, "G21 G90 G53 G0 Y-2. (HANDOVER)", true));
        assertThat(NoteMark.of(next.notes().get(0))).contains(NoteMark.HANDOVER);
        assertThat(NoteMark.of(next.notes().get(1))).isEmpty();
        assertThat(next.pauseBeforeS()).hasValue(0);
        assertThat(next.pauseAfterS()).hasValue(0);
        assertThat(reading.warnings()).singleElement().asString().contains("--setup", "does not contain");
    }

    @Test
    void eachTappedHoleIsHandedOverOnItsRPlane() {
        Reading reading = Programs.readWithSetup("G0 X0 Y0 Z9|G95 M29 S200|G91 G98 G84 X5 Z-8 R-7 F1.25 L2|G80");
        assertThat(Programs.moves(reading))
                .isEqualTo("G0 -300 -200 -341|G0 -295 -200 -341|G0 -295 -200 -348|G0 -295 -200 -341"
                        + "|G0 -290 -200 -341|G0 -290 -200 -348|G0 -290 -200 -341");
        Block retract = Programs.last(reading);
        assertThat(retract.notes())
                .startsWith(new Note(3, "G17 G21 G90 G95 G99 M29 G84 X10. Y0. Z-6. R2. F1.25 (HANDOVER)", false));
        assertThat(retract.pauseBeforeS()).hasValue(0);
        assertThat(reading.warnings()).singleElement().asString().contains("does not contain the tapping");
        assertThat(Programs.last(Programs.read("G0 Z2|G33.1 Z-7 K0.8")).notes())
                .containsExactly(new Note(2, "G21 G90 G33.1 Z-7. K0.8 (HANDOVER)", true));
    }

    @Test
    void aCyclesWordsGoBeforeAndAfterAllOfIt() {
        List<Block> blocks =
                Programs.read("G0 Z1|G82 X1 Z-1 R1 P0.5 M8 M0|G0 X9").blocks();
        assertThat(blocks.get(1).notes()).containsExactly(new Note(2, "M8", false));
        assertThat(blocks.get(3).pauseBeforeS()).hasValue(0.5);
        assertThat(blocks.get(4).notes()).containsExactly(new Note(2, "M0", false));
    }

    @Test
    void notesStopsAndFeedsStayWithTheirCompensatedMoves() {
        List<Block> blocks =
                Programs.read("G42.1 D2 G1 X10 F60|M8|Y10 F120 M0|G40 X20").blocks();
        assertThat(blocks).map(block -> block.sourceLine().getAsInt()).containsExactly(1, 3, 3, 4);
        assertThat(blocks).map(block -> block.feedMmPerS().getAsDouble()).containsExactly(1.0, 2.0, 2.0, 2.0);
        assertThat(blocks).map(block -> block.pauseAfterS().isPresent()).containsExactly(false, false, true, false);
        assertThat(blocks)
                .map(block -> block.notes().stream().map(Note::words).toList())
                .containsExactly(List.of("G42.1 D2 (APPLIED)"), List.of("M8"), List.of("M0"), List.of("G40"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '>', textBlock = """
        G93 G1 X3 Y4 A90 F120 > 10
        G20 G93 G1 A90 F2 > 3
        G93 G2 X2 I1 F60 > 3.14159265359
        G95 G20 G1 X1 F0.01 S600 > 2.54
        G95 G1 X1 F0.1 S600|S1200 X2 > 2
        G93 G1 X1 F2|G94 X2 F60 > 1
        G1 X1 F99999999 > 100000
        """)
    void feedsBecomeSpeeds(String program, double perSecond) {
        assertThat(Programs.last(Programs.read(program)).feedMmPerS().getAsDouble())
                .isCloseTo(perSecond, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '>', textBlock = """
        G0 X1|G55 X1 > line 2: G10 and a second work offset count as zero
        G10 L20 P1 X3|G0 X1 > line 1: G10 and a second work offset count as zero
        G0 Z5|G81 Z-1 R1 > line 2: with no G98 or G99
        G0 Z5|G98 G81 Z-1 R1|G91 X1 > line 3: G90 or G91 has changed
        G0 Z5|G28 Z0 > line 2: under G90 the tool goes down
        G28 X0|G91 G0 X5 > line 2: this line counts from the end of a G28
        G2 X2 I1 M62 P2 > line 1: the P of an M code also counts the turns
        """)
    void whatControlsReadOtherwiseIsSaidOnce(String program, String warning) {
        assertThat(Programs.read(program).warnings())
                .filteredOn(said -> said.startsWith(warning))
                .hasSize(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '>', textBlock = """
        G1 Z-3|X5|G28 > 3 > none above its cuts
        G1 X1|G41 D1 X9 > 2 > A radius of 0 suits wear compensation
        G91 G53 Z0 > 1 > write G90 G53
        G28.1 Z3 > 1 > search for a switch
        G10 L2 P1 R30 > 1 > rotates
        G81 X1 Z-1 > 1 > R is missing
        G81 Z1 R0 > 1 > below the bottom
        G83 Z-1 R1 Q0 > 1 > depth of a peck
        G83 Z-1 R1 Q0.000000001 > 1 > pecks
        G81 Z1 R1 L2000000000 > 1 > check the repeats
        G73 Z-1 R1 Q1 K2 > 1 > write L for repeats
        G83 Z-9 R1 I3 J1 K1 > 1 > even pecks
        G81 Z-1 R1|G18 X1 > 2 > write G80
        G81 G1 Z-1 R1 > 1 > cannot stand on one line
        G84 Z-1 R1 > 1 > add an F
        G93 G81 Z-1 R1 F1 > 1 > write G94
        G93 G1 X1 F1|X2 > 2 > F on its own line
        G93 G1 X1 F1|G94 X2 > 2 > add an F
        G95 G1 X1 F1 > 1 > spindle's speed
        G96 S100 G95 G1 X1 F1 > 1 > spindle's speed
        G71 P10 Q20 U0.5 W0.1 > 1 > lathe
        G1 X1 R2 M8 > 1 > R2 is not supported
        """)
    void refusalsWithoutASetup(String program, int line, String cause) {
        assertThatThrownBy(() -> Programs.read(program))
                .isInstanceOf(FormatException.class)
                .hasMessageStartingWith("line " + line + ": ")
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '>', textBlock = """
        G0 X1|G56|X2 > 2 > G56 is used and is not in the setup
        G10 L2 P3 X5|G56 G0 Y1 > 2 > G56 is used and is not in the setup
        G43 H3 > 1 > tool 3 is not in the setup
        T9 M6|G41 > 2 > tool 9 is not in the setup
        G43 > 1 > no tool is named
        G30 P3 > 1 > not the second home
        G10 L12 P1 R2 > 1 > other forms
        G10 L20 P7 X0|G54.1 P7 > 2 > on a Fanuc
        G0 X#9 > 1 > under parameters
        G41 D1 G1 X0|G42 X9 > 2 > write G40
        G41 D1 G1 X0|D2 X9 > 2 > write G40
        G41 D1 G1 X0|G28 > 2 > write G40
        G41 D1 G1 X0|G55 > 2 > change of offset
        G41 D1 G1 X0|G18 > 2 > change of plane
        G41 D1 G1 X0|T2 M6 > 2 > tool change
        G41 D1 G1 X0|G81 Z-1 R1 > 2 > write G40
        G41 D1 G1 X0|G5.1 X9 I1 J1 > 2 > spline
        G41 D1 G1 X0|G40 G2 X10 I5 > 2 > must be straight
        G0 X0 Y0|G41 D1 G1 X20|G3 X20 Y4 J2 > 3 > gouge
        """)
    void refusalsWithASetup(String program, int line, String cause) {
        assertThatThrownBy(() -> Programs.readWithSetup(program))
                .isInstanceOf(FormatException.class)
                .hasMessageStartingWith("line " + line + ": ")
                .hasMessageContaining(cause);
    }

    @Test
    void aHomeThatIsNotListedIsRefusedWhereItIsUsed() {
        ReadOptions options = ReadOptions.defaults().withSetup(Setup.builder().build());
        assertThatThrownBy(() -> Programs.read("G21|G30", options)).hasMessageContainingAll("line 2", "second_home");
        assertThat(Programs.read("G21 G53 X1", options).warnings())
                .singleElement()
                .asString()
                .contains("no home");
    }
}
