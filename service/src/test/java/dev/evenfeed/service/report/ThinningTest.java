package dev.evenfeed.service.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ThinningTest {
    @Test
    void keepsSpikesOfOneRowAndBothEnds() {
        Thinning thinning = Thinning.ofExtremes(1_000_000, 100, 2, 1);
        for (int x = 0; x < 1_000_000; x++) {
            thinning.add(new double[] {x, x == 123_456 ? 7 : x == 123_457 ? -9 : Math.sin(x)});
        }

        List<double[]> rows = thinning.rows();
        assertThat(rows).hasSizeLessThanOrEqualTo(202).contains(new double[] {123_456, 7}, new double[] {123_457, -9});
        assertThat(rows.stream().map(row -> row[0])).isSorted().startsWith(0.0).endsWith(999_999.0);
    }

    @Test
    void keepsAllOfAShortSequence() {
        Thinning thinning = Thinning.ofExtremes(5, 5, 2, 1);
        for (int x = 0; x < 5; x++) {
            thinning.add(new double[] {x, 1});
        }

        assertThat(thinning.rows().stream().map(row -> row[0])).containsExactly(0.0, 1.0, 2.0, 3.0, 4.0);
    }
}
