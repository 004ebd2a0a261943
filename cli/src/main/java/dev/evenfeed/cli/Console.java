package dev.evenfeed.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.Objects;

/** The standard streams. Results go to {@code out} and everything else to {@code err}. */
record Console(InputStream in, OutputStream out, PrintWriter err, boolean outIsTerminal, boolean errIsTerminal) {
    /** System.out would swallow a failed write. Java cannot tell which stream is a terminal, so the launcher says. */
    static Console system() {
        return new Console(
                System.in,
                new FileOutputStream(FileDescriptor.out),
                new PrintWriter(System.err, true, UTF_8),
                Boolean.getBoolean("evenfeed.terminal.out"),
                Boolean.getBoolean("evenfeed.terminal.err"));
    }

    void print(String line) throws IOException {
        out.write((line + "\n").getBytes(UTF_8));
    }

    void error(String message) {
        note("evenfeed: " + message);
    }

    void warn(String source, Iterable<String> warnings) {
        warnings.forEach(warning -> note("evenfeed: warning: " + source + ": " + warning));
    }

    void note(String line) {
        err.println(line);
        err.flush();
    }

    /** Whether a write failed only because the reader has had enough, as head does. */
    static boolean isClosedPipe(IOException failure) {
        // The message is in the user's language, so it is compared with that of a pipe closed on purpose.
        try {
            Pipe pipe = Pipe.open();
            pipe.source().close();
            try (Pipe.SinkChannel sink = pipe.sink()) {
                sink.write(ByteBuffer.allocate(1));
            }
            return false;
        } catch (IOException closedPipe) {
            return Objects.equals(closedPipe.getMessage(), failure.getMessage());
        }
    }
}
