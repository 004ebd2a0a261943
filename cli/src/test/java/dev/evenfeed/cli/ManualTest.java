package dev.evenfeed.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.evenfeed.v1.InterpolationServiceGrpc;
import dev.evenfeed.v1.PlanServiceGrpc;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The manual's links, and its samples of input files. */
class ManualTest {
    private static final Page FORMATS = new Page("docs/formats.md");
    private static final double QUARTER_CIRCLE_MM = Math.PI / 2 * 10;

    @ParameterizedTest
    @MethodSource("dev.evenfeed.cli.Page#all")
    void linksLeadToFilesAndHeadings(Page page) {
        for (String link : page.links()) {
            String[] parts = link.split("#", 2);
            Path target = parts[0].isEmpty() ? page.file() : page.file().resolveSibling(parts[0]);
            assertThat(target).as("%s in %s", link, page.name()).exists();
            if (parts.length == 2) {
                assertThat(new Page(target.toString()).anchors())
                        .as("%s in %s", link, page.name())
                        .contains(parts[1]);
            }
        }
    }

    @Test
    void theReadmeLeadsToEveryPage() throws IOException {
        assertThat(Page.README.links())
                .containsAll(Page.all().stream()
                        .filter(page -> !page.equals(Page.README))
                        .map(Page::name)
                        .toList());
    }

    @Test
    void theApiPageNamesTheCalls() {
        assertThat(new Page("docs/api.md").text())
                .contains(Stream.of(
                                InterpolationServiceGrpc.getServiceDescriptor(), PlanServiceGrpc.getServiceDescriptor())
                        .flatMap(service -> service.getMethods().stream())
                        .map(method -> "`" + method.getBareMethodName() + "`")
                        .toList());
    }

    @Test
    void theJsonSamplesAreAQuarterCircleAndTwoLines() {
        List<String> samples = FORMATS.samples("json");

        assertThat(samples).hasSize(2);
        assertThat(lastRow(samples.get(0), "--feed=25mm/s")[2]).isCloseTo(QUARTER_CIRCLE_MM, within(1e-7));
        assertThat(lastRow(samples.get(1), "--rapid-feed=100mm/s")[2]).isCloseTo(5 + 40, within(1e-7));
    }

    @Test
    void theSplineSampleIsAQuarterCircle() {
        String program = new Page("docs/nc-programs.md").samples("gcode").get(0);

        assertThat(lastRow(program, "--units=mm")[2]).isCloseTo(QUARTER_CIRCLE_MM, within(1e-6));
    }

    @Test
    void theFeedTableSampleRampsUpAndCruises(@TempDir Path folder) throws IOException {
        Path table = Files.writeString(
                folder.resolve("feeds.csv"), FORMATS.samples("csv").get(0));

        // The ramp covers 2.5 mm at half of 25 mm/s. The end falls on a tick.
        assertThat(lastRow(Run.LINE, "--profile=" + table)[0]).isCloseTo(2.5 / 12.5 + 47.5 / 25, within(0.0011));
    }

    private static double[] lastRow(String file, String option) {
        Run run = Run.withInput(file, "points", "-", option);
        assertThat(run.status()).as(run.err()).isZero();
        List<double[]> rows = run.rows();
        return rows.get(rows.size() - 1);
    }
}
