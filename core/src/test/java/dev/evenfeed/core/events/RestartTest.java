package dev.evenfeed.core.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evenfeed.core.Shapes;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Note;
import dev.evenfeed.core.curve.Toolpath;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RestartTest {
    @ParameterizedTest
    @CsvSource({
        "M8|T1 M6|S900 M3|G55 G43 H1|T2|S950|M0, T1 M6|T2|G55|G43 H1|S950 M3|M8",
        "T1|M6|S900 M3|M7|T2 M6|M9, T2 M6|S900|M9",
        "M3 M06 T4|M9|M7|M8, T4 M6|M3|M7|M8",
        "G43 H1|H2|G54.1 P7|M3|M5, G54.1 P7|G43 H2|M5",
        "G56 (APPLIED)|G43 H1 (APPLIED)|G49|G41 D1 (APPLIED), G56 (APPLIED)|G49|G41 D1 (APPLIED)",
        "G41 D1 (APPLIED)|G40|G84 Z-1. M29 (HANDOVER)|M61 Q3, M61 Q3",
        "M62 P1|M64 P2|M8 P1 M63|M67 Q5 E0|M68 E0 Q7, M8|M63 P1|M64 P2|M68 E0 Q7",
        "S1 M3|S2 M4 $1|S3 $1|M3 $2|M5 $2, S1 M3|S3 M4 $1|M5 $2"
    })
    void theFirstNotesRestoreWhatStillHolds(String notes, String expected) {
        assertThat(restartAfter(notes).blocks().get(0).notes())
                .extracting(Note::words)
                .containsExactly(expected.split("\\|", -1));
    }

    @Test
    void whatCannotBeRepeatedIsNamed() {
        assertThat(restartAfter("M10|G10 L2 P1 X5. (NOT APPLIED)|M3").warnings())
                .singleElement()
                .asString()
                .contains("M10 (line 1), G10 (line 2);");
    }

    @Test
    void laterNotesKeepTheirDwellsAndBlocksTheirNames() {
        Block second = move(1, 9)
                .withNotes(List.of(new Note(3, "M3", false, 1), new Note(7, "M8", false, 3), new Note(9, "M0", true)))
                .withPauseBeforeS(4);
        Toolpath rest = Restart.from(Toolpath.of(List.of(move(0, 1).withPauseAfterS(8), second)), 5);
        assertThat(rest.blocks().get(0).notes())
                .containsExactly(new Note(3, "M3", false), new Note(7, "M8", false, 2), new Note(9, "M0", true));
        assertThat(rest.pauseAtS(0)).hasValue(3);
        assertThat(rest.name(0)).isEqualTo("block 1 on line 9");
    }

    @Test
    void whatWouldBeAGuessIsRefused() {
        assertThatThrownBy(() -> Restart.from(Shapes.path(Shapes.line(0, 0, 1, 0)), 1))
                .hasMessageStartingWith("from_line: block 0 has no source_line");
        assertThatThrownBy(() -> Restart.from(Toolpath.of(List.of(move(0, 5), move(1, 2))), 3))
                .hasMessageContaining("line 2 comes after that of line 5");
        assertThatThrownBy(() -> restartAfter("M3 $1|M5")).hasMessageContaining("M5 on line 2 stops spindle $1");
    }

    /** Each note follows a move on a line of its own, and the restart is at one more move. */
    private static Toolpath restartAfter(String notes) {
        List<Block> blocks = new ArrayList<>();
        for (String words : notes.split("\\|", -1)) {
            int line = blocks.size() + 1;
            blocks.add(move(line - 1, line).withNotes(List.of(new Note(line, words, true))));
        }
        blocks.add(move(blocks.size(), blocks.size() + 1));
        return Restart.from(Toolpath.of(blocks), blocks.size());
    }

    private static Block move(double fromX, int line) {
        return Block.of(Shapes.line(fromX, 0, fromX + 1, 0)).withSourceLine(line);
    }
}
