package dev.evenfeed.service.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/**
 * The envelope of every stored blob: a big-endian CRC-32C, a version byte, then the content. The checksum covers the
 * plan's id, the blob's place, the version and the content, so a sound blob in the wrong row fails it too. Later
 * versions must keep these five bytes, by which an older release tells a newer blob from a damaged one.
 */
final class Blobs {
    // The names of places are part of the stored format.
    static final String DESCRIPTION = "description";
    static final String REQUEST = "request";

    private static final byte FIRST_VERSION = 1;

    /** The same envelope. A release that reads only segments of version 1 would take a newer one for a damaged one. */
    private static final byte SEGMENT_VERSION = 2;

    /** The same again. An earlier release would take a request whose program is apart for one with an empty program. */
    private static final byte LARGE_VERSION = 3;

    private static final int HEADER_BYTES = Integer.BYTES + 1;

    private Blobs() {}

    static String outcome(StoredPlan.State state) {
        return state == StoredPlan.State.READY ? "result" : "failure";
    }

    static String segment(long index, long firstTick) {
        return "part " + index + " at tick " + firstTick;
    }

    static String chunk(int index, long programBytes) {
        return "chunk " + index + " of a program of " + programBytes + " bytes";
    }

    /** For what only a large plan has. */
    static byte[] sealLarge(String id, String place, ByteString content) {
        return seal(id, place, LARGE_VERSION, content);
    }

    static byte[] seal(String id, String place, ByteString content) {
        return seal(id, place, FIRST_VERSION, content);
    }

    static byte[] sealSegment(String id, PlanStore.StoredSegment segment) {
        return seal(id, segment(segment.index(), segment.firstTick()), SEGMENT_VERSION, segment.bytes());
    }

    private static byte[] seal(String id, String place, byte version, ByteString content) {
        ByteBuffer blob = ByteBuffer.allocate(HEADER_BYTES + content.size());
        content.copyTo(blob.putInt(0).put(version));
        return blob.putInt(0, checksum(id, place, blob.array())).array();
    }

    static ByteString open(String id, String place, byte[] blob) {
        if (blob.length < HEADER_BYTES || ByteBuffer.wrap(blob).getInt() != checksum(id, place, blob)) {
            throw new CorruptPlanException(id, "its " + place + " fails its checksum");
        }
        if (blob[Integer.BYTES] < FIRST_VERSION || blob[Integer.BYTES] > LARGE_VERSION) {
            // During an upgrade another replica can read it.
            throw new StoreUnavailableException("plan " + id + ": its " + place + " is stored in version "
                    + Byte.toUnsignedInt(blob[Integer.BYTES]) + ", and this release reads only up to version "
                    + LARGE_VERSION
                    + "; upgrade the server");
        }
        return ByteString.copyFrom(blob, HEADER_BYTES, blob.length - HEADER_BYTES);
    }

    private static int checksum(String id, String place, byte[] blob) {
        CRC32C checksum = new CRC32C();
        checksum.update((id + "/" + place).getBytes(UTF_8));
        checksum.update(blob, Integer.BYTES, blob.length - Integer.BYTES);
        return (int) checksum.getValue();
    }
}
