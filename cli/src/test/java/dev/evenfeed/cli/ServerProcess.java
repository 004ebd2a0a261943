package dev.evenfeed.cli;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code evenfeed serve} in a process of its own, on loopback. */
final class ServerProcess implements AutoCloseable {
    private static final Pattern SERVING = Pattern.compile("Serving gRPC on (127\\.0\\.0\\.1:\\d+) ");

    private final Process process;
    private final Path log;

    /** Returns at once, so that several can start together. Port 0 takes a free one. */
    ServerProcess(Path folder, int port, Map<String, String> settings, String... flags) throws IOException {
        List<String> command = evenfeed(folder, "serve", "--port=" + port, "--http-port=0");
        command.addAll(List.of(flags));
        settings.forEach((name, value) -> command.add("--set=" + name + "=" + value));
        log = Files.createTempFile(folder, "server", ".log");
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    /** The command that runs the command line in a new JVM. */
    static List<String> evenfeed(Path folder, String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                // A killed server leaves its temporary files behind.
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        command.addAll(List.of(arguments));
        return command;
    }

    String log() throws IOException {
        return Files.readString(log);
    }

    /** Waits until it answers. */
    String address() throws IOException {
        await().atMost(Duration.ofMinutes(3))
                .until(() -> !process.isAlive()
                        || SERVING.matcher(Files.readString(log)).find());
        Matcher serving = SERVING.matcher(Files.readString(log));
        if (!serving.find()) {
            throw new IllegalStateException("the server did not start: " + Files.readString(log));
        }
        return serving.group(1);
    }

    int port() throws IOException {
        return Integer.parseInt(address().split(":", -1)[1]);
    }

    /** Between SIGSTOP and SIGCONT, in which its connections stay open and silent. */
    void whileFrozen(Runnable action) throws IOException, InterruptedException {
        signal("STOP");
        try {
            action.run();
        } finally {
            signal("CONT");
        }
    }

    private void signal(String name) throws IOException, InterruptedException {
        if (new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                        .start()
                        .waitFor()
                != 0) {
            throw new IllegalStateException("the server did not get SIG" + name);
        }
    }

    /** SIGKILL. */
    void kill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        kill();
    }
}
