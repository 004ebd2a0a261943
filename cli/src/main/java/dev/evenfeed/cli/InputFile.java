package dev.evenfeed.cli;

import dev.evenfeed.formats.FormatException;
import java.io.File;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Function;

/** What was read from a file, with the name by which the user knows it. */
record InputFile<T>(String name, T content) {
    static final String STANDARD_INPUT = "-";
    private static final int MAX_MIB = 512;
    private static final int MAX_BYTES = MAX_MIB << 20;

    static <T> InputFile<T> read(String name, Console console, Function<byte[], T> reader) {
        try (InputStream in = open(name, console)) {
            return read(name, in, reader);
        } catch (InvalidPathException | IOException e) {
            throw unreadable(name, e);
        }
    }

    /** For a file that is open already. */
    static <T> InputFile<T> read(String name, InputStream in, Function<byte[], T> reader) {
        try {
            if (!name.equals(STANDARD_INPUT)) {
                requireWithinLimit(Files.size(Path.of(name)));
            }
            return new InputFile<>(name, reader.apply(bounded(in)));
        } catch (FormatException | IOException e) {
            throw unreadable(name, e);
        }
    }

    /** Closing the result leaves standard input open. */
    static InputStream open(String name, Console console) throws IOException {
        if (name.equals(STANDARD_INPUT)) {
            return new FilterInputStream(console.in()) {
                @Override
                public void close() {}
            };
        }
        Path path = Path.of(name);
        if (Files.isDirectory(path)) {
            throw new IOException("this is a directory, not a file");
        }
        return Files.newInputStream(path);
    }

    static CommandFailure unreadable(String name, Exception cause) {
        if (cause instanceof NoSuchFileException) {
            return CommandFailure.badInput(name + ": no such file");
        }
        return CommandFailure.badInput(
                name + ": " + (cause instanceof AccessDeniedException ? "permission denied" : cause.getMessage()));
    }

    /** A pipe has no size to check beforehand. */
    private static byte[] bounded(InputStream in) throws IOException {
        byte[] bytes = in.readNBytes(MAX_BYTES + 1);
        requireWithinLimit(bytes.length);
        return bytes;
    }

    private static void requireWithinLimit(long size) throws IOException {
        if (size > MAX_BYTES) {
            throw new IOException("the file is larger than the limit of " + MAX_MIB + " MiB");
        }
    }

    /** Without its folders, and without the control characters that a server refuses. Standard input has none. */
    static String shortName(String name) {
        return name.equals("-") ? "" : new File(name).getName().replaceAll("\\p{Cc}", "?");
    }
}
