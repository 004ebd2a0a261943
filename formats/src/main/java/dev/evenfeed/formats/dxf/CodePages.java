package dev.evenfeed.formats.dxf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.evenfeed.formats.Text;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The characters of a drawing. They matter only for the names of layers and blocks. */
final class CodePages {
    private static final Pattern DECLARED =
            Pattern.compile("(?i)\\$DWGCODEPAGE\\s++3\\s++(?:ANSI_|DOS)(\\d{3,4})(?!\\d)");
    private static final Pattern ESCAPE = Pattern.compile("(?i)\\\\(?:U\\+|M\\+([1-5]))(\\p{XDigit}{4})");
    private static final Map<String, String> EAST_ASIAN =
            Map.of("932", "windows-31j", "936", "GBK", "949", "x-windows-949", "950", "x-windows-950");
    private static final List<String> PAGE_OF_ESCAPE = List.of("932", "950", "949", "1361", "936");
    private static final String DEFAULT_PAGE = "1252";

    private CodePages() {}

    /** Unicode where the bytes are Unicode, whatever the header says, and otherwise the page of $DWGCODEPAGE. */
    static String decode(byte[] content) {
        String text = Text.decode(content);
        if (isUnicode(content)) {
            return text;
        }
        Matcher declared = DECLARED.matcher(text);
        Charset page = charset(declared.find() ? declared.group(1) : DEFAULT_PAGE);
        return Text.decode(new String(content, page).getBytes(UTF_8));
    }

    /** A name with the escapes for characters outside its code page replaced. */
    static String unescape(String name) {
        return name.indexOf('\\') < 0
                ? name
                : ESCAPE.matcher(name).replaceAll(escape -> Matcher.quoteReplacement(character(escape)));
    }

    /** Equal for names that differ only in case, or in how their accents are composed. */
    static String key(String name) {
        return Normalizer.normalize(name.strip(), Normalizer.Form.NFC).toUpperCase(Locale.ROOT);
    }

    private static String character(MatchResult escape) {
        int code = Integer.parseInt(escape.group(2), 16);
        if (escape.group(1) == null) {
            return String.valueOf((char) code);
        }
        Charset page = charset(PAGE_OF_ESCAPE.get(Integer.parseInt(escape.group(1)) - 1));
        return new String(new byte[] {(byte) (code >> Byte.SIZE), (byte) code}, page);
    }

    private static Charset charset(String page) {
        for (String name : List.of(EAST_ASIAN.getOrDefault(page, "windows-" + page), "ms" + page)) {
            if (Charset.isSupported(name)) {
                return Charset.forName(name);
            }
        }
        boolean dos = page.matches("437|8[56]\\d") && Charset.isSupported("IBM" + page);
        return dos ? Charset.forName("IBM" + page) : ISO_8859_1;
    }

    /** A drawing starts in ASCII, so any other first byte is a byte-order mark, and a zero is half a character. */
    private static boolean isUnicode(byte[] content) {
        if (content.length < 2 || content[0] <= 0 || content[1] == 0) {
            return true;
        }
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(content)).hasRemaining();
        } catch (CharacterCodingException legacyCodePage) {
            return false;
        }
    }
}
