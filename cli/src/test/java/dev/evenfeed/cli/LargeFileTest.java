package dev.evenfeed.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.evenfeed.formats.ToolpathFile;
import dev.evenfeed.service.jobs.PartedJob;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two moves of 30 and 40 mm at 50 mm/s, with enough remarks between them to be uploaded. */
class LargeFileTest {
    private static final int REMARKS = PartedJob.LEAST_BYTES / 10;
    private static final String PROGRAM = "G21 G90 G1 X30. F3000.\n" + "(a remark)\n".repeat(REMARKS) + "M8\nY40.\n";

    @Test
    void aFileAndStandardInputGiveTheSamePoints(@TempDir Path folder) throws IOException {
        Run file = Run.of(
                "points", Files.writeString(folder.resolve("large.nc"), PROGRAM).toString());

        assertThat(file.err()).contains("1401 points");
        assertThat(file.rows().get(1000)[6]).isCloseTo(20, within(1e-9));
        assertThat(Run.withInput(PROGRAM, "points", "-").out()).isEqualTo(file.out());
        assertThat(Run.withInput(PROGRAM, "events", "-").out()).contains("\n600,", "," + (REMARKS + 2) + ",\"M8\",");
    }

    @Test
    void aFitIsATableJsonOrAProgram() {
        assertThat(Run.withInput(PROGRAM, "fit", "-").out()).contains("70.000000 mm");
        String json = Run.withInput(PROGRAM, "fit", "-", "--json").out();
        assertThat(ToolpathFile.read(json.getBytes(UTF_8)).blocks()).hasSize(2);
        assertThat(Run.withInput(PROGRAM, "fit", "-", "-o", "-").out()).contains(PROGRAM);
    }

    @Test
    void aFaultNamesItsLine() {
        Run run = Run.withInput(PROGRAM + "G2 X5.\n", "points", "-");

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).startsWith("evenfeed: -: line " + (REMARKS + 4) + ": ");
    }
}
