package dev.evenfeed.formats.ncout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Note;
import dev.evenfeed.core.curve.Toolpath;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Notes keep their order with dwells, through reading and writing. */
class DwellOrderTest {
    private static final String PROGRAM =
            "G21 G1 X1. F600\nM3\nG4 P2.\nM8\nG1 X1.\nS5 G4 P0.5\nM7 G1 X2.\nG4 P1.\nM5\n";

    @Test
    void theReaderCountsTheDwellBeforeEachNote() {
        assertThat(Written.read(PROGRAM).blocks().get(1).notes())
                .containsExactly(
                        new Note(2, "M3", false, 0),
                        new Note(4, "M8", false, 2),
                        new Note(6, "S5", false, 2),
                        new Note(7, "M7", false, 2.5),
                        new Note(9, "M5", true, 1));
    }

    @Test
    void theWriterSplitsADwellAtItsNotes() {
        Written written = Written.ofToolpath(PROGRAM);
        assertThat(written.moves())
                .containsPattern("\\|M3\\|G04 X2\\.\\|M8\\|S5\\|G04 X0?\\.5\\|[^|]*X2\\. M7\\|G04 X1\\.\\|M5$");
        written.assertReadsBack();
    }

    @Test
    void aDwellStaysBeforeTheLiftForALaterToolChange() {
        Written written = Written.ofToolpath("G21 G0 Z5.\nG1 Z-1. F600\nG4 P2.\nM5\nT2 M6\nG4 P1.\nG1 X5.\n");
        assertThat(written.moves()).containsPattern("G04 X2\\.\\|M5\\|[^|]*Z5\\.\\|T2 M6\\|G04 X1\\.");
    }

    @Test
    void dwellsOnBothSidesOfAJointReadBackWithTheirNotes() {
        Block first = Written.cut(0, 0, 1, 0)
                .withNotes(List.of(new Note(0, "M3", true, 0.25)))
                .withPauseAfterS(1);
        Block second = Written.cut(1, 0, 2, 0)
                .withNotes(List.of(new Note(0, "M8", false, 1.99996)))
                .withPauseBeforeS(1.99996);
        Toolpath again = Toolpath.of(
                Written.read(Written.of(first, second).program().text()).blocks());
        assertThat(again.interludeAt(1).notes())
                .extracting(Note::words, Note::afterDwellS)
                .containsExactly(tuple("M3", 0.25), tuple("M8", 1 + 1.99996));
    }
}
