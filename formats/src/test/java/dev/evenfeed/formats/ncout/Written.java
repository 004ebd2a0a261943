package dev.evenfeed.formats.ncout;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.core.curve.Toolpath;
import dev.evenfeed.core.fit.FitOptions;
import dev.evenfeed.core.fit.FittedBlock;
import dev.evenfeed.core.fit.FittedToolpath;
import dev.evenfeed.core.fit.ToolpathFitter;
import dev.evenfeed.formats.ToolpathFile;
import java.util.List;
import java.util.OptionalDouble;

/** A fit and its program. */
record Written(FittedToolpath fit, NcProgram program) {
    static Written of(Block... blocks) {
        return of(Toolpath.of(List.of(blocks)));
    }

    static Written of(String file) {
        return of(Toolpath.of(read(file).blocks()));
    }

    static Written of(Toolpath toolpath) {
        FittedToolpath fit = ToolpathFitter.fit(toolpath, FitOptions.defaults(), Work.serial());
        return new Written(fit, NcProgram.of(fit, OptionalDouble.empty(), Work.serial()));
    }

    static ToolpathFile read(String text) {
        return ToolpathFile.read(text.getBytes(UTF_8));
    }

    static FittedToolpath refit(ToolpathFile file) {
        return ToolpathFitter.fit(Toolpath.of(file.blocks()), FitOptions.defaults(), Work.serial(), file.storedMaps());
    }

    /** What a control sees. */
    String words() {
        return program.text().replaceAll(" ?\\(.*\\)", "").replaceAll("\n+", "\n");
    }

    ToolpathFile edited(String old, String replacement) {
        assertThat(program.text()).contains(old);
        return read(program.text().replace(old, replacement));
    }

    void assertReadsBack() {
        assertReadsBack(program.text());
    }

    void assertReadsBack(String text) {
        ToolpathFile file = read(text);
        FittedToolpath again = refit(file);
        assertThat(file.warnings()).noneMatch(warning -> warning.contains("EVENFEED"));
        assertThat(again.warnings()).isEmpty();
        assertThat(file.blocks()).hasSameSizeAs(fit.blocks());
        for (int i = 0; i < fit.blocks().size(); i++) {
            FittedBlock first = fit.blocks().get(i);
            FittedBlock second = again.blocks().get(i);
            assertThat(motion(second.block())).as("block %d", i).isEqualTo(motion(first.block()));
            assertThat(second.mapWasStored()).isTrue();
            assertThat(second.map()).isEqualTo(first.map());
            assertThat(second.stalls()).isEqualTo(first.stalls());
        }
    }

    private static List<Object> motion(Block block) {
        return List.of(block.curve(), block.rapid(), block.feedMmPerS(), block.pauseBeforeS(), block.pauseAfterS());
    }
}
