package dev.evenfeed.service.jobs;

import com.google.protobuf.ByteString;
import dev.evenfeed.core.Internal;
import dev.evenfeed.core.parts.PartSplitter;
import dev.evenfeed.v1.StreamHeader;
import java.nio.ByteBuffer;

/**
 * What every part of a job knows of the whole.
 *
 * @param hasFeeds whether any block has one
 * @param known the fields of the header that reading alone can tell
 */
@Internal
public record JobOutline(PartSplitter.Totals totals, boolean hasFeeds, boolean isInInches, StreamHeader known) {
    private static final int HEAD_BYTES = Integer.BYTES + 2 * Double.BYTES + 2;

    /** Reads what {@link #toBytes} of this release has written. */
    public static JobOutline parse(ByteString bytes) {
        ByteBuffer in = bytes.asReadOnlyByteBuffer();
        return new JobOutline(
                new PartSplitter.Totals(in.getInt(), in.getDouble(), in.getDouble()),
                in.get() != 0,
                in.get() != 0,
                HeaderSum.parse(in));
    }

    public ByteString toBytes() {
        ByteBuffer head = ByteBuffer.allocate(HEAD_BYTES)
                .putInt(totals.partCount())
                .putDouble(totals.lengthMm())
                .putDouble(totals.programmedS())
                .put((byte) (hasFeeds ? 1 : 0))
                .put((byte) (isInInches ? 1 : 0));
        return ByteString.copyFrom(head.flip()).concat(known.toByteString());
    }

    public int partCount() {
        return totals.partCount();
    }
}
