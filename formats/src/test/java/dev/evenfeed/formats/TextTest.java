package dev.evenfeed.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextTest {
    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void followsTheByteOrderMark(String charset) {
        assertThat(Text.decode("\uFEFFtime µs".getBytes(Charset.forName(charset))))
                .isEqualTo("time µs");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"})
    void needsNoByteOrderMark(String charset) {
        assertThat(Text.decode("time µs".getBytes(Charset.forName(charset)))).isEqualTo("time µs");
    }

    @Test
    void unifiesLineEnds() {
        assertThat(Text.decode("a\r\nb\rc\nd\r\r\n\u001A".getBytes(ISO_8859_1))).isEqualTo("a\nb\nc\nd\n");
    }

    @Test
    void refusesWhatIsNotText() {
        assertThatThrownBy(() -> Text.decode(new byte[] {'P', 'K', 3, 4})).hasMessageContaining("workbook");
        assertThatThrownBy(() -> Text.decode(new byte[] {1, 2, 0, 4})).hasMessageContaining("not a text file");
        assertThatThrownBy(() -> Text.decode(new byte[0])).hasMessage("the file is empty");
    }
}
