package dev.evenfeed.cli;

import dev.evenfeed.formats.FormatException;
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
    private static final String STANDARD_INPUT = "-";
    private static final int MAX_MIB = 512;
    private static final int MAX_BYTES = MAX_MIB << 20;

    static <T> InputFile<T> read(String name, Console console, Function<byte[], T> reader) {
        try {
            return new InputFile<>(name, reader.apply(bytes(name, console)));
        } catch (NoSuchFileException missing) {
            throw CommandFailure.badInput(name + ": no such file");
        } catch (AccessDeniedException denied) {
            throw CommandFailure.badInput(name + ": permission denied");
        } catch (FormatException | InvalidPathException | IOException unreadable) {
            throw CommandFailure.badInput(name + ": " + unreadable.getMessage());
        }
    }

    private static byte[] bytes(String name, Console console) throws IOException {
        if (name.equals(STANDARD_INPUT)) {
            return bounded(console.in());
        }
        Path path = Path.of(name);
        if (Files.isDirectory(path)) {
            throw new IOException("this is a directory, not a file");
        }
        requireWithinLimit(Files.size(path));
        try (InputStream in = Files.newInputStream(path)) {
            return bounded(in);
        }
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
}
