package dev.evenfeed.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.evenfeed.core.Internal;
import dev.evenfeed.core.LimitExceededException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.NoSuchElementException;

/**
 * The lines of a stream with one byte to each ASCII character, as {@link Text#decode} would give them. But each line is UTF-8
 * or a legacy code page by itself.
 */
@Internal
public final class TextLines implements Iterator<String> {
    private static final int USUAL_BYTES = 1 << 16;
    private static final int MAX_LINE_BYTES = 1 << 24;

    /** The longest end of a line, which is three returns and a feed. */
    private static final int LOOK_AHEAD = 4;

    private static final byte DOS_END_OF_FILE = 0x1A;

    private final InputStream in;
    private byte[] buffer = new byte[USUAL_BYTES];
    private int start;
    private int end;
    private boolean drained;
    private long number;

    public TextLines(InputStream in) {
        this.in = in;
        fill();
        start = Text.byteOrderMarkLength(Arrays.copyOf(buffer, Math.min(end, LOOK_AHEAD)));
    }

    @Override
    public boolean hasNext() {
        if (end - start < LOOK_AHEAD && !drained) {
            fill();
        }
        return start < end;
    }

    @Override
    public String next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        number++;
        while (true) {
            int at = start;
            boolean ascii = true;
            for (; at < end && buffer[at] != '\n' && buffer[at] != '\r'; at++) {
                ascii &= buffer[at] > 0;
            }
            if (drained || end - at >= LOOK_AHEAD) {
                String line = ascii ? new String(buffer, start, at - start, ISO_8859_1) : decoded(at);
                start = at + endingLength(at);
                return line;
            }
            fill();
        }
    }

    private String decoded(int to) {
        String line = Text.ofBytes(Arrays.copyOfRange(buffer, start, to));
        if (line.indexOf(0) >= 0) {
            throw new FormatException(Text.NOT_TEXT);
        }
        return line;
    }

    private int endingLength(int at) {
        int feed = at;
        while (feed < end && feed - at < LOOK_AHEAD - 1 && buffer[feed] == '\r') {
            feed++;
        }
        return feed < end && buffer[feed] == '\n' ? feed - at + 1 : Math.min(1, end - at);
    }

    private void fill() {
        if (start == 0 && end == buffer.length) {
            if (end >= MAX_LINE_BYTES) {
                throw new LimitExceededException(
                        "line " + number + " is longer than the limit of " + MAX_LINE_BYTES + " bytes");
            }
            buffer = Arrays.copyOf(buffer, 2 * end);
        }
        System.arraycopy(buffer, start, buffer, 0, end - start);
        end -= start;
        start = 0;
        try {
            end += in.readNBytes(buffer, end, buffer.length - end);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        drained = end < buffer.length;
        end -= drained && end > 0 && buffer[end - 1] == DOS_END_OF_FILE ? 1 : 0;
    }
}
