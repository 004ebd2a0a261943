package dev.evenfeed.formats.dxf;

import static dev.evenfeed.formats.dxf.Drawings.MM;
import static dev.evenfeed.formats.dxf.Drawings.at;
import static dev.evenfeed.formats.dxf.Drawings.blocks;
import static dev.evenfeed.formats.dxf.Drawings.cuts;
import static dev.evenfeed.formats.dxf.Drawings.entities;
import static dev.evenfeed.formats.dxf.Drawings.line;
import static dev.evenfeed.formats.dxf.Drawings.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.formats.ReadOptions;
import dev.evenfeed.formats.Reading;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChainingTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void chainsShuffledReversedAndRoundedSidesIntoClosedContours(int seed) {
        Random random = new Random(seed);
        List<String> sides = new ArrayList<>();
        for (int square = 0; square < 20; square++) {
            int[][] corners = {{3 * square, 0}, {3 * square + 1, 0}, {3 * square + 1, 1}, {3 * square, 1}};
            for (int side = 0; side < 4; side++) {
                int flip = random.nextInt(2);
                int[] from = corners[(side + flip) % 4];
                int[] to = corners[(side + 1 - flip) % 4];
                sides.add(line(from[0] + random.nextDouble(4e-4), from[1], to[0], to[1] - random.nextDouble(4e-4)));
            }
        }
        Collections.shuffle(sides, random);

        List<Block> blocks = read(MM + entities(String.join("", sides))).blocks();

        assertThat(Toolpath.of(blocks, 0).blocks()).hasSize(99);
        for (int first = 0; first < 99; first += 5) {
            assertThat(blocks.subList(first, first + 4)).noneMatch(Block::rapid);
            assertThat(at(blocks.get(first + 3).curve(), 1))
                    .containsExactly(at(blocks.get(first).curve(), 0), within(1e-12));
        }
    }

    @Test
    void growsBothWaysAndKeepsTheDirectionOfTheFirstCurve() {
        Reading reading = read(MM + entities(line(1, 0, 2, 0) + line(3, 0, 2, 0) + line(1, 0, 0, 0)));

        assertThat(reading.blocks())
                .extracting(block -> at(block.curve(), 1)[0])
                .containsExactly(1.0, 2.0, 3.0);
        assertThat(reading.blocks())
                .extracting(block -> block.sourceLine().getAsInt())
                .containsExactly(36, 16, 26);
    }

    @Test
    void aLineGivesWayToAnArc() {
        Reading reading = read(MM + entities(line(1, -1, 1.0005, 0) + "0 ARC 10 0 20 0 40 1 50 0 51 90"));

        assertThat(at(cuts(reading).get(0), 1)).containsExactly(1, 0, 0);
        assertThat(at(cuts(reading).get(1), 0)).containsExactly(1, 0, 0);
    }

    @Test
    void keepsCurvesShorterThanTheGapInOrder() {
        Reading reading = read(MM + entities(line(0, 0, 1, 0) + line(1.0002, 0, 2, 0) + line(1, 0, 1.0002, 0)));

        assertThat(reading.blocks())
                .extracting(block -> at(block.curve(), 1)[0])
                .containsExactly(1.0, 1.0002, 2.0);
    }

    @Test
    void cutsEverySpokeOfAStarOnce() {
        StringBuilder spokes = new StringBuilder();
        for (int i = 0; i < 500; i++) {
            spokes.append(line(0, 0, 100 * Math.cos(i), 100 * Math.sin(i)));
        }

        Reading reading = read(MM + entities(spokes.toString()));

        assertThat(cuts(reading)).hasSize(500);
        assertThat(reading.blocks()).filteredOn(Block::rapid).hasSize(249);
    }

    @Test
    void aWiderGapIsARapidUnlessAllowedAndThenAStraightCut() {
        String drawing = MM + entities(line(0, 0, 1, 0) + line(1.01, 0, 2, 0));

        Reading strict = read(drawing);
        Reading loose = read(drawing, ReadOptions.defaults().withMaxGapMm(0.01));

        assertThat(strict.blocks()).extracting(Block::rapid).containsExactly(false, true, false);
        assertThat(strict.warnings()).singleElement().asString().contains("misses another end by 0.01 mm");
        assertThat(loose.blocks()).extracting(Block::rapid).containsExactly(false, false, false);
        assertThat(loose.warnings()).containsExactly("line 26: a gap of 0.01 mm is bridged by a straight cut");
    }

    @Test
    void cutsADuplicateAndWarns() {
        Reading reading = read(MM + entities(line(0, 0, 1, 0) + line(1, 0, 0, 0)));

        assertThat(cuts(reading)).hasSize(2);
        assertThat(reading.warnings()).containsExactly("line 26: this curve repeats the one on line 16; both are cut");
    }

    @Test
    void startsWithARapidOnlyFromAGivenStart() {
        String drawing = MM + entities(line(1, 0, 2, 0));

        Block first = read(drawing, ReadOptions.defaults().withStart(0, 0, 5))
                .blocks()
                .get(0);

        assertThat(first.rapid()).isTrue();
        assertThat(first.curve().coordinates()).containsExactly(0, 0, 5, 1, 0, 0);
        assertThat(read(drawing).blocks()).hasSize(1);
    }
}
