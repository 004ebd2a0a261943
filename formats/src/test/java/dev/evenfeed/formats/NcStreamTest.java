package dev.evenfeed.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.core.Work;
import dev.evenfeed.core.curve.Block;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NcStreamTest {
    private static final String PROGRAM = """
            %
            (Fräser 6 mm)
            G21 G90 T1 M6
            G0 X0 Y0 Z5.
            S9000 M3
            G1 Z-1. F300.
            G2 X10. I5.
            G4 P0.5
            G81 X20. Z-3. R1.
            X30.
            G80
            G28 G91 Z0
            G90 G1 X40.
            M5
            M30
            """;

    private final List<Block> blocks = new ArrayList<>();

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n", "\r", "\r\r\n"})
    void givesWhatReadingItWholeGives(String ending) {
        for (String text : List.of(PROGRAM, PROGRAM.replace("G28 G91 Z0", ""), PROGRAM.strip(), PROGRAM + "\u001A")) {
            String ended = text.replace("\n", ending);
            for (byte[] content : List.of(ended.getBytes(ISO_8859_1), ("\uFEFF" + ended).getBytes(UTF_8))) {
                ToolpathFile whole = ToolpathFile.read(content);
                assertThat(read(content, 100)).isEqualTo(whole.warnings());
                assertThat(blocks).isEqualTo(whole.blocks());
            }
        }
    }

    @Test
    void linesEndAlikeWhereverABufferDoes() {
        Random random = new Random(1);
        for (int round = 0; round < 12; round++) {
            StringBuilder text = new StringBuilder("x".repeat(round % 3 * 65_530 + 1));
            random.ints(150_000, 0, 4).forEach(pick -> text.append("\r\rä\n".charAt(pick)));
            byte[] content = text.toString().getBytes(UTF_8);
            List<String> lines = new ArrayList<>();
            new TextLines(new ByteArrayInputStream(content)).forEachRemaining(lines::add);
            assertThat(lines.equals(Text.decode(content).lines().toList()))
                    .as("round %d", round)
                    .isTrue();
        }
    }

    @Test
    void faultsAndLimitsAreNamed() {
        String start = "G1 X1. F100.\n" + "(far in)\n".repeat(40_000);
        assertThatThrownBy(() -> read((start + "G1 X1..\n").getBytes(UTF_8), 50_000))
                .hasMessageContaining("line 40002");
        assertThatThrownBy(() -> read((start + "\0\n").getBytes(UTF_8), 50_000)).hasMessageContaining("zero bytes");
        assertThatThrownBy(() -> read(start.getBytes(UTF_8), 40_000))
                .isInstanceOf(LimitExceededException.class)
                .hasMessageContaining("40000 lines");
        assertThatThrownBy(() -> read("G0 Z5.\nG91 G81 X1. Z-3. R-1. L900 F100.\n".getBytes(UTF_8), 100))
                .hasMessageContaining("100 moves");
    }

    @Test
    void otherKindsOfFileAreToldApart() {
        assertThat(obstacle(PROGRAM.getBytes(UTF_8))).isEmpty();
        assertThat(obstacle(PROGRAM.getBytes(UTF_16LE))).contains("UTF-16");
        assertThat(obstacle("\uFEFF {\"blocks\": []}".getBytes(UTF_8))).contains("JSON");
        assertThat(obstacle("0\nSECTION\n2\nENTITIES\n".getBytes(UTF_8))).contains("DXF");
        assertThat(obstacle(("(EVENFEED FORMAT 1.)\n" + PROGRAM).getBytes(UTF_8)))
                .contains("EVENFEED");
    }

    private static String obstacle(byte[] content) {
        return NcStream.obstacle(file(content), ReadOptions.defaults()).orElse("");
    }

    private List<String> read(byte[] content, int maxLines) {
        return new NcStream(file(content), ReadOptions.defaults(), maxLines, Work.serial(), outline -> {
                    blocks.clear();
                    return blocks::add;
                })
                .read();
    }

    private static FileBytes file(byte[] content) {
        return new FileBytes() {
            @Override
            public long size() {
                return content.length;
            }

            @Override
            public InputStream open() {
                return new ByteArrayInputStream(content);
            }
        };
    }
}
