package dev.evenfeed.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Block;
import dev.evenfeed.formats.dxf.DxfReader;
import dev.evenfeed.formats.json.JsonToolpathReader;
import dev.evenfeed.formats.nc.ForeignDialect;
import dev.evenfeed.formats.nc.NcReader;
import dev.evenfeed.formats.nc.ProgramOutline;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** Reads an NC program of any length, and holds neither its text nor its blocks. */
@Internal
public final class NcStream {
    /** The opening that tells a file's format, and whether Evenfeed wrote it. */
    private static final int HEAD_BYTES = 1 << 18;

    private final FileBytes file;
    private final ReadOptions options;
    private final int maxLines;
    private final Reading reading;
    private final Function<ProgramOutline, Consumer<Block>> takers;
    private Consumer<Block> taker = block -> {};
    private long blockCount;

    /**
     * Gets ready to read.
     *
     * @param maxLines also the most blocks
     * @param takers is asked once for each run through the program, with an outline that is complete up to each block. A
     *     program that goes home without a setup is run twice; the blocks of the first run then do not count.
     */
    public NcStream(
            FileBytes file,
            ReadOptions options,
            int maxLines,
            Work work,
            Function<ProgramOutline, Consumer<Block>> takers) {
        this.file = file;
        this.options = options;
        this.maxLines = maxLines;
        this.takers = takers;
        reading = new Reading(options, work, this::pass);
    }

    /** Why a file can only be read whole, if so. */
    public static Optional<String> obstacle(FileBytes file, ReadOptions options) {
        byte[] head = head(file);
        Format format = options.format();
        if (format == Format.DXF || (format == Format.AUTO && DxfReader.recognises(head))) {
            return Optional.of("a DXF drawing");
        }
        if (!Text.charsetOfAscii(head).equals(UTF_8)) {
            return Optional.of("text in UTF-16 or UTF-32");
        }
        String text = Text.ofBytes(Arrays.copyOfRange(head, Text.byteOrderMarkLength(head), head.length));
        if (format == Format.JSON || (format == Format.AUTO && JsonToolpathReader.recognises(text))) {
            return Optional.of("a JSON toolpath");
        }
        return text.toUpperCase(Locale.ROOT).contains("(EVENFEED")
                ? Optional.of("a program with EVENFEED comments")
                : Optional.empty();
    }

    /**
     * Passes on every block, and returns the warnings. The file must have no {@link #obstacle}.
     *
     * @throws FormatException as {@link ToolpathFile#read} does
     */
    public List<String> read() {
        String head = Text.decode(head(file));
        Readers.warnOfUnusedOptions(
                options.format() == Format.AUTO ? Readers.recognise(head) : Format.NC, options, reading);
        try {
            NcReader.read(this::run, options, reading);
        } catch (FormatException unread) {
            throw ForeignDialect.refusal(head).orElse(unread);
        }
        reading.takeBlocks().forEach(this::pass);
        return reading.warnings();
    }

    private void run(ProgramOutline outline, Consumer<Iterator<String>> reader) {
        taker = takers.apply(outline);
        blockCount = 0;
        try (InputStream in = file.open()) {
            TextLines lines = new TextLines(in);
            reader.accept(new Iterator<>() {
                private int count;

                @Override
                public boolean hasNext() {
                    return lines.hasNext();
                }

                @Override
                public String next() {
                    requireWithinLimit(++count, "lines");
                    return lines.next();
                }
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void pass(Block block) {
        requireWithinLimit(++blockCount, "moves");
        taker.accept(block);
    }

    private void requireWithinLimit(long count, String what) {
        if (count > maxLines) {
            throw new LimitExceededException("the program has more than the limit of " + maxLines + " " + what);
        }
    }

    private static byte[] head(FileBytes file) {
        try (InputStream in = file.open()) {
            return in.readNBytes(HEAD_BYTES);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
