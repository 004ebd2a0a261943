package dev.evenfeed.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.evenfeed.service.EvenfeedServer;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;

/** A server in a process of its own, on loopback. It ends when its input does. */
final class ServerProcess implements AutoCloseable {
    private static final int COLLECT_AND_MEASURE = 'c';
    private static final int MEASURE = 'm';

    private final Path data = Files.createTempDirectory("evenfeed-load");
    private final Process process;
    private final BufferedReader answers;
    private final String target;
    private final URI site;

    /** {@code launcher} is a command that runs the one after it, such as {@code nice}; it may be empty. */
    ServerProcess(List<String> launcher, int heapMib, Map<String, String> settings) throws IOException {
        List<String> command = new ArrayList<>(launcher);
        command.addAll(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + heapMib + "m",
                "-XX:+DisplayVMOutputToStderr",
                "-cp",
                System.getProperty("java.class.path"),
                ServerProcess.class.getName(),
                data.toString()));
        settings.forEach((name, value) -> command.addAll(List.of(name, value)));
        process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        answers = process.inputReader(UTF_8);
        target = "127.0.0.1:" + answer();
        site = URI.create("http://127.0.0.1:" + answer());
    }

    String target() {
        return target;
    }

    URI site() {
        return site;
    }

    /** All that is in its data folder. */
    long storeBytes() throws IOException {
        try (Stream<Path> files = Files.walk(data)) {
            return files.map(Path::toFile)
                    .filter(File::isFile)
                    .mapToLong(File::length)
                    .sum();
        }
    }

    /** After a full collection, which stops the server for a moment. */
    double liveHeapMib() throws IOException {
        return heapMib(COLLECT_AND_MEASURE);
    }

    /** Garbage included. */
    double usedHeapMib() throws IOException {
        return heapMib(MEASURE);
    }

    private double heapMib(int question) throws IOException {
        process.getOutputStream().write(question);
        process.getOutputStream().flush();
        return (double) answer() / (1 << 20);
    }

    private long answer() throws IOException {
        String line = answers.readLine();
        if (line == null) {
            throw new IOException("the server has stopped");
        }
        return Long.parseLong(line);
    }

    @Override
    public void close() throws IOException {
        process.getOutputStream().close();
        process.onExit().join();
        FileSystemUtils.deleteRecursively(data);
    }

    public static void main(String[] arguments) throws IOException {
        PrintStream answers = System.out;
        System.setOut(System.err);
        var questions = new InputStreamReader(System.in, UTF_8);
        Map<String, String> settings = new HashMap<>();
        for (int at = 1; at < arguments.length; at += 2) {
            settings.put(arguments[at], arguments[at + 1]);
        }
        try (EvenfeedServer server = LoopbackServer.start(arguments[0], settings)) {
            answers.println(server.grpcPort());
            answers.println(server.httpPort());
            var heap = ManagementFactory.getMemoryMXBean();
            for (int question = questions.read(); question >= 0; question = questions.read()) {
                answers.println(
                        question == COLLECT_AND_MEASURE
                                ? liveBytes()
                                : heap.getHeapMemoryUsage().getUsed());
            }
        }
    }

    /** As the collection left the heap: workers that go on after it fill the young generation within milliseconds. */
    private static long liveBytes() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                .sum();
    }
}
