package dev.evenfeed.service.admission;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.evenfeed.core.LimitExceededException;
import dev.evenfeed.service.refusals.RefusedException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpoolTest {
    private static final Limits ONE_MIB = Limits.of(Map.of(Limits.MAX_SPOOL_MIB, 1)::getOrDefault);

    @TempDir
    Path folder;

    @Test
    void callsShareItsRoomAndGiveItBack() throws IOException {
        byte[] noise = new byte[600_000];
        new Random(1).nextBytes(noise);
        ByteString bytes = ByteString.copyFrom(noise);
        Spool spool = new Spool(folder, Spool.FOLDER, ONE_MIB);
        SpoolFile first = spool.open().newFile();
        try (SpoolFile second = spool.open().newFile()) {
            SpoolFile.Place place = first.append(bytes);
            assertThat(first.read(place)).isEqualTo(bytes);
            assertThat(first.open().readAllBytes()).isEqualTo(noise);
            assertThatThrownBy(() -> first.append(bytes)).isInstanceOf(LimitExceededException.class);
            assertThatThrownBy(() -> second.append(bytes))
                    .isInstanceOf(RefusedException.class)
                    .hasMessageContaining("busy");

            first.close();
            assertThatThrownBy(() -> first.read(place)).isInstanceOf(CancellationException.class);
            assertThat(second.append(bytes).offset()).isZero();
        }
        assertThat(spool.usedBytes()).isZero();
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aFailureNamesItsCauseAndTheSettingButNoPath() {
        Spool spool = new Spool(folder.resolve("absent"), Spool.FOLDER, ONE_MIB);
        assertThatThrownBy(() -> spool.open().newFile())
                .hasMessageContaining("missing")
                .hasMessageContaining(Spool.FOLDER)
                .hasMessageNotContaining("absent");
        assertThat(spool.failure(new IOException("No space left on device")))
                .hasMessageContaining("No space left on device; make room");
    }
}
