package dev.evenfeed.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.evenfeed.testing.Certificates;
import dev.evenfeed.v1.ListSegmentsRequest;
import dev.evenfeed.v1.PlanServiceGrpc;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the manual's commands and code as they are written, but against servers of this test's own, on free ports. */
@DisabledOnOs(OS.WINDOWS)
class ManualSamplesTest {
    private static final String TOKEN = "a-token-for-the-manual";

    private static final Page WALK_THROUGH = new Page("docs/walkthrough.md");

    /** Stands in for the launcher, which would start a build within this one. The test itself has run "serve". */
    private static final String LAUNCHER = """
            #!/usr/bin/env bash
            case " $* " in
              " serve ") exit 0 ;;
              " serve "* | *" --server"*) echo "a sample may not choose its server" >&2; exit 1 ;;
              " plan "* | *" --plan"*) set -- "$@" --server %s ;;
            esac
            exec %s "$@"
            """;

    /** What the Java samples take as given. */
    private static final String JAVA_FRAME = """
            import com.google.protobuf.ByteString;
            import dev.evenfeed.api.*;
            import dev.evenfeed.core.events.Event;
            import dev.evenfeed.core.live.*;
            import dev.evenfeed.core.playback.Tick;
            import dev.evenfeed.v1.*;
            import java.nio.file.*;
            import java.time.Duration;
            import java.util.List;

            public class Sample {
                static class Drives {
                    void moveTo(double x, double y, double z) { System.out.println(x + " " + y + " " + z); }
                    void stop() { throw new AssertionError("the drives were stopped"); }
                }

                static class Panel {
                    double override() { return 0.5; }
                    boolean holds() { return false; }
                }

                static class Plc {
                    void start(String words, Runnable whenDone) { System.out.println(words); whenDone.run(); }
                }

                static Panel panel = new Panel();
                static Plc plc = new Plc();
                static EvenfeedClient client = EvenfeedClient.forTarget("localhost:9090");
                static Path path = Path.of("examples/cam-lobe.nc");
                static Drives drives = new Drives();
                static String id = "%s", token = "%s";

                static void awaitPeriod() {}

                static void sample() throws Exception {
                    %s
                }

                public static void main(String[] arguments) throws Exception {
                    sample();
                    System.exit(0);
                }
            }
            """;

    private static final String C_FRAME = """
            #include <stdio.h>
            #include "%s"
            int main(void) {
                static unsigned char bytes[65536];
                size_t size = fread(bytes, 1, sizeof bytes, stdin);
                %s
                printf("%%.6f %%.6f", %3$s.axes[0], %3$s.axes[1]);
            }
            """;

    @TempDir
    static Path folder;

    private static ServerProcess server;

    /** A line to (30, 40) in 0.1 s, which a player buffers whole, so that a busy machine cannot make it underrun. */
    private static String planId;

