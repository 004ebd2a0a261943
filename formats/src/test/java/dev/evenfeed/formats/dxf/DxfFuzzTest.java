package dev.evenfeed.formats.dxf;

import static dev.evenfeed.formats.dxf.Drawings.blocks;
import static dev.evenfeed.formats.dxf.Drawings.read;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.formats.FormatException;
import dev.evenfeed.formats.ReadOptions;
import java.util.List;

class DxfFuzzTest {
    private static final ReadOptions OPTIONS = ReadOptions.defaults().withLimits(2000, 20_000);

    @FuzzTest(maxDuration = "45s")
    void readsBlocksThatMeetOrRefuses(byte[] content) {
        List<Block> blocks;
        try {
            blocks = read(content, OPTIONS).blocks();
        } catch (FormatException | LimitExceededException refused) {
            assertThat(refused.getMessage()).isNotBlank().doesNotContain("\n");
            return;
        }
        for (int i = 1; i < blocks.size(); i++) {
            assertThat(Curves.start(blocks.get(i).curve())
                            .distanceTo(Curves.end(blocks.get(i - 1).curve())))
                    .isZero();
        }
    }
}
