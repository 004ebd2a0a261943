package dev.evenfeed.formats.dxf;

import static dev.evenfeed.formats.dxf.Drawings.MM;
import static dev.evenfeed.formats.dxf.Drawings.cutLength;
import static dev.evenfeed.formats.dxf.Drawings.cuts;
import static dev.evenfeed.formats.dxf.Drawings.entities;
import static dev.evenfeed.formats.dxf.Drawings.line;
import static dev.evenfeed.formats.dxf.Drawings.read;
import static dev.evenfeed.formats.dxf.Drawings.text;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.evenfeed.formats.ReadOptions;
import dev.evenfeed.formats.Reading;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SavedDrawingTest {
    private static final String CLEAN = text(MM + entities(line(0, 0, 1.5, 2)));

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void readsTheSameDrawingHoweverItWasSaved(String encoding) {
        for (String saved : List.of(
                "\uFEFF" + CLEAN,
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace('\n', '\r'),
                CLEAN.replace("\n", " \t\n  "),
                CLEAN.replace("\n", "\n\n"),
                CLEAN.replace("LINE\n", "LINE\n8\n\n").replace("\n", "\n\n"),
                "\n\n" + CLEAN.replace("LINE\n", "\nLINE\n\n8\n\n") + "\nsent by mail",
                "999\na comment\n" + CLEAN.replace("0\nEOF\n", ""),
                CLEAN.toLowerCase(Locale.ROOT),
                CLEAN.replace('.', ','))) {
            byte[] content = saved.getBytes(Charset.forName(encoding));

            assertThat(DxfReader.recognises(content)).as(saved).isTrue();
            assertThat(cuts(read(content, ReadOptions.defaults())).get(0).coordinates())
                    .as(saved)
                    .containsExactly(0, 0, 0, 1.5, 2, 0);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "ANSI_1252, windows-1252, Fräsen€, fräsen€",
        "ANSI_1251, windows-1251, Контур, КОНТУР",
        "ANSI_932, Shift_JIS, 表面, 表面",
        "ANSI_936, GBK, 轮廓, 轮廓",
        "DOS850, IBM850, Fräsen, Fräsen",
        "ANSI_1252, UTF-8, Контур, Контур",
        "ANSI_1252, US-ASCII, \\U+8868\\M+196CA, 表面"
    })
    void findsALayerInAnyCodePage(String page, String encoding, String written, String wanted) {
        String drawing = "0 SECTION 2 HEADER 9 $DWGCODEPAGE 3 " + page + " 0 ENDSEC "
                + entities(line(0, 0, 1, 0) + "8 " + written + line(5, 5, 6, 6));

        Reading reading = read(
                text(drawing).getBytes(Charset.forName(encoding)),
                ReadOptions.defaults().withLayers(List.of(wanted)));

        assertThat(cuts(reading)).hasSize(1);
    }

    @Test
    void readsBinary() {
        ByteBuffer out = ByteBuffer.allocate(200).order(ByteOrder.LITTLE_ENDIAN);
        out.put("AutoCAD Binary DXF\r\n\u001A\0\0\0SECTION\0\2\0ENTITIES\0\0\0CIRCLE\0".getBytes(UTF_8));
        out.putShort((short) 62).putShort((short) 7).putShort((short) 10).putDouble(1);
        out.putShort((short) 20).putDouble(2).putShort((short) 40).putDouble(0.5);
        out.put("\0\0ENDSEC\0\0\0EOF\0".getBytes(UTF_8));
        byte[] content = Arrays.copyOf(out.array(), out.position());

        assertThat(DxfReader.recognises(content)).isTrue();
        assertThat(cutLength(read(content, ReadOptions.defaults()))).isCloseTo(Math.PI, within(1e-6));
    }

    @Test
    void refusesADrawingCutOffInsideItsEntities() {
        for (int length = CLEAN.indexOf("LINE"); length < CLEAN.lastIndexOf("ENDSEC") + 6; length++) {
            byte[] content = CLEAN.substring(0, length).getBytes(UTF_8);

            assertThatThrownBy(() -> read(content, ReadOptions.defaults())).hasMessageEndingWith("is cut off");
        }
    }

    @Test
    void namesDwgAndDoesNotClaimOtherFormats() {
        assertThatThrownBy(() -> read("AC1032\0\0\0\0\0".getBytes(UTF_8), ReadOptions.defaults()))
                .hasMessage("this is a DWG drawing; save it as DXF");
        assertThat(List.of("%\nO1\nG0 X0", "0\nG1 X2", "{\"degree\": 1}", ""))
                .noneMatch(other -> DxfReader.recognises(other.getBytes(UTF_8)));
    }
}
