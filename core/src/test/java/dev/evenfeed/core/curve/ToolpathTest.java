package dev.evenfeed.core.curve;

import static dev.evenfeed.core.Shapes.UNWEIGHTED;
import static dev.evenfeed.core.Shapes.line;
import static dev.evenfeed.core.Shapes.path;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evenfeed.core.Shapes;
import java.util.List;
import org.junit.jupiter.api.Test;

class ToolpathTest {
    @Test
    void dropsAnEmptyBlockWithAWarning() {
        Toolpath path = path(line(0, 0, 1, 0), line(1, 0, 1, 0), line(1, 0, 1, 1));
        assertThat(path.blocks()).hasSize(2);
        assertThat(path.sourceIndex(1)).isEqualTo(2);
        assertThat(path.warnings()).containsExactly("block 1 has zero length and was dropped");
    }

    @Test
    void theNotesAndPausesOfDroppedBlocksGoToTheirNeighbours() {
        Toolpath path = Toolpath.of(List.of(
                Block.of(line(0, 0, 0, 0))
                        .withNotes(List.of(new Note(1, "M3", true)))
                        .withPauseAfterS(2),
                Block.of(line(0, 0, 1, 0))
                        .withNotes(List.of(new Note(2, "M8", false)))
                        .withPauseBeforeS(1),
                Block.of(line(1, 0, 1, 0))
                        .withNotes(List.of(new Note(3, "M5", false)))
                        .withSourceLine(3)));
        assertThat(path.blocks().get(0).notes())
                .containsExactly(new Note(1, "M3", false), new Note(2, "M8", false, 2), new Note(3, "M5", true));
        assertThat(path.blocks().get(0).pauseBeforeS()).hasValue(3);
        assertThat(path.warnings()).endsWith("block 2 on line 3 has zero length and was dropped");
    }

    @Test
    void refusesAPathThatDoesNotMove() {
        assertThatThrownBy(() -> path(line(1, 1, 1, 1))).hasMessageStartingWith("blocks: the toolpath has zero length");
    }

    @Test
    void refusesGapsAboveTheLimit() {
        List<Block> blocks = List.of(Block.of(line(0, 0, 1, 0)), Block.of(line(1.002, 0, 2, 0)));
        assertThatThrownBy(() -> Toolpath.of(blocks))
                .hasMessageStartingWith("blocks[1].curve: there is a gap of 0.002 mm between");
        assertThat(Toolpath.of(blocks, 0.002).blocks()).hasSize(2);

        NurbsCurve broken = NurbsCurve.of(
                1, new double[] {0, 0, 1, 1, 2, 2}, 2, new double[] {0, 0, 1, 0, 1, 0.5, 2, 0}, UNWEIGHTED);
        assertThatThrownBy(() -> path(broken)).hasMessageContaining("a gap of 0.5 mm inside the curve at u = 1");
    }

    @Test
    void smallGapsAroundAnEmptyBlockDoNotAddUp() {
        assertThatThrownBy(() -> path(line(0, 0, 1, 0), line(1.0008, 0, 1.0008, 0), line(1.0016, 0, 2, 0)))
                .hasMessageContaining("a gap of 0.0016 mm");
    }

    @Test
    void refusesARotaryMoveHiddenInALinearBlock() {
        NurbsCurve curve = NurbsCurve.of(
                1, Shapes.evenKnots(1, 3), 4, new double[] {0, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 90}, UNWEIGHTED);
        assertThatThrownBy(() -> path(curve)).hasMessageContaining("from u = 0.5 to 1 only the rotary axes move");
    }
}
