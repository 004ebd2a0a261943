package dev.evenfeed.service.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;

class BlobsTest {
    private static final ByteString CONTENT = ByteString.copyFromUtf8("content");

    private static byte[] inVersion(char version) {
        CRC32C checksum = new CRC32C();
        checksum.update(("a/request" + version + "content").getBytes(UTF_8));
        return ByteBuffer.allocate(12)
                .putInt((int) checksum.getValue())
                .put((version + "content").getBytes(UTF_8))
                .array();
    }

    @Test
    void theLayoutIsChecksumVersionContent() {
        assertThat(Blobs.seal("a", Blobs.REQUEST, CONTENT)).isEqualTo(inVersion('\1'));
        assertThat(Blobs.open("a", Blobs.REQUEST, inVersion('\1'))).isEqualTo(CONTENT);
    }

    @Test
    void everyFlippedBitAndEveryTruncationIsCorrupt() {
        for (int bit = 0; bit < 12 * 8; bit++) {
            byte[] flipped = inVersion('\1');
            flipped[bit / 8] ^= (byte) (1 << (bit % 8));
            byte[] cut = Arrays.copyOf(inVersion('\1'), bit / 8);

            assertThatThrownBy(() -> Blobs.open("a", Blobs.REQUEST, flipped)).isInstanceOf(CorruptPlanException.class);
            assertThatThrownBy(() -> Blobs.open("a", Blobs.REQUEST, cut)).isInstanceOf(CorruptPlanException.class);
        }
    }

    @Test
    void anotherPlansBlobIsCorrupt() {
        assertThatThrownBy(() -> Blobs.open("b", Blobs.REQUEST, inVersion('\1')))
                .isInstanceOf(CorruptPlanException.class);
    }

    /** The first release opens version 1 alone, and asks for an upgrade at any other. */
    @Test
    void aSegmentIsSealedInVersion2() {
        byte[] blob = Blobs.sealSegment("a", new PlanStore.StoredSegment(3, 70, CONTENT));

        assertThat(blob[4]).isEqualTo((byte) 2);
        assertThat(Blobs.open("a", "part 3 at tick 70", blob)).isEqualTo(CONTENT);
    }

    @Test
    void aLaterVersionAsksForAnUpgrade() {
        assertThatThrownBy(() -> Blobs.open("a", Blobs.REQUEST, inVersion('\4')))
                .isInstanceOf(StoreUnavailableException.class)
                .hasMessageContaining("stored in version 4");
    }
}