    @BeforeAll
    static void serve() throws IOException {
        server = new ServerProcess(folder, 0, Map.of(), "--data=" + folder.resolve("plans"));
        Files.createSymbolicLink(folder.resolve("examples"), Page.ROOT.resolve("examples"));
        String java = ServerProcess.evenfeed(folder).stream()
                .map(word -> "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" "));
        Path launcher = Files.writeString(folder.resolve("evenfeed"), LAUNCHER.formatted(server.address(), java));
        assertThat(launcher.toFile().setExecutable(true)).isTrue();
        Run created = Run.withInput(Run.LINE, "plan", "create", "-", "--feed=500mm/s", "--server=" + server.address());
        assertThat(created.status()).as(created.err()).isZero();
        planId = created.out().strip();
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @Test
    void theReadmesCommandsWork() throws Exception {
        List<String> commands = Page.README.commands().stream()
                .flatMap(String::lines)
                .filter(line -> !line.startsWith("mvn verify"))
                .toList();
        assertThat(commands).isNotEmpty().allMatch(ManualSamplesTest::callsEvenfeed);

        bash(String.join("\n", commands));

        // The README rounds the page's times to seconds.
        List<String> times = Pattern.compile("takes (\\d+) s")
                .matcher(Page.README.text())
                .results()
                .map(time -> time.group(1))
                .limit(2)
                .toList();
        assertThat(notes().lines()
                        .filter(line -> line.startsWith("cycle time"))
                        .map(line -> line.replaceAll(".*: | s", ""))
                        .map(seconds -> String.valueOf(Math.round(Double.parseDouble(seconds)))))
                .containsExactlyInAnyOrderElementsOf(times);
        assertThat(folder.resolve("report.html")).content().contains("Cycle time against tolerance");
    }

    @Test
    void theWalkThroughGoesFromThePostedProgramToAController() throws Exception {
        String printed = bash(String.join("", WALK_THROUGH.commands()) + "echo $id");
        assertThat(notes())
                .contains(
                        "lost at corners and kinks",
                        WALK_THROUGH.samples("text").get(0));
        assertThat(printed).contains("\"T2 M6\",true");
        String id = printed.strip().lines().reduce((line, last) -> last).orElseThrow();

        List<String> run = java(
                        "id = \"" + id + "\";" + WALK_THROUGH.samples("java").get(0), server)
                .lines()
                .toList();

        List<String> points =
                run.stream().filter(line -> !line.startsWith("line ")).toList();
        assertThat(points.subList(5400, 6000)).as("the hold").containsOnly(points.get(5400));
        assertThat(points.get(5400)).isNotIn(points.get(4990), points.get(6100));
        int change = run.indexOf("line 28: T2 M6");
        assertThat(run.subList(change + 1, change + 2000)).as("the tool change").containsOnly(run.get(change - 3));
        List<String> rows = Files.readAllLines(folder.resolve("run.csv"));
        assertThat(rows.get(rows.size() - 1))
                .endsWith(points.get(points.size() - 1).replace(' ', ','));
    }

    /** The other shell samples need Docker, a cluster, a database or a download. */
    static List<String> commandsOnTheExamples() throws IOException {
        return Page.all().stream()
                .filter(page -> !page.equals(Page.README) && !page.equals(WALK_THROUGH))
                .flatMap(page -> page.commands().stream())
                .filter(sample ->
                        sample.contains(" examples/") && sample.lines().allMatch(ManualSamplesTest::callsEvenfeed))
                .toList();
    }

    @ParameterizedTest
    @MethodSource("commandsOnTheExamples")
    void thePagesCommandsWork(String sample) throws Exception {
        bash(sample);
    }

    @Test
    void theProgramSampleGetsAnNcProgram() throws Exception {
        String sample = new Page("docs/api.md").samples("java").get(0);

        assertThat(java(sample + "System.out.print(fit.getNcProgram().toStringUtf8());", server))
                .contains("G06.2");
    }

    @Test
    void theClientSampleStreamsAnArcWithinTheTolerance() throws Exception {
        List<String> lines = java(new Page("docs/api.md").samples("java").get(1), server)
                .lines()
                .toList();

        assertThat(lines.get(0)).startsWith("[");
        assertThat(Double.parseDouble(lines.get(lines.size() - 1))).isBetween(0.0, 0.0005);
    }

    @Test
    void theUploadSampleGetsALengthAndBlocks() throws Exception {
        assertThat(java(new Page("docs/api.md").samples("java").get(2), server)).matches("[\\d.]+\\R[1-9]\\d*\\R");
    }

    @Test
    void theLivePlayerSampleRunsAProgramWithItsEvents() throws Exception {
        Run created = Run.withInput(
                "G21 G0 X0 Y0 Z0\nT2 M6\nG1 X3 Y4 F3000\nM0\n",
                "plan",
                "create",
                "-",
                "--machine=../examples/machine.json",
                "--server=" + server.address());
        String sample = new Page("docs/controllers.md").samples("java").get(0);

        assertThat(java("id = \"" + created.out().strip() + "\";" + sample, server)
                        .lines())
                .startsWith("0.0 0.0 0.0", "T2 M6")
                .endsWith("M0", "3.0 4.0 0.0");
    }

    @Test
    void thePlayerSamplePlaysAPlanToItsEnd() throws Exception {
        String moves = java(new Page("docs/controllers.md").samples("java").get(1), server);

        assertThat(moves.lines().map(move -> Math.round(10 * Double.parseDouble(move.split(" ", -1)[1]))))
                .startsWith(0L, 4L, 8L)
                .endsWith(400L);
    }

    @Test
    void theSecuritySampleIsAdmittedByAGuardedServer() throws Exception {
        Certificates files = Certificates.in(folder);
        Files.copy(files.client(), folder.resolve("controller.pem"));
        Files.copy(files.clientKey(), folder.resolve("controller.key"));
        try (ServerProcess guarded = new ServerProcess(
                folder,
                0,
                Map.of(),
                "--data=" + folder.resolve("guarded"),
                "--tokens=" + Files.writeString(folder.resolve("tokens"), "writer " + TOKEN + "\n"),
                "--tls-cert=" + files.server(),
                "--tls-key=" + files.serverKey(),
                "--tls-client-ca=" + files.ca())) {
            String sample = new Page("docs/security.md").samples("java").get(0)
                    + new Page("docs/api.md").samples("java").get(0);

            assertThat(java(sample + "System.out.print(fit.getBlocksCount() > 0);", guarded))
                    .isEqualTo("true");
        }
    }

    @Test
    void theLiveCSamplePlaysASegmentToItsEnd() throws Exception {
        assertThat(c(0, "evenfeed_live.h", 2, "at.point")).isEqualTo("30.000000 40.000000");
    }

    @Test
    void theCSampleOfVersion1PlaysASegmentToItsEnd() throws Exception {
        assertThat(c(1, "evenfeed_player.h", 1, "point")).isEqualTo("30.000000 40.000000");
    }

    private static String c(int sample, String header, int version, String point) throws Exception {
        assumeTrue(System.getenv("CI") != null || !bash("command -v cc || true").isBlank(), "there is no cc");
        ManagedChannel channel = Grpc.newChannelBuilder(server.address(), InsecureChannelCredentials.create())
                .build();
        try {
            var page = PlanServiceGrpc.newBlockingStub(channel)
                    .listSegments(ListSegmentsRequest.newBuilder()
                            .setSegmentVersion(version)
                            .setPlanId(planId)
                            .build());
            Files.write(folder.resolve("segment"), page.getSegments(0).getData().toByteArray());
        } finally {
            channel.shutdownNow();
        }
        Files.writeString(
                folder.resolve("sample.c"),
                C_FRAME.formatted(
                        header, new Page("docs/controllers.md").samples("c").get(sample), point));

        return bash("cc -std=c99 -I'" + Page.ROOT.resolve("api/c") + "' sample.c -o sample\n./sample < segment");
    }

    private static boolean callsEvenfeed(String line) {
        return line.startsWith("./evenfeed ") || line.startsWith("id=$(./evenfeed ");
    }

    private static String java(String sample, ServerProcess target) throws Exception {
        String source = JAVA_FRAME
                .formatted(planId, TOKEN, sample)
                .replaceAll("\"[\\w.-]+:\\d+\"", "\"" + target.address() + "\"");
        List<String> command = ServerProcess.evenfeed(folder);
        command.set(
                command.indexOf(Main.class.getName()),
                Files.writeString(folder.resolve("Sample.java"), source).toString());
        return output(command);
    }

    private static String bash(String script) throws Exception {
        return output(List.of("bash", "-euo", "pipefail", "-c", script));
    }

    /** The standard error of the last command. */
    private static String notes() throws IOException {
        return Files.readString(folder.resolve("err.txt"));
    }

    /** Asserts that the command succeeds. */
    private static String output(List<String> command) throws Exception {
        Path out = folder.resolve("out.txt");
        Path err = folder.resolve("err.txt");
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        try {
            assertThat(process.waitFor(10, TimeUnit.MINUTES)).as("it ends").isTrue();
            assertThat(process.exitValue()).as(Files.readString(err)).isZero();
            return Files.readString(out);
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
    }
}
