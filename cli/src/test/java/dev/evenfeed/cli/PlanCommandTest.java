package dev.evenfeed.cli;

import static dev.evenfeed.cli.Run.LINE;
import static dev.evenfeed.cli.Run.SLOT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.evenfeed.service.EvenfeedServer;
import dev.evenfeed.testing.TestDatabase;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class PlanCommandTest {
    private static TestDatabase database;
    private static EvenfeedServer server;

    @BeforeAll
    static void start() {
        database = TestDatabase.create(TestDatabase.Kind.SQLITE);
        Map<String, String> settings = database.settings();
        settings.put(EvenfeedServer.GRPC_PORT, "0");
        settings.put(EvenfeedServer.HTTP_PORT, "0");
        server = EvenfeedServer.start(settings);
    }

    @AfterAll
    static void stop() {
        server.close();
        database.close();
    }

    @Test
    void aPlanIsCreatedOnceListedShownAndDeleted() {
        String id = run("plan create - --feed=25mm/s --name=line --label=cell=7")
                .out()
                .strip();

        Run again = run("plan create - --feed=1500mm/min --name=other");
        assertThat(again.lines()).containsExactly(id);
        assertThat(again.err()).contains("already exists");
        assertThat(run("plan list").out()).containsPattern(id + "  ready .* 2001  line\n");
        assertThat(run("plan show " + id).lines())
                .contains("name: line", "label: cell=7", "state: ready", "duration: 2.000 s", "length: 50.000000 mm");
        assertThat(run("points --from-tick=2002 --plan " + id).err()).startsWith("evenfeed: --from-tick: ");

        assertThat(run("plan delete " + id)).isEqualTo(new Run(0, "", ""));
        assertThat(run("plan list").out()).doesNotContain(id);
        assertThat(run("plan show " + id).status()).isEqualTo(2);
        assertThat(run("points --plan " + id).status()).isEqualTo(2);
    }

    @Test
    void aPlannedFeedPlaysAsItsFileDoes() {
        String job = SLOT + " --machine=../examples/machine.json";
        Run stored = run("points --plan " + run("plan create " + job).out().strip());

        assertThat(stored.err()).contains("cycle time");
        assertThat(stored.out()).isNotEmpty().isEqualTo(run("points " + job).out());
    }

    @Test
    void aPlanGivesTheEventsAndTheOverriddenRunOfItsFile() {
        String job = "../examples/cam-lobe.nc --machine=../examples/machine.json";
        String id = run("plan create " + job).out().strip();

        for (String command : List.of("events ", "points --override=0.2s=0%,0.6s=80% ")) {
            assertThat(run(command + "--plan " + id).out())
                    .hasLineCount(run(command + job).lines().size())
                    .isNotEmpty()
                    .isEqualTo(Run.of((command + job).split(" ", -1)).out());
        }
        assertThat(run("plan show " + id).out())
                .contains("events: 9; waiting: 2; handed over: 0", "override: 0 to 100 %");

        String plain = run("plan create - --feed=26mm/s").out().strip();
        assertThat(run("plan show " + plain).out()).contains("override: none");
        assertThat(run("points --override=1s=50% --plan " + plain).err())
                .contains("--override needs a plan that was created with --machine");
    }

    @Test
    void aPlanShowsItsRestartAndItsHighestOverride() {
        String job = "- --from-line=3 --max-override=120% --machine=../examples/machine.json";
        String[] create = ("plan create " + job + " --server=127.0.0.1:" + server.grpcPort()).split(" ", -1);
        String id = Run.withInput("G21 S900 M3\nG1 X5 F600\nX9\n", create).out().strip();

        assertThat(run("plan show " + id).lines())
                .contains("from line: 3", "start point: X5 Y0 Z0, for line 3", "max override: 120 %");
    }

    @Test
    void aPlanIsNamedAfterItsFileAndFoundByAPrefixOrAFilter() {
        String id = run("plan create " + SLOT + " --feed=31mm/s --machine=../examples/machine.json --label=by=prefix")
                .out()
                .strip();
        String prefix = id.substring(0, 8);
        String file = Path.of(SLOT).getFileName().toString();

        assertThat(run("plan pin " + prefix)).isEqualTo(new Run(0, "", ""));
        assertThat(run("plan show " + prefix).lines())
                .contains("id: " + id, "name: " + file, "file: " + file, "pinned: yes", "feed: 31.0 mm/s")
                .anyMatch(line -> line.matches("segment bytes: [1-9]\\d*"))
                .anyMatch(line -> line.matches("machine: .*max_velocity.*"));
        run("plan unpin " + prefix);
        assertThat(run("plan show " + prefix).out()).contains(id).doesNotContain("pinned");
        assertThat(run("points --report-only --plan " + prefix).status()).isZero();
        assertThat(run("plan list --label=by=prefix --state=ready,queued").lines())
                .hasSize(2);
        assertThat(run("plan list --label=by=prefix --state=failed").out()).isEmpty();

        String twin = prefix + "0".repeat(24);
        database.execute("INSERT INTO plans (id, task, fence, state, progress, attempt_count, created_ms, description)"
                + " VALUES ('" + twin + "', 'twin', 0, 'CORRUPT', 0, 0, 1, '')");
        assertThat(run("plan delete " + prefix).err()).contains(id, twin, "give more digits");
        assertThat(run("plan delete " + twin).status()).isZero();
        assertThat(run("plan delete " + prefix).status()).isZero();
        assertThat(run("plan show " + prefix).err()).contains("there is no plan");
    }

    @Test
    void aJobThatFailsIsExplainedAsPointsExplainsIt() {
        Run run = run("plan create " + SLOT);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).startsWith(run("points " + SLOT).err());
    }

    @Test
    void theListGoesOnPastOnePage() {
        String first = run("plan create - --no-wait --feed=1000mm/s").out().strip();
        for (int feed = 1001; feed <= 1050; feed++) {
            assertThat(run("plan create - --no-wait --feed=" + feed + "mm/s").status())
                    .isZero();
        }
        assertThat(run("plan list").out()).containsOnlyOnce(first);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            points                                   | give either a FILE or --plan ID
            points - --plan=1                        | give either a FILE or --plan ID
            points --plan=1 --feed=1mm/s             | --feed does not go with --plan
            points --plan=1 --tolerance=1%           | --tolerance does not go with --plan
            events --plan=1 --from-line=3            | --from-line does not go with --plan
            plan delete abc                          | at least 4 digits
            plan list --state=done                   | --state: done
            plan show nonsense                       | is malformed
            plan create - --feed=1mm/s --label=a:b=c | --label:
            plan create - --feed=1mm/s --period=2s   | --period:
            """)
    void misuseIsBadInput(String command, String message) {
        Run run = run(command);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains(message);
    }

    private static Run run(String command) {
        return Run.withInput(
                LINE,
                Stream.concat(Stream.of(command.split(" ", -1)), Stream.of("--server=127.0.0.1:" + server.grpcPort()))
                        .toArray(String[]::new));
    }
}
