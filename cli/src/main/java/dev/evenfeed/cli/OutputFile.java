package dev.evenfeed.cli;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;

/** Writes a file whole or not at all: half a program must never take the place of a good one. */
final class OutputFile {
    static final String STANDARD_OUTPUT = "-";

    private OutputFile() {}

    /** Refuses, before any work is done, a place that cannot be meant. */
    static void check(String name, String inputName) {
        if (name.equals(STANDARD_OUTPUT)) {
            return;
        }
        try {
            Path path = Path.of(name).toAbsolutePath();
            Path folder = path.getParent();
            if (folder == null || Files.isDirectory(path)) {
                throw CommandFailure.badInput(name + ": this is a directory, not a file");
            }
            if (!Files.isDirectory(folder)) {
                throw CommandFailure.badInput(name + ": no such directory");
            }
            Path input = Path.of(inputName);
            if (Files.isRegularFile(path) && Files.exists(input) && Files.isSameFile(path, input)) {
                throw CommandFailure.badInput(name + ": this is the input, which would be lost; write to another file");
            }
        } catch (InvalidPathException | IOException unusable) {
            throw CommandFailure.badInput(name + ": " + unusable.getMessage());
        }
    }

    /** Throws an {@link IOException} only for standard output. */
    static void write(String name, ByteString content, Console console) throws IOException {
        if (name.equals(STANDARD_OUTPUT)) {
            content.writeTo(console.out());
            return;
        }
        Path path = Path.of(name);
        try {
            if (Files.exists(path) && !Files.isRegularFile(path)) {
                // A pipe or a device has no content to keep, and must not be replaced.
                try (OutputStream out = Files.newOutputStream(path)) {
                    content.writeTo(out);
                }
            } else {
                replace(Files.exists(path) ? path.toRealPath() : path, content);
            }
        } catch (IOException failure) {
            String cause = failure instanceof AccessDeniedException ? "permission denied" : failure.getMessage();
            throw CommandFailure.other("cannot write " + name + ": " + cause);
        }
    }

    private static void replace(Path target, ByteString content) throws IOException {
        boolean exists = Files.exists(target);
        if (exists && !Files.isWritable(target)) {
            throw new AccessDeniedException(target.toString());
        }
        // Files.createTempFile would leave the result readable by its owner alone.
        Path draft =
                target.resolveSibling(".evenfeed-" + ProcessHandle.current().pid() + "-" + System.nanoTime());
        try {
            try (FileChannel channel = FileChannel.open(draft, CREATE_NEW, WRITE)) {
                draft.toFile().deleteOnExit();
                if (exists && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
                    Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
                }
                content.writeTo(Channels.newOutputStream(channel));
                channel.force(true);
            }
            Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }
}
