package dev.evenfeed.service.report;

import static dev.evenfeed.service.report.Wording.cut;

import dev.evenfeed.core.Work;
import dev.evenfeed.formats.Format;
import dev.evenfeed.formats.Text;
import dev.evenfeed.formats.TextLines;
import dev.evenfeed.formats.ToolpathFile;
import dev.evenfeed.v1.ProgramFormat;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The text of some lines of a job's file, which is read as a stream. Only in an NC program does one line say what a block is. */
final class SourceText {
    private static final int HEAD_BYTES = 1 << 18;
    private static final int LONGEST_LINE = 100;

    /** What JSON adds to a line, and may make of its characters. */
    private static final int BYTES_AROUND_LINE = 12;

    private static final int ESCAPED_BYTES = 6;

    /** Lines of which the first so many bytes' worth are given. */
    static final class Wish {
        final BitSet lines = new BitSet();
        private int bytesLeft;

        Wish(int bytes) {
            bytesLeft = bytes;
        }
    }

    private SourceText() {}

    static Map<Integer, String> read(Subject subject, List<Wish> wishes, Work work) {
        Map<Integer, String> found = new TreeMap<>();
        try (InputStream in = subject.program().open()) {
            Iterator<String> lines = lines(subject, in);
            for (int number = 1; lines.hasNext() && isWishedFrom(number, wishes); number++) {
                String line = lines.next();
                for (Wish wish : wishes) {
                    if (wish.bytesLeft > 0 && wish.lines.get(number) && !found.containsKey(number)) {
                        work.checkCancelled();
                        String shown = cut(line.strip(), LONGEST_LINE);
                        found.put(number, shown);
                        wish.bytesLeft -= BYTES_AROUND_LINE
                                + shown.chars().map(SourceText::mostBytes).sum();
                    }
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return found;
    }

    private static int mostBytes(int letter) {
        return letter < ' ' || letter > '~' || "<\"\\".indexOf(letter) >= 0 ? ESCAPED_BYTES : 1;
    }

    private static boolean isWishedFrom(int number, List<Wish> wishes) {
        return wishes.stream().anyMatch(wish -> wish.bytesLeft > 0 && wish.lines.length() > number);
    }

    private static Iterator<String> lines(Subject subject, InputStream in) throws IOException {
        byte[] head;
        try (InputStream start = subject.program().open()) {
            head = start.readNBytes(HEAD_BYTES);
        }
        ProgramFormat format = subject.order().job().getProgram().getFormat();
        boolean isNc = format == ProgramFormat.PROGRAM_FORMAT_UNSPECIFIED
                ? head.length > 0 && ToolpathFile.recognise(head) == Format.NC
                : format == ProgramFormat.PROGRAM_FORMAT_NC;
        if (!isNc) {
            return List.<String>of().iterator();
        }
        // A program in a wide encoding has been held whole for its job too.
        return Text.charsetOfAscii(head).equals(StandardCharsets.UTF_8)
                ? new TextLines(in)
                : Text.decode(in.readAllBytes()).lines().iterator();
    }
}
