package dev.evenfeed.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.evenfeed.core.Internal;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Arrays;

/** The one place where bytes become text. */
@Internal
public final class Text {
    static final String NOT_TEXT = "this is not a text file: it holds zero bytes";
    private static final String BYTE_ORDER_MARK = "\uFEFF";
    private static final String DOS_END_OF_FILE = "\u001A";

    private Text() {}

    /** Returns the text without a byte-order mark and with every line ended by a line feed. */
    public static String decode(byte[] content) {
        if (startsWith(content, 'P', 'K', 3, 4) || startsWith(content, 0xD0, 0xCF, 0x11, 0xE0)) {
            throw new FormatException("this is a workbook or an archive, not text; save a table as CSV");
        }
        String text = characters(content);
        int start = text.startsWith(BYTE_ORDER_MARK) ? 1 : 0;
        int end = text.length() - (text.endsWith(DOS_END_OF_FILE) ? 1 : 0);
        text = text.substring(start, end);
        if (text.indexOf(0) >= 0) {
            throw new FormatException(NOT_TEXT);
        }
        if (text.isBlank()) {
            throw new FormatException("the file is empty");
        }
        return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', '\n');
    }

    /** How the content spells ASCII characters: in UTF-16 or UTF-32, or else in one byte each. */
    public static Charset charsetOfAscii(byte[] content) {
        if (startsWith(content, 0xFF, 0xFE, 0, 0)) {
            return Charset.forName("UTF-32LE");
        }
        if (startsWith(content, 0, 0, 0xFE, 0xFF)) {
            return Charset.forName("UTF-32BE");
        }
        // Without a mark, UTF-16 shows in the zero half of its first character.
        boolean hasPair = content.length >= 2;
        if (startsWith(content, 0xFF, 0xFE) || (hasPair && content[0] != 0 && content[1] == 0)) {
            return UTF_16LE;
        }
        if (startsWith(content, 0xFE, 0xFF) || (hasPair && content[0] == 0 && content[1] != 0)) {
            return UTF_16BE;
        }
        return UTF_8;
    }

    /** In bytes; 0 if there is no mark. */
    public static int byteOrderMarkLength(byte[] content) {
        byte[] mark = BYTE_ORDER_MARK.getBytes(charsetOfAscii(content));
        return Arrays.equals(mark, Arrays.copyOf(content, mark.length)) ? mark.length : 0;
    }

    private static String characters(byte[] content) {
        Charset charset = charsetOfAscii(content);
        if (!charset.equals(UTF_8) || byteOrderMarkLength(content) > 0) {
            return new String(content, charset);
        }
        return ofBytes(content);
    }

    /** As UTF-8, or if that fails as a code page. */
    static String ofBytes(byte[] content) {
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(content)).toString();
        } catch (CharacterCodingException legacyCodePage) {
            // Numbers and keywords are ASCII in every code page, so the wrong page can garble only names and comments.
            return new String(content, ISO_8859_1);
        }
    }

    private static boolean startsWith(byte[] content, int... prefix) {
        if (content.length < prefix.length) {
            return false;
        }
        for (int i = 0; i < prefix.length; i++) {
            if ((content[i] & 0xFF) != prefix[i]) {
                return false;
            }
        }
        return true;
    }
}
