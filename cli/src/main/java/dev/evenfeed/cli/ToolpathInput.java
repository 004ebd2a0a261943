package dev.evenfeed.cli;

import dev.evenfeed.api.Upload;
import dev.evenfeed.formats.Format;
import dev.evenfeed.formats.FormatException;
import dev.evenfeed.formats.ToolpathFile;
import dev.evenfeed.service.jobs.PartedJob;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A toolpath file whose opening has been read, which tells whether to upload it or to read it whole. */
record ToolpathInput(
        String name, InputStream bytes, @Nullable Upload upload) implements AutoCloseable {
    /** JSON is never computed in parts, and {@link ReadFlags} has a better way for a large one. */
    static ToolpathInput open(String name, Console console) {
        try {
            InputStream rest = InputFile.open(name, console);
            byte[] head = rest.readNBytes(PartedJob.LEAST_BYTES);
            if (head.length < PartedJob.LEAST_BYTES) {
                rest.close();
                return new ToolpathInput(name, new ByteArrayInputStream(head), null);
            }
            InputStream all = new SequenceInputStream(new ByteArrayInputStream(head), rest);
            if (isJson(head)) {
                return new ToolpathInput(name, all, null);
            }
            boolean isRegular = !name.equals(InputFile.STANDARD_INPUT) && Files.isRegularFile(Path.of(name));
            return new ToolpathInput(name, all, isRegular ? Upload.of(Path.of(name)) : Upload.of(all));
        } catch (IOException | InvalidPathException e) {
            throw InputFile.unreadable(name, e);
        }
    }

    @Override
    public void close() {
        try {
            bytes.close();
        } catch (IOException e) {
            throw InputFile.unreadable(name, e);
        }
    }

    private static boolean isJson(byte[] head) {
        try {
            return ToolpathFile.recognise(head) == Format.JSON;
        } catch (FormatException leftToTheService) {
            return false;
        }
    }
}
